// Follows the specification of Unisens 2.0.
#include "core/files/companions.h"
#include "core/files/containers/array_files.h"
#include "core/files/containers/binary_numbers.h"
#include "core/files/containers/chosen_channels.h"
#include "core/files/text/cells.h"
#include "core/files/text/rows.h"
#include "core/files/text/text_input.h"
#include "core/signal/text.h"

#include <fmt/core.h>
#include <pugixml.hpp>

namespace ecgait {
namespace {

pugi::xml_document unisensIn(InputFile& file) {
    pugi::xml_document document;
    if (const pugi::xml_parse_result result = document.load_string(readSmallText(file).c_str()); !result) {
        throw Error("the Unisens file is damaged: " + lowered(result.description()));
    }
    return document;
}

std::string fileOfEntry(pugi::xml_node entry) {
    return std::filesystem::path(entry.attribute("id").value()).filename().string();
}

double numberOf(pugi::xml_node entry, const char* key, double usual) {
    return entry.attribute(key).empty() ? usual : toNumber(entry.attribute(key).value()).value_or(NAN);
}

void forEachRowOf(pugi::xml_node entry, InputFile file, const std::function<void(const Row&)>& use) {
    const char separator = entry.child("csvFileFormat").attribute("separator").as_string(";")[0];
    std::string room;
    Row row;
    forEachLine(TextInput(file), [&](std::string_view line, bool /*isUnfinished*/) {
        splitLine(line, separator, row.cells, room);
        if (!row.filled().empty()) {
            use(row);
        }
    });
}

/// All channels' numbers, sample by sample.
struct StoredNumbers {
    std::size_t count;
    std::function<double(std::size_t)> at;
};

std::optional<StoredNumbers> numbersOfEntry(pugi::xml_node entry, const Folder& folder, std::size_t channels,
                                            std::vector<std::string>& notes) {
    const std::string name = fileOfEntry(entry);
    if (const pugi::xml_node format = entry.child("csvFileFormat")) {
        const DecimalMark mark =
            *format.attribute("decimalSeparator").value() == ',' ? DecimalMark::Comma : DecimalMark::Point;
        const auto values = std::make_shared<std::vector<float>>();
        bool isSound = true;
        forEachRowOf(entry, folder.open(name), [&](const Row& row) {
            isSound = isSound && row.cells.size() >= channels;
            for (std::size_t i = 0; isSound && i < channels; ++i) {
                values->push_back(static_cast<float>(std::clamp(plainNumberIn(row.at(i), mark), -1e30, 1e30)));
            }
        });
        if (!isSound) {
            notes.push_back(fmt::format("{} was read up to a row that lacks some of its channels", printable(name)));
        }
        return StoredNumbers{values->size(), [values](std::size_t i) { return (*values)[i]; }};
    }
    const std::string type = entry.attribute("dataType").value();
    const double bits =
        type == "float" ? 32.0 : (type == "double" ? 64.0 : toNumber(type.substr(type.find('t') + 1)).value_or(0.0));
    const BinaryNumber number{type == "double" ? 'f' : type[0],
                              static_cast<std::size_t>(std::clamp(bits, 0.0, 128.0)) / 8,
                              std::string_view(entry.child("binFileFormat").attribute("endianess").value()) == "BIG"};
    if (entry.child("binFileFormat").empty() || !number.isKnown()) {
        return std::nullopt;
    }
    return StoredNumbers{folder.open(name).size() / number.width,
                         [=, bytes = std::make_shared<std::string>()](std::size_t i) {
                             if (bytes->empty()) { // only what is chosen is read
                                 *bytes = folder.open(name).read(0, UINT64_MAX);
                             }
                             return number.at(*bytes, i * number.width);
                         }};
}

void addEntry(pugi::xml_node entry, const Folder& folder, std::vector<EvenChannel>& channels,
              std::vector<std::string>& notes) {
    const std::string name = fileOfEntry(entry);
    const auto count = static_cast<std::size_t>(std::ranges::distance(entry.children("channel")));
    const std::optional<StoredNumbers> stored =
        folder.has(name) && count > 0 ? numbersOfEntry(entry, folder, count, notes) : std::nullopt;
    if (!stored) {
        notes.push_back(fmt::format("{} was left out, as it {}", printable(name),
                                    folder.has(name) ? "holds neither binary numbers nor CSV" : "is not there"));
        return;
    }
    const Hertz rate(numberOf(entry, "sampleRate", 0.0));
    const std::size_t length = stored->count / count;
    const Seconds held = static_cast<double>(length) / rate;
    if (const Seconds stated(numberOf(entry.parent(), "duration", 0.0));
        rate >= Hertz(20.0) && held < stated - Seconds(2.0)) {
        notes.push_back(
            fmt::format("{} may be cut off: it holds {:.0f} of {:g} s", printable(name), held.count(), stated.count()));
    }
    for (std::size_t i = 0; const pugi::xml_node channel : entry.children("channel")) {
        const std::string label = printable(channel.attribute("name").value());
        channels.push_back({{label, printable(entry.attribute("unit").value()), true,
                             printable(entry.attribute("contentClass").value()) + ' ' + label, rate},
                            length,
                            [count, at = stored->at, index = i++, baseline = numberOf(entry, "baseline", 0.0),
                             step = numberOf(entry, "lsbValue", 1.0)](std::size_t sample) {
                                return (at(sample * count + index) - baseline) * step;
                            }});
    }
}

/// Each row has a sample's number, a type and a comment. A list of R peaks is no markers.
void addEvents(pugi::xml_node entry, const Folder& folder, Recording& recording) {
    const std::string name = fileOfEntry(entry);
    if (entry.child("csvFileFormat").empty() || !folder.has(name) || !holds(lowered(name), "mark")) {
        return;
    }
    forEachRowOf(entry, folder.open(name), [&](const Row& row) {
        const Seconds time(toNumber(row.at(0)).value_or(NAN) / numberOf(entry, "sampleRate", NAN));
        if (time >= Seconds{} && time <= limits::longestRecording && !std::isnan(time.count())) {
            recording.markers.push_back({time, {}, printable(row.at(row.at(2).empty() ? 1 : 2))});
        }
    });
}

} // namespace

bool looksLikeUnisens(std::string_view start) {
    return start.starts_with('<') && holds(start.substr(0, 1000), "<unisens");
}

std::vector<std::string> companionsOfUnisens(InputFile& file) {
    const pugi::xml_document document = unisensIn(file);
    std::vector<std::string> names;
    std::ranges::transform(document.document_element(), std::back_inserter(names), fileOfEntry);
    std::erase(names, "");
    return names;
}

Recording readUnisens(InputFile& file, const ReadOptions& options) {
    Recording recording{.format = "unisens"};
    const pugi::xml_document document = unisensIn(file);
    std::vector<EvenChannel> channels;
    for (const pugi::xml_node entry : document.document_element().children("signalEntry")) {
        addEntry(entry, file.folder(), channels, recording.notes);
    }
    if (channels.empty() || channels.size() > limits::mostChannels) {
        throw Error("the Unisens record has no usable signal" +
                    (recording.notes.empty() ? "" : ": " + recording.notes[0]));
    }
    for (const pugi::xml_node entry : document.document_element().children("eventEntry")) {
        addEvents(entry, file.folder(), recording);
    }
    std::ranges::stable_sort(recording.markers, {}, &Marker::time);
    recording.start = startInText(document.document_element().attribute("timestampStart").value());
    addEvenChannels(channels, options, recording);
    return startingAtZero(std::move(recording));
}

} // namespace ecgait
