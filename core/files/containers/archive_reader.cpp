#include "core/files/containers/archive_reader.h"

#include "core/files/channels.h"
#include "core/files/containers/unpacking.h"
#include "core/files/containers/workbook.h"
#include "core/files/formats.h"
#include "core/files/text/table_reader.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace ecgait {
namespace {

using SharedMembers = std::shared_ptr<const Folder::Members>;

std::string folderPartOf(const std::string& name) { return name.substr(0, name.rfind('/') + 1); }

InputFile openMember(const SharedMembers& members, const std::string& name) {
    return Folder(members, folderPartOf(name)).open(name.substr(folderPartOf(name).size()));
}

std::string listOfNames(const std::vector<std::string>& names) {
    constexpr std::size_t mostListed = 12;
    std::string list;
    for (const std::string& name : std::span(names).first(std::min(names.size(), mostListed))) {
        list += fmt::format("{}\"{}\"", list.empty() ? "" : ", ", printable(name.substr(0, 200)));
    }
    return names.size() > mostListed ? fmt::format("{} and {} more", list, names.size() - mostListed) : list;
}

/// Without what an operating system or an archiver adds.
std::vector<std::string> namesOfMembers(const Folder::Members& members) {
    std::vector<std::string> names;
    for (const auto& [name, bytes] : members) {
        if (members.size() == 1 ||
            (!holds(name, "__MACOSX/") && !name.substr(folderPartOf(name).size()).starts_with('.') && !bytes.empty())) {
            names.push_back(name);
        }
    }
    return names;
}

/// 2 for an ECG, 1 for other signals, and 0 for no recording.
int promiseOf(const std::function<Recording()>& read) {
    try {
        return read().ecg.empty() ? 1 : 2;
    } catch (const NeedsChoice& question) {
        return question.remedy() == Remedy::GiveRate ? 2 : 1;
    } catch (const Error&) {
        return 0;
    }
}

/// Reads a part, and adds the names of the files that belong to it, if those are wanted.
using PartReader =
    std::function<Recording(const std::string& name, const ReadOptions&, std::set<std::string>* companions)>;

std::string chosenPart(std::vector<std::string> names, const PartReader& read, const ReadOptions& options) {
    constexpr std::size_t mostTried = 200;
    const std::string all = listOfNames(names);
    if (options.part && std::ranges::count(names, *options.part) > 0) {
        return *options.part;
    }
    if (options.part) {
        std::erase_if(names, [&](const std::string& name) {
            return !lowered('/' + name).ends_with(lowered('/' + *options.part));
        });
    } else if (names.size() > 1 && names.size() <= mostTried) {
        std::set<std::string> companions;
        std::map<std::string, int> promises;
        int best = 1;
        for (const std::string& name : names) {
            best =
                std::max(best, promises[name] = promiseOf([&] { return read(name, {.mostRows = 2000}, &companions); }));
        }
        std::erase_if(names,
                      [&](const std::string& name) { return promises[name] < best || companions.contains(name); });
    }
    if (names.empty()) {
        throw Error(fmt::format("it holds no {}{}",
                                options.part ? '"' + printable(*options.part) + '"' : "recording that can be read",
                                all.empty() ? "" : ", but " + all));
    }
    if (names.size() > 1) {
        throw NeedsChoice(Error("it holds several recordings", Remedy::PickPart, ". They are " + listOfNames(names)),
                          {});
    }
    return names[0];
}

Recording readChosenPart(const std::vector<std::string>& names, const PartReader& read, ReadOptions options,
                         const char* noun) try {
    const std::string name = chosenPart(names, read, options);
    options.part.reset();
    if (names.size() == 1) {
        return read(name, options, nullptr);
    }
    Recording recording = withFileName(name, [&] { return read(name, options, nullptr); });
    recording.details[noun] = printable(name);
    return recording;
} catch (NeedsChoice& question) {
    question.parts = names;
    throw;
}

} // namespace

bool looksLikeArchive(std::string_view start) {
    const bool isBzip2 = start.starts_with("BZh") && start.size() > 10 && start.substr(4, 6) == "1AY&SY";
    const bool isTar = start.size() > 512 && start.substr(257, 5) == "ustar";
    return start.starts_with("PK\x03\x04") || start.starts_with("\x1F\x8B") ||
           start.starts_with("\xFD"
                             "7zXZ") ||
           isBzip2 || isTar;
}

Recording readArchive(InputFile& file, const ReadOptions& options) {
    if (!file.isOnDisk()) {
        throw Error("an archive or a workbook cannot be read inside another; unpack it first");
    }
    Folder::Members unpacked = unpack(file);
    if (unpacked.contains("content.xml") && unpacked.contains("mimetype")) {
        throw Error("this is an OpenDocument file; save the sheet as .xlsx or CSV");
    }
    if (Workbook::isIn(unpacked)) {
        const Workbook book(std::move(unpacked));
        const auto read = [&book](const std::string& name, const ReadOptions& own,
                                  std::set<std::string>* /*companions*/) {
            Recording recording = readRows(book.rowsOf(name), own);
            recording.format = "xlsx";
            return recording;
        };
        return readChosenPart(book.sheetNames(), read, options, "sheet");
    }
    const auto members = std::make_shared<const Folder::Members>(std::move(unpacked));
    const auto read = [&members](const std::string& name, const ReadOptions& own, std::set<std::string>* companions) {
        InputFile member = openMember(members, name);
        const Format& format = formatOfFile(member);
        for (const std::string& other :
             companions == nullptr ? std::vector<std::string>() : format.companions(member)) {
            companions->insert(folderPartOf(name) + other);
        }
        return format.read(member, own);
    };
    return readChosenPart(namesOfMembers(*members), read, options, "part");
}

} // namespace ecgait
