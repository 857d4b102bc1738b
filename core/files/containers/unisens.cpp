// Follows the specification of Unisens 2.0.
#include "core/files/companions.h"
#include "core/files/containers/array_files.h"
#include "core/files/containers/binary_numbers.h"
#include "core/files/containers/chosen_channels.h"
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

void addEntry(pugi::xml_node entry, const Folder& folder, std::vector<EvenChannel>& channels,
              std::vector<std::string>& notes) {
    const std::string name = fileOfEntry(entry);
    const std::string type = entry.attribute("dataType").value();
    const double bits =
        type == "float" ? 32.0 : (type == "double" ? 64.0 : toNumber(type.substr(type.find('t') + 1)).value_or(0.0));
    const BinaryNumber number{type == "double" ? 'f' : type[0],
                              static_cast<std::size_t>(std::clamp(bits, 0.0, 128.0)) / 8,
                              std::string_view(entry.child("binFileFormat").attribute("endianess").value()) == "BIG"};
    if (entry.child("binFileFormat").empty() || !number.isKnown() || !folder.has(name)) {
        notes.push_back(fmt::format("{} was left out, as it is not there or holds no binary numbers", printable(name)));
        return;
    }
    const auto numberOf = [entry](const char* key, double usual) {
        return entry.attribute(key).empty() ? usual : toNumber(entry.attribute(key).value()).value_or(NAN);
    };
    const auto count = static_cast<std::size_t>(std::ranges::distance(entry.children("channel")));
    const auto bytes = std::make_shared<std::string>(); // only what is chosen is read
    for (std::size_t i = 0; const pugi::xml_node channel : entry.children("channel")) {
        const std::string label = printable(channel.attribute("name").value());
        const auto at = [=, index = i++, baseline = numberOf("baseline", 0.0),
                         step = numberOf("lsbValue", 1.0)](std::size_t sample) {
            if (bytes->empty()) {
                *bytes = folder.open(name).read(0, UINT64_MAX);
            }
            return (number.at(*bytes, (sample * count + index) * number.width) - baseline) * step;
        };
        channels.push_back(
            {{label, printable(entry.attribute("unit").value()), true,
              printable(entry.attribute("contentClass").value()) + ' ' + label, Hertz(numberOf("sampleRate", 0.0))},
             folder.open(name).size() / (count * number.width),
             at});
    }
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
    recording.start = startInText(document.document_element().attribute("timestampStart").value());
    addEvenChannels(channels, options, recording);
    return startingAtZero(std::move(recording));
}

} // namespace ecgait
