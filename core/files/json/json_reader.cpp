#include "core/files/json/json_reader.h"

#include "core/files/channels.h"
#include "core/files/text/table_reader.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

bool holdsValues(const JsonList& list) { return list.fields.size() == 1 && list.fields[0].name.empty(); }

/// Such as "# unit: uV", from what only a list's first item has.
void giveStatements(const JsonDocument& document, const RowSink& sink) {
    for (const JsonList& list : document.lists) {
        for (const auto& [name, cells] : list.fields) {
            if (cells.count != 1 || (list.rows > 1 && &list != &document.lists[0])) {
                continue;
            }
            std::string_view bytes = cells.bytes;
            const bool isRate = name == "rate" || name == "hz" || name == "frequency" ||
                                (name.ends_with("frequency") && holdsAny(name, {"sampl", "ecg"}));
            sink(Row::title(printable(
                fmt::format("# {}: {}", isRate ? "sample rate" : name, StoredCells::take(bytes).substr(0, 100)))));
        }
    }
}

struct JsonColumn {
    std::string name;
    std::string_view bytes;
};

std::vector<JsonColumn> columnsOf(const JsonDocument& document, const JsonList& main) {
    std::vector<JsonColumn> columns;
    for (const JsonList& list : document.lists) {
        const bool isBeside =
            holdsValues(main) && holdsValues(list) && list.parent == main.parent && list.rows == main.rows;
        for (const auto& [name, cells] :
             std::span(list.fields).first(&list == &main || isBeside ? list.fields.size() : 0)) {
            columns.push_back({name.empty() ? list.name : name, cells.bytes});
        }
    }
    return columns;
}

void giveRows(const JsonDocument& document, const JsonList& main, const RowSink& sink) {
    // In a packet such as [[x, y, z], …], the stamp lies two lists up.
    const JsonList& outer = document.lists[main.parent];
    const bool isInPacket = main.parent != 0 && outer.fields.empty();
    const JsonList& parent = isInPacket ? document.lists[outer.parent] : outer;
    std::vector<std::size_t> rowsInParent;
    for (const JsonList::Run& run : std::span(outer.runs).first(isInPacket ? outer.runs.size() : 0)) {
        rowsInParent.insert(rowsInParent.end(), run.length, run.parentRow);
    }
    std::vector<JsonColumn> own = columnsOf(document, main);
    std::vector<JsonColumn> shared =
        &parent != &main && parent.rows > 1 ? columnsOf(document, parent) : std::vector<JsonColumn>();
    // A few values in an item may be leads or a packet, and so may a list in a list. A table's layouts tell.
    const std::size_t longest = std::ranges::max(main.runs, {}, &JsonList::Run::length).length;
    const bool isRowEach =
        main.runs.size() > 1 && own.size() == 1 && holdsValues(main) && (main.keyInParent.empty() || longest <= 16);
    std::vector<std::string> names;
    for (std::size_t i = 0;
         i < (isRowEach && main.name.empty() ? 0 : (isRowEach ? std::min<std::size_t>(longest, 16) : own.size()));
         ++i) {
        names.push_back(isRowEach ? fmt::format("{} {}", own[0].name, i + 1) : own[i].name);
    }
    std::ranges::transform(shared, std::back_inserter(names), &JsonColumn::name);
    Row row;
    std::ranges::transform(names, std::back_inserter(row.cells), [](const std::string& name) { return Cell(name); });
    sink(row);
    Cells ofParent(shared.size());
    const auto take = [](JsonColumn& column) { return StoredCells::take(column.bytes); };
    for (std::size_t parentRows = 0; const JsonList::Run& run : main.runs) {
        if (isInPacket && run.parentRow >= rowsInParent.size()) {
            break; // the file is cut off
        }
        for (; parentRows <= (isInPacket ? rowsInParent[run.parentRow] : run.parentRow); ++parentRows) {
            std::ranges::transform(shared, ofParent.begin(), take);
        }
        for (std::size_t item = 0; item < run.length; item += isRowEach ? run.length : 1) {
            row.cells.clear();
            for (std::size_t i = 0; i < (isRowEach ? run.length : own.size()); ++i) {
                row.cells.push_back(take(own[isRowEach ? 0 : i]));
            }
            row.cells.resize(isRowEach && !shared.empty() ? longest : row.cells.size());
            row.cells.insert(row.cells.end(), ofParent.begin(), ofParent.end());
            ++row.number;
            sink(row);
        }
    }
}

} // namespace

TableInput rowsOfJson(const InputFile& file, const std::shared_ptr<const JsonDocument>& document) {
    const JsonList& main = *std::ranges::max_element(document->lists, {}, [](const JsonList& list) {
        const bool isTable = list.rows > 1 && !list.fields.empty() && !list.runs.empty();
        const bool hasEcg = namesEcg(list.name) || std::ranges::any_of(list.fields, [](const JsonList::Field& field) {
                                return namesEcg(field.name) && field.cells.bytes.ends_with('\1');
                            });
        return std::tuple(isTable, hasEcg, list.rows);
    });
    if (document->brokenAt && document->lists[0].runs[0].length < 2) {
        throw Error(fmt::format("the JSON is cut off or damaged at byte {}, and gives no ECG", *document->brokenAt));
    }
    if (main.rows < 2 || main.fields.empty() || main.runs.empty()) {
        throw Error("this JSON holds no list of samples");
    }
    const auto isText = [](const JsonList::Field& field) { return field.cells.bytes.ends_with('\0'); };
    if (holdsValues(main) && main.runs.size() > 1 && main.runs.size() <= 16 && main.rows >= 1000 * main.runs.size() &&
        std::ranges::any_of(document->lists[main.parent].fields, isText)) {
        throw Error(fmt::format("this JSON holds {} long lists called \"{}\", which may be leads or recordings; save "
                                "one by itself, or give each a name of its own",
                                main.runs.size(), main.name));
    }
    return {file.name(), file.folder(), "json", [document, &main](const RowSink& sink) {
                giveStatements(*document, sink);
                giveRows(*document, main, sink);
            }};
}

std::vector<std::string> companionsOfJson(InputFile& file) {
    return siblingOf(file.folder(), file.name(), "ecg_stream", "acc_stream");
}

Recording readJson(InputFile& file, const ReadOptions& options) {
    const auto document = std::make_shared<const JsonDocument>(file);
    Recording recording;
    if (isFromMovesense(*document)) {
        StampedRecording stamped = readMovesense(*document, options);
        if (stamped.recording.ecg.empty() && !document->brokenAt) {
            throw Error("this JSON holds no Movesense ECG, only: " + document->lists.back().name);
        }
        addCompanion(stamped, file.folder(), companionsOfJson(file), options,
                     [](InputFile& other) { return readMovesense(JsonDocument(other), {}); });
        recording = startingAtZero(std::move(stamped.recording));
    } else {
        recording = readRows(rowsOfJson(file, document), options);
    }
    if (document->brokenAt) {
        recording.notes.push_back(fmt::format(
            "the JSON is cut off or damaged at byte {}; the packets before it were read", *document->brokenAt));
    }
    return recording;
}

} // namespace ecgait
