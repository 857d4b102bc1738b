#include "core/counting/models/tensor_file.h"

#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/signal/wide_vectors.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

namespace ecgait {
namespace {

std::string_view nextWordOf(std::string_view& text) {
    text = trimmed(text);
    return cutAt(text, " \t\r\n");
}

TensorFile::Tensor tensorOf(const std::string& name, std::string_view sizes, std::string_view& text) {
    constexpr double widest = 1024.0;
    constexpr double largestWeight = 1e4;
    TensorFile::Tensor tensor;
    std::size_t count = 1;
    while (!trimmed(sizes).empty()) {
        const double size = toNumber(nextWordOf(sizes)).value_or(0.0);
        if (size < 1.0 || size > widest || size != std::floor(size) || tensor.shape.size() == 2) {
            throw Error(fmt::format("the tensor {} has an impossible shape", printable(name)));
        }
        count *= tensor.shape.emplace_back(static_cast<std::size_t>(size));
    }
    while (tensor.values.size() < count) {
        const std::optional<double> value = toNumber(nextWordOf(text));
        if (!value || std::abs(*value) > largestWeight) {
            throw Error(fmt::format("the tensor {} is cut short or damaged", printable(name)));
        }
        tensor.values.push_back(static_cast<float>(*value));
    }
    return tensor;
}

/// A plain loop would keep its sums in memory.
ECGAIT_WIDE_VECTORS void addProducts(std::span<const float> inputs, const float* weights, std::span<float> sums) {
    constexpr std::size_t atOnce = 4;
    std::size_t first = 0;
    for (; first + atOnce * laneCount <= sums.size(); first += atOnce * laneCount) {
        std::array<Lanes, atOnce> part{};
        std::memcpy(part.data(), &sums[first], sizeof part);
        for (std::size_t from = 0; from < inputs.size(); ++from) {
#pragma GCC unroll 4
            for (std::size_t i = 0; i < atOnce; ++i) {
                Lanes row;
                std::memcpy(&row, weights + from * sums.size() + first + i * laneCount, sizeof row);
                part[i] += inputs[from] * row;
            }
        }
        std::memcpy(&sums[first], part.data(), sizeof part);
    }
    for (std::size_t from = 0; from < inputs.size(); ++from) {
        for (std::size_t i = first; i < sums.size(); ++i) {
            sums[i] += inputs[from] * weights[from * sums.size() + i];
        }
    }
}

} // namespace

TensorFile::TensorFile(std::string_view text) {
    constexpr std::string_view start = "ecgait network ";
    text = withoutUtf8Mark(text);
    if (const std::string_view first = trimmed(cutAt(text, "\n")); first != std::string(start) + '1') {
        throw Error(first.starts_with(start) ? "the model is from a newer release of ecgait"
                                             : "this is no model of the tracker or of the beat detector");
    }
    for (std::string_view line; (line = trimmed(cutAt(text = trimmed(text), "\n"))) != "end";) {
        const std::string_view keyword = nextWordOf(line);
        const std::string name(nextWordOf(line));
        if (keyword == "kind") {
            m_kind = name;
        } else if (keyword == "names") {
            for (std::vector<std::string>& list = m_lists[name]; !trimmed(line).empty();) {
                list.emplace_back(nextWordOf(line));
            }
        } else if (keyword == "tensor" && !has(name)) {
            m_tensors[name] = tensorOf(name, line, text);
        } else if (!keyword.starts_with('#')) {
            throw Error(keyword.empty()
                            ? "the model is cut short"
                            : fmt::format("the model is damaged at \"{}\"", printable(keyword.substr(0, 40))));
        }
    }
}

const TensorFile::Tensor& TensorFile::tensor(const std::string& name, const std::vector<std::size_t>& shape) const {
    if (!has(name)) {
        throw Error("the model lacks the tensor " + name);
    }
    const Tensor& found = m_tensors.at(name);
    if (!std::ranges::equal(found.shape, shape,
                            [](std::size_t size, std::size_t wanted) { return wanted == anySize || size == wanted; })) {
        throw Error(fmt::format("the tensor {} has the shape {}, which does not fit the others", name,
                                fmt::join(found.shape, " × ")));
    }
    return found;
}

std::vector<std::size_t> TensorFile::placesOf(const std::string& list, std::span<const std::string> known) const {
    if (!m_lists.contains(list) || m_lists.at(list).empty()) {
        throw Error("the model lacks the names of its " + list);
    }
    std::vector<std::size_t> places;
    for (const std::string& name : m_lists.at(list)) {
        if (places.emplace_back(static_cast<std::size_t>(std::ranges::find(known, name) - known.begin())) ==
            known.size()) {
            throw Error(
                fmt::format("the model needs the feature {}, which this release does not make", printable(name)));
        }
    }
    return places;
}

Dense::Dense(const TensorFile& file, const std::string& name, std::size_t inputs, std::size_t outputs) {
    const TensorFile::Tensor& rows = file.tensor(name + ".weight", {outputs, inputs});
    outputs = rows.shape.front();
    bias = file.has(name + ".bias") ? file.tensor(name + ".bias", {outputs}).values : std::vector<float>(outputs);
    for (std::size_t from = 0; from < inputs; ++from) {
        for (std::size_t to = 0; to < outputs; ++to) {
            weights.push_back(rows.values[to * inputs + from]);
        }
    }
}

std::vector<float> Dense::operator()(std::span<const float> inputs) const {
    std::vector<float> sums = bias;
    addProducts(inputs, weights.data(), sums);
    return sums;
}

std::vector<float> rectified(std::vector<float> values) {
    for (float& value : values) {
        value = std::max(value, 0.0F);
    }
    return values;
}

std::vector<float> picked(std::span<const float> values, std::span<const std::size_t> places) {
    std::vector<float> chosen(places.size());
    std::ranges::transform(places, chosen.begin(), [values](std::size_t place) { return values[place]; });
    return chosen;
}

} // namespace ecgait
