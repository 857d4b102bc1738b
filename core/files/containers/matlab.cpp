#include "core/files/containers/matlab.h"

#include "core/files/channels.h"
#include "core/files/containers/binary_numbers.h"
#include "core/files/containers/matlab_variables.h"
#include "core/files/containers/number_columns.h"
#include "core/files/leg_channels.h"
#include "core/files/text/table_reader.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/format.h>

#include <algorithm>

namespace ecgait {
namespace {

using Variables = std::vector<MatlabVariable>;

std::string lastPartOf(const std::string& name) { return lowered(name.substr(name.rfind('.') + 1)); }

/// The rows of the text variable with one of these names.
std::vector<std::string> textsCalled(const Variables& variables, std::initializer_list<std::string_view> names) {
    const auto found = std::ranges::find_if(variables, [&](const MatlabVariable& each) {
        return each.isText && std::ranges::count(names, lastPartOf(each.name)) > 0;
    });
    std::vector<std::string> texts(found == variables.end() ? 0 : found->rows);
    for (std::size_t i = 0; !texts.empty() && i < found->values.size(); ++i) {
        texts[i % texts.size()] +=
            static_cast<char>(static_cast<int>(found->values[i] < 256.0 ? found->values[i] : '?'));
    }
    std::ranges::transform(texts, texts.begin(), [](const std::string& text) { return printable(trimmed(text)); });
    return texts;
}

struct MatlabChannel {
    std::string label;
    const MatlabVariable* variable;
    std::size_t index;

