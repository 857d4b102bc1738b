#include "core/signal/filters/resampler.h"

#include "core/signal/error.h"

#include <fmt/core.h>
#include <soxr.h>

#include <algorithm>
#include <array>

namespace ecgait {

Resampler::Resampler(Hertz from, Hertz to) : m_ratio(to / from), m_converter(nullptr, soxr_delete) {
    if (from == to) {
        return;
    }
    // soxr's defaults are made for audio, and would hold an ECG back for seconds. Going up there is nothing to alias,
    // so its cubic interpolation will do, which has no delay.
    const soxr_quality_spec_t quality = soxr_quality_spec(m_ratio > 0.98 ? SOXR_QQ : SOXR_LQ, 0);
    soxr_runtime_spec_t runtime = soxr_runtime_spec(1);
    runtime.log2_min_dft_size = 8;
    runtime.log2_large_dft_size = 8;
    soxr_error_t error = nullptr;
    m_converter.reset(soxr_create(from.count(), to.count(), 1, &error, nullptr, &quality, &runtime));
    if (error != nullptr) {
        throw Error(fmt::format("cannot resample from {:g} Hz to {:g} Hz: {}", from.count(), to.count(), error));
    }
}

void Resampler::push(std::span<const float> input, std::vector<float>& output) {
    if (!m_converter) {
        output.insert(output.end(), input.begin(), input.end());
    } else if (!input.empty()) {
        m_offset = m_offset.value_or(input.front());
        m_last = input.back();
        m_consumed += input.size();
        convert(input, output);
    }
}

void Resampler::finish(std::vector<float>& output) {
    const auto due = static_cast<std::size_t>(std::llround(static_cast<double>(m_consumed) * m_ratio));
    const std::vector<float> held(64, m_last);
    const std::size_t wanted = output.size() + due - std::min(due, m_produced);
    while (output.size() < wanted) {
        convert(held, output);
    }
    output.resize(wanted);
}

void Resampler::convert(std::span<const float> input, std::vector<float>& output) {
    const float offset = m_offset.value_or(0.0F);
    std::array<float, 256> centred{};
    std::array<float, 512> converted{};
    std::size_t made = 0;
    while (!input.empty() || made == converted.size()) {
        const auto part = input.first(std::min(input.size(), centred.size()));
        std::ranges::transform(part, centred.begin(), [offset](float value) { return value - offset; });
        std::size_t taken = 0;
        if (const soxr_error_t error = soxr_process(m_converter.get(), centred.data(), part.size(), &taken,
                                                    converted.data(), converted.size(), &made)) {
            throw Error(fmt::format("resampling failed: {}", error));
        }
        std::transform(converted.begin(), converted.begin() + static_cast<std::ptrdiff_t>(made),
                       std::back_inserter(output), [offset](float value) { return value + offset; });
        m_produced += made;
        input = input.subspan(taken);
    }
}

} // namespace ecgait
