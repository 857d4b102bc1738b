#include "core/files/wfdb/wfdb_annotations.h"

#include "core/signal/bytes.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

constexpr unsigned comment = 22;
constexpr unsigned skip = 59;
constexpr unsigned annotationText = 63;
constexpr Seconds earliestNote{0.001};
constexpr std::string_view resolutionNote = "## time resolution:";

std::string mnemonicOf(unsigned type) {
    constexpr std::string_view mnemonics = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";
    if (type == comment) {
        return {};
    }
    return type < mnemonics.size() && mnemonics[type] != ' ' ? std::string(1, mnemonics[type])
                                                             : "type " + std::to_string(type);
}

std::string_view take(std::string_view& bytes, std::size_t count) {
    if (bytes.size() < count) {
        throw Error("it is cut off, or no annotation file");
    }
    return takeUpTo(bytes, count);
}

} // namespace

std::vector<Marker> parseWfdbAnnotations(std::string_view bytes, Hertz frameRate) {
    std::vector<Marker> markers;
    Hertz rate = frameRate;
    std::int64_t tick = 0;
    while (const std::uint64_t word = bytes.empty() ? 0 : littleEndian(take(bytes, 2))) {
        const auto type = static_cast<unsigned>(word >> 10U);
        const std::size_t amount = word & 0x3FFU;
        if (type == skip) {
            const std::uint64_t high = littleEndian(take(bytes, 2));
            tick += signExtended(high << 16U | littleEndian(take(bytes, 2)), 32);
        } else if (type == annotationText && !markers.empty()) {
            const std::string note = printable(trimmed(take(bytes, amount + amount % 2).substr(0, amount)));
            std::string& label = markers.back().text;
            label += (label.empty() ? "" : " ") + note;
            if (note.starts_with(resolutionNote) && tick == 0) {
                rate =
                    Hertz(std::max(1e-3, toNumber(trimmed(note.substr(resolutionNote.size()))).value_or(rate.count())));
                markers.pop_back();
            }
        } else if (type == annotationText) {
            take(bytes, amount + amount % 2);
        } else if (type < skip) {
            tick += static_cast<std::int64_t>(amount);
            if (type != 0) {
                markers.push_back({static_cast<double>(tick) / rate, {}, mnemonicOf(type)});
            }
        }
    }
    return markers;
}

std::string formatWfdbNotes(std::vector<Marker> markers) {
    std::ranges::stable_sort(markers, {}, &Marker::time);
    for (Marker& marker : markers) {
        marker.time = std::max(marker.time, earliestNote);
    }
    markers.insert(markers.begin(), {{}, {}, fmt::format("{} 1000", resolutionNote)});
    std::string bytes;
    std::int64_t tick = 0;
    for (const Marker& marker : markers) {
        for (const std::int64_t wanted = std::llround(1000.0 * marker.time.count()); tick < wanted;) {
            const std::int64_t interval = std::min<std::int64_t>(wanted - tick, INT32_MAX);
            appendLittleEndian(bytes, skip << 10U, 2);
            appendLittleEndian(bytes, interval >> 16U, 2);
            appendLittleEndian(bytes, interval, 2);
            tick += interval;
        }
        const bool needsDuration = marker.duration > Seconds{} || marker.text.starts_with('[');
        const std::string note =
            needsDuration ? fmt::format("[{:.3f} s] {}", marker.duration.count(), marker.text) : marker.text;
        appendLittleEndian(bytes, comment << 10U, 2);
        appendLittleEndian(bytes, (annotationText << 10U) + std::ssize(note), 2);
        bytes += note + std::string(note.size() % 2, '\0');
    }
    return bytes + std::string(2, '\0');
}

void restoreExportedNote(Marker& marker) {
    marker.time = marker.time <= earliestNote ? Seconds{} : marker.time;
    const std::size_t end = marker.text.find(" s] ");
    if (const auto seconds = marker.text.starts_with('[') && end != std::string::npos
                                 ? toNumber(marker.text.substr(1, end - 1))
                                 : std::nullopt) {
        marker.duration = Seconds(*seconds);
        marker.text.erase(0, end + 4);
    }
}

} // namespace ecgait