    /// Time runs along the longer side.
    [[nodiscard]] std::size_t length() const { return std::max(variable->rows, variable->columns); }
    [[nodiscard]] double at(std::size_t sample) const {
        return variable->values[variable->rows >= variable->columns ? index * variable->rows + sample
                                                                    : sample * variable->rows + index];
    }
    [[nodiscard]] bool alwaysRises() const {
        std::size_t sample = 1;
        while (sample < length() && at(sample) > at(sample - 1)) {
            ++sample;
        }
        return sample == length();
    }
};

std::vector<MatlabChannel> channelsAmong(const Variables& variables) {
    constexpr std::size_t shortest = 20;
    const std::vector<std::string> labels = textsCalled(variables, {"labels", "label", "channels"});
    const std::vector<std::string> units = textsCalled(variables, {"units", "unit"});
    std::vector<MatlabChannel> channels;
    for (const MatlabVariable& variable : variables) {
        const std::size_t count = std::min(variable.rows, variable.columns);
        for (std::size_t i = 0; !variable.isText && variable.values.size() >= shortest * count && i < count; ++i) {
            MatlabChannel& channel = channels.emplace_back(MatlabChannel{variable.name, &variable, i});
            const bool isTime = channel.alwaysRises();
            if (labels.size() == count && !isTime && (count > 1 || !namesEcg(channel.label))) {
                channel.label = labels[i];
            } else if (count == 3 && (holds(lowered(channel.label), "acc") || isLegSignal({channel.label + " x"})) &&
                       !holds(lowered(channel.label), "pressure")) {
                channel.label += std::string(" ") + static_cast<char>('x' + i);
            } else if (count > 1) {
                channel.label = isTime ? "time" : fmt::format("{} {}", channel.label, i + 1);
            }
            channel.label += units.size() == count && !isTime ? fmt::format(" [{}]", units[i]) : "";
        }
    }
    return channels;
}

/// As lines above a table.
std::vector<std::string> statementsAmong(const Variables& variables) {
    std::vector<std::string> lines;
    for (const MatlabVariable& variable : variables) {
        const std::string name = lastPartOf(variable.name);
        if (variable.isText && variable.rows == 1 && (holds(name, "start") || name.starts_with("ecg_unit"))) {
            lines.push_back(
                fmt::format("# {}: {}", holds(name, "start") ? "start" : "unit", textsCalled(variables, {name})[0]));
        }
        if (variable.isText || variable.values.size() != 1) {
            continue;
        }
        if (name == "gain" || holds(name, "start")) {
            lines.push_back(fmt::format("# {}: {}", name, variable.values[0]));
        }
        const std::vector<std::string> words = wordsOf(name);
        constexpr std::array rateWords{"fs", "sr", "srate", "sfreq", "fsample"};
        if (name == "rate" || name == "freq" || name == "frequency" || name == "hz" || name.starts_with("fsecg") ||
            std::ranges::find_first_of(words, rateWords) != words.end() ||
            (holds(name, "sampl") && holdsAny(name, {"rate", "freq"}))) {
            lines.push_back(
                fmt::format("# {} sample rate: {} Hz", fmt::join(wordsOf(variable.name), " "), variable.values[0]));
        } else if (const std::vector<std::string> unit = textsCalled(variables, {"isi_units"});
                   name == "isi" && !unit.empty()) {
            lines.push_back(
                fmt::format("# sample interval: {} {}", variable.values[0], unit[0])); // BIOPAC's name for it
        }
    }
    return lines;
}

} // namespace

bool looksLikeMatlab(std::string_view start) {
    // Version 4 has no mark. It opens with a matrix's type, its two sizes, whether it is complex, and its name.
    const BinaryNumber number{'u', 4, start.starts_with({"\0\0\3", 3}) || start.starts_with({"\0\0\4", 3})};
    const auto field = [&](std::size_t index) {
        return static_cast<std::size_t>(number.at(start, 4 * index)) - (index == 0 && number.isBigEndian ? 1000 : 0);
    };
    const bool isVersion4 = start.size() > 84 && field(0) <= 51 && field(0) % 10 <= 1 && field(1) > 0 && field(2) > 0 &&
                            field(3) <= 1 && field(4) > 1 && field(4) <= 64 && start[20] >= 'A' &&
                            start.find('\0', 20) == 19 + field(4);
    return isVersion4 || start.starts_with("MATLAB 5.0 MAT-file") || start.starts_with("MATLAB 7.3 MAT-file");
}

Recording readMatlab(InputFile& file, const ReadOptions& options) {
    if (!file.isOnDisk()) {
        throw Error("a MATLAB file cannot be read inside an archive; unpack it first");
    }
    const Variables variables = matlabVariablesIn(file);
    if (std::ranges::count(variables, "datastart", &MatlabVariable::name) > 0) {
        throw Error(
            "this is LabChart's MATLAB export, which strings all channels together; export text from LabChart instead");
    }
    std::vector<MatlabChannel> channels = channelsAmong(variables);
    if (channels.empty()) {
        throw Error(
            "the MATLAB file holds no vector or matrix of samples; tables, objects and cell arrays are not read");
    }
    const std::size_t length = std::ranges::max(channels, {}, [&](const MatlabChannel& channel) {
                                   return std::tuple(lowered(channel.label) == lowered(options.ecgChannel.value_or("")),
                                                     namesEcg(channel.label), channel.length());
                               }).length();
    std::vector<std::string> others;
    for (const MatlabChannel& channel : channels) {
        if (channel.length() != length && channel.index == 0) {
            others.push_back(channel.variable->name);
        }
    }
    std::erase_if(channels, [&](const MatlabChannel& channel) { return channel.length() != length; });
    std::vector<std::string> names(channels.size());
    std::ranges::transform(channels, names.begin(), &MatlabChannel::label);
    const auto at = [&channels](std::size_t column, std::size_t row) { return channels[column].at(row); };
    Recording recording = readRows(
        {file.name(), file.folder(), "", rowsOfColumns(statementsAmong(variables), names, length, at)}, options);
    recording.format = "matlab";
    if (!others.empty()) {
        recording.notes.push_back(
            fmt::format("variables of another length were left out: {}", fmt::join(others, ", ")));
    }
    return recording;
}

} // namespace ecgait
