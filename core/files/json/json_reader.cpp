#include "core/files/json/json_reader.h"

#include "core/files/companions.h"
#include "core/files/text/table.h"
#include "core/files/text/table_reader.h"

namespace ecgait {
namespace {

using Lists = std::deque<JsonList>;

struct JsonColumn {
    std::string name;
    std::string_view bytes;
    std::size_t taken = 0;
    Cell latest;

    /// Rows are asked for in their order.
    Cell at(std::size_t row) {
        for (; taken <= row; ++taken) {
            latest = StoredCells::take(bytes);
        }
        return latest;
    }
};

/// Its fields or, if its items are values, all such lists beside it that are as long.
std::vector<JsonColumn> columnsOf(const Lists& lists, const JsonList& main) {
    std::vector<JsonColumn> columns;
    for (const JsonList& list : lists) {
        const bool isBeside =
            main.holdsValues() && list.holdsValues() && list.parent == main.parent && list.rows == main.rows;
        for (const auto& [name, cells] :
             list.fields | std::views::take(&list == &main || isBeside ? list.fields.size() : 0)) {
            columns.push_back({name.empty() ? list.name : name, cells.bytes});
        }
    }
    return columns;
}

/// Its packets have a `Timestamp` in milliseconds, that of their first sample, and `Samples` or `ArrayAcc`.
bool isFromMovesense(const Lists& lists) {
    return std::ranges::any_of(lists, [&](const JsonList& list) {
        const JsonList& parent = lists[list.parent];
        return matches<"(?-i)Meas(?:$| |ECG|Acc|IMU)|Array(?:Acc|Gyro)">(list.name) ||
               (list.name.ends_with("Samples") && parent.rows > 1 &&
                std::ranges::any_of(parent.fields, matches<"(?-i)Timestamp$">, &JsonList::Field::name));
    });
}

/// An accelerometer's [[x, y, z], …], under the same key as other packets' samples.
bool isMixedIn(const Lists& lists, const JsonList& list) {
    return list.holdsValues() && list.keyInParent.empty() && list.rows == 3 * list.runs.size() &&
           lists[list.parent].holdsValues() && !lists[list.parent].keyInParent.empty();
}

bool isMotion(const Lists& lists, const JsonList& list) {
    return matches<"acc(?![uo]|ess)">(list.name) || isMixedIn(lists, list);
}

/// Such as "# unit: uV", from what only a list's first item has.
void giveStatements(const Lists& lists, const RowSink& sink) {
    for (const JsonList& list : lists) {
        for (const auto& [name, cells] : list.fields) {
            std::string_view bytes = cells.bytes;
            const bool isRate = matches<"^(?:rate|hz|frequency)$|(?:sampl|ecg).*frequency$">(name);
            if (cells.count == 1 && (list.rows == 1 || &list == &lists[0])) {
                sink(Row::title(printable(
                    fmt::format("# {}: {}", isRate ? "sample rate" : name, StoredCells::take(bytes).substr(0, 100)))));
            }
        }
    }
}

/// What stands beside a packet's samples. Where several streams share the packets' list, each has a stamp of its own.
std::vector<JsonColumn> sharedColumns(const Lists& lists, const JsonList& packet) {
    const JsonList& parent = lists[packet.parent];
    std::vector<JsonColumn> columns =
        &parent != &packet && parent.rows > 1 ? columnsOf(lists, parent) : std::vector<JsonColumn>();
    const auto isOwn = [stream = match<"^.* ">(packet.keyInParent)[0]](const JsonColumn& each) {
        return each.name.starts_with(stream);
    };
    const bool hasOwnStamp =
        std::ranges::any_of(columns, [&](const auto& each) { return isOwn(each) && saysTime(each.name); });
    std::erase_if(columns, [&](const JsonColumn& each) { return hasOwnStamp && !isOwn(each); });
    return columns;
}

void giveRows(const Lists& lists, const JsonList& main, const RowSink& sink) {
    // In a packet such as [[x, y, z], …], the stamp lies two lists up.
    const JsonList& outer = lists[main.parent];
    const bool isInPacket = main.parent != 0 && (outer.fields.empty() || isMixedIn(lists, main));
    std::vector<JsonColumn> own = columnsOf(lists, main);
    std::vector<JsonColumn> shared = sharedColumns(lists, isInPacket ? outer : main);
    // A few values in an item may be leads or a packet, and so may a list in a list. A table's layouts tell.
    const bool isMovesense = isFromMovesense(lists);
    const std::size_t longest = std::ranges::max(main.runs, {}, &JsonList::Run::length).length;
    const bool isRowEach = !isMovesense && main.runs.size() > 1 && own.size() == 1 && main.holdsValues() &&
                           (main.keyInParent.empty() || longest <= 16);
    std::vector<std::string> names;
    for (std::size_t i = 0; i < (isRowEach ? (main.name.empty() ? 0 : std::min<std::size_t>(longest, 16)) : own.size());
         ++i) {
        const bool isAxis = isRowEach && longest == 3 && isMotion(lists, main);
        names.push_back(isAxis ? std::string(1, "xyz"[i])
                               : (isRowEach ? fmt::format("{} {}", own[0].name, i + 1) : own[i].name));
    }
    std::ranges::transform(shared, std::back_inserter(names), &JsonColumn::name);
    sink(Row::heading(names));
    Row row;
    for (auto packet = outer.runs.begin(); const JsonList::Run& run : main.runs) {
        packet =
            std::find_if(packet, outer.runs.end(), [&](auto each) { return each.first + each.length > run.parentRow; });
        const bool isCutOff = isInPacket && (packet == outer.runs.end() || packet->first > run.parentRow);
        for (std::size_t item = 0; item < run.length && !isCutOff; item += isRowEach ? run.length : 1) {
            row.cells.clear();
            for (std::size_t i = 0; i < (isRowEach ? run.length : own.size()); ++i) {
                row.cells.push_back(isRowEach ? own[0].at(run.first + i) : own[i].at(run.first + item));
            }
            row.cells.resize(isRowEach && !shared.empty() ? longest : row.cells.size());
            for (JsonColumn& column : shared) {
                row.cells.push_back(
                    isMovesense && item > 0 ? Cell() : column.at(isInPacket ? packet->parentRow : run.parentRow));
            }
            ++row.number;
            sink(row);
        }
    }
}

/// Movesense's data logger ties its counter to UTC. Returns when the counter was 0.
std::optional<StartTime> startOfMovesense(const Lists& lists) {
    for (const JsonList& list : lists) {
        std::vector<JsonColumn> columns = columnsOf(lists, list);
        const auto utc = std::ranges::find_if(columns, matches<"utcTime$">, &JsonColumn::name);
        const auto counter = std::ranges::find_if(columns, matches<"relativeTime$">, &JsonColumn::name);
        for (std::size_t row = 0; row < list.rows && utc != columns.end() && counter != columns.end(); ++row) {
            if (const double start =
                    toNumber(utc->at(row)).value_or(NAN) / 1e6 - toNumber(counter->at(row)).value_or(NAN) / 1e3;
                isEpochTime(start)) {
                return StartTime{start, 0};
            }
        }
    }
    return std::nullopt;
}

} // namespace

TableInput rowsOfJson(const InputFile& file, const std::shared_ptr<const JsonDocument>& document) {
    const Lists& lists = document->lists;
    const bool isMovesense = isFromMovesense(lists);
    const auto isTable = [](const JsonList& list) {
        return list.rows > 1 && !list.fields.empty() && !list.runs.empty();
    };
    const auto hasEcg = [&](const JsonList& list) {
        const auto isEcg = [](const JsonList::Field& field) {
            return namesEcg(field.name) && field.cells.bytes.ends_with('\1');
        };
        return isMovesense ? list.holdsValues() && matches<"(?:ecg.*|^(?:data |body )?)samples$">(list.name)
                           : namesEcg(list.name) || std::ranges::any_of(list.fields, isEcg);
    };
    const JsonList& main = *std::ranges::max_element(lists, {}, [&](const JsonList& list) {
        return std::tuple(isTable(list), hasEcg(list), isMovesense ? isMotion(lists, list) : !isMixedIn(lists, list),
                          list.rows);
    });
    if (document->brokenAt && lists[0].rows < 3 && !(isMovesense && isTable(main))) {
        throw Error(fmt::format("the JSON is cut off or damaged at byte {}, and gives no ECG", *document->brokenAt));
    }
    if (!isTable(main) || (isMovesense && !hasEcg(main) && !isMotion(lists, main))) {
        throw Error(isMovesense ? "this JSON holds no Movesense ECG, only: " + main.name
                                : "this JSON holds no list of samples");
    }
    const auto isText = [](const JsonList::Field& field) { return field.cells.bytes.ends_with('\0'); };
    if (main.holdsValues() && main.runs.size() > 1 && main.runs.size() <= 16 && main.rows >= 1000 * main.runs.size() &&
        std::ranges::any_of(lists[main.parent].fields, isText)) {
        throw Error(fmt::format("this JSON holds {} long lists called \"{}\", which may be leads or recordings; save "
                                "one by itself, or give each a name of its own",
                                main.runs.size(), main.name));
    }
    TableInput input{file.name(), file.folder(), isMovesense ? "movesense" : "json",
                     [document, &main](const RowSink& sink) {
                         giveStatements(document->lists, sink);
                         giveRows(document->lists, main, sink);
                     }};
    input.start = startOfMovesense(lists);
    const auto motion = std::ranges::find_if(
        lists, [&](const JsonList& list) { return &list != &main && isTable(list) && isMotion(lists, list); });
    if (motion != lists.end()) {
        input.acceleration = [document, &axes = *motion](const RowSink& sink) {
            giveRows(document->lists, axes, sink);
        };
    }
    return input;
}

std::vector<std::string> companionsOfJson(InputFile& file) {
    return siblingOf(file.folder(), file.name(), "ecg_stream", "acc_stream");
}

Recording readJson(InputFile& file, const ReadOptions& options) {
    const auto document = std::make_shared<const JsonDocument>(file);
    Recording recording = readRows(rowsOfJson(file, document), options);
    if (document->brokenAt) {
        recording.notes.push_back(fmt::format(
            "the JSON is cut off or damaged at byte {}; only its whole packets were read", *document->brokenAt));
    }
    return recording;
}

} // namespace ecgait
