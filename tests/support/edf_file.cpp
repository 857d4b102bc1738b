#include "tests/support/edf_file.h"

#include <functional>

namespace ecgait::test {
namespace {

constexpr int annotationSamples = 60;

std::string padded(std::string text, std::size_t width, char filler = ' ') {
    text.resize(width, filler);
    return text;
}

EdfFile::Signal signalOf(const SampleBlock& block, std::size_t channel, const std::string& label) {
    EdfFile::Signal signal{label, std::string(symbolOf(block.unit)), static_cast<int>(block.rate.count()), {}};
    for (std::size_t i = channel; i < block.values.size(); i += block.channels()) {
        signal.digital.push_back(static_cast<int>(std::lround(1000.0 * block.values[i])));
    }
    return signal;
}

std::string signalHeaders(const std::vector<EdfFile::Signal>& signals) {
    std::string bytes;
    const auto addField = [&](std::size_t width, auto text) {
        for (const EdfFile::Signal& signal : signals) {
            bytes += padded(std::invoke(text, signal), width);
        }
    };
    using Signal = EdfFile::Signal;
    const auto blank = [](const Signal&) { return std::string(); };
    addField(16, &Signal::label);
    addField(80, blank);
    for (const auto field :
         {&Signal::unit, &Signal::physicalMin, &Signal::physicalMax, &Signal::digitalMin, &Signal::digitalMax}) {
        addField(8, field);
    }
    addField(80, blank);
    addField(8, [](const Signal& signal) { return std::to_string(signal.perRecord); });
    addField(32, blank);
    return bytes;
}

} // namespace

EdfFile EdfFile::of(const Recording& recording) {
    EdfFile file;
    file.records = static_cast<int>(std::lround(recording.duration().count()));
    if (recording.start) {
        file.startOfDay = recording.start->iso().substr(11, 8);
        std::ranges::replace(file.startOfDay, ':', '.');
    }
    if (!recording.ecg.empty()) {
        file.signals.push_back(signalOf(recording.ecg.front(), 0, "ECG"));
    }
    for (std::size_t axis = 0; axis < 3 && !recording.acceleration.empty(); ++axis) {
        file.signals.push_back(signalOf(recording.acceleration.front(), axis, std::string("Accel ") + "XYZ"[axis]));
    }
    return file;
}

std::string EdfFile::bytes() const {
    std::vector<Signal> all = signals;
    if (!annotations.empty()) {
        all.push_back({bdf ? "BDF Annotations" : "EDF Annotations", "", annotationSamples, {}});
    }
    std::string bytes = (bdf ? std::string("\xFF") + "BIOSEMI" : padded("0", 8)) + padded("X X X X", 80) +
                        padded("Startdate X X X X", 80) + "01.01.26" + startOfDay +
                        padded(std::to_string(256 * (all.size() + 1)), 8) + padded(reserved, 44) +
                        padded(promisedRecords.empty() ? std::to_string(records) : promisedRecords, 8) +
                        padded(recordDuration, 8) + padded(std::to_string(all.size()), 4) + signalHeaders(all);
    const std::size_t width = bdf ? 3 : 2;
    for (std::size_t record = 0; record < static_cast<std::size_t>(records); ++record) {
        for (const Signal& signal : signals) {
            const auto count = static_cast<std::size_t>(signal.perRecord);
            for (std::size_t i = record * count; i < (record + 1) * count; ++i) {
                const auto value = static_cast<unsigned>(i < signal.digital.size() ? signal.digital[i] : 0);
                for (std::size_t byte = 0; byte < width; ++byte) {
                    bytes += static_cast<char>(value >> (8 * byte));
                }
            }
        }
        if (!annotations.empty()) {
            bytes += padded(annotations.at(record), annotationSamples * width, '\0');
        }
    }
    return bytes;
}

} // namespace ecgait::test
