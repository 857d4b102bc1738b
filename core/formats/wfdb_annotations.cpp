#include "core/formats/wfdb_annotations.h"

#include "core/base/bytes.h"
#include "core/base/error.h"
#include "core/base/text.h"

#include <utility>

namespace ecgait {
namespace {

constexpr unsigned comment = 22;
constexpr unsigned skip = 59;
constexpr unsigned text = 63;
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
    return std::exchange(bytes, bytes.substr(count)).substr(0, count);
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
        } else if (type == text && !markers.empty()) {
            const std::string note = printable(trimmed(take(bytes, amount + amount % 2).substr(0, amount)));
            std::string& label = markers.back().text;
            label += (label.empty() ? "" : " ") + note;
            if (note.starts_with(resolutionNote) && tick == 0) {
                rate =
                    Hertz(std::max(1e-3, toNumber(trimmed(note.substr(resolutionNote.size()))).value_or(rate.count())));
                markers.pop_back();
            }
        } else if (type == text) {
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

} // namespace ecgait
