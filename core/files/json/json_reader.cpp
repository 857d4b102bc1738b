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
        const bool isBeside = list.holdsValues() && list.parent == main.parent && list.rows == main.rows;
        for (const auto& [name, cells] : list.fields) {
            pushIf(columns, &list == &main || (main.holdsValues() && isBeside),
                   {name.empty() ? list.name : name, cells.bytes});
        }
    }
    return columns;
}

/// Its packets have a `Timestamp` in milliseconds, that of their first sample, and `Samples` or `ArrayAcc`.
bool isFromMovesense(const Lists& lists) {
    return std::ranges::any_of(lists, [&](const JsonList& list) {
        const JsonList& parent = lists[list.parent];
        const bool hasStamp = std::ranges::any_of(parent.fields, matches<"(?-i)Timestamp$">, &JsonList::Field::name);
        return matches<"(?-i)Meas(?:$| |ECG|Acc|IMU)|Array(?:Acc|Gyro)">(list.name) ||
               (list.name.ends_with("Samples") && parent.rows > 1 && hasStamp);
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
std::vector<std::string> statementsOf(const Lists& lists, const JsonList& main) {
    std::vector<std::string> lines;
    for (const JsonList& list : lists) {
        for (const auto& [name, cells] : list.fields) {
            std::string_view bytes = cells.bytes;
            const Match rate = match<"^(.* )?(?:rate|hz|frequency)$">(name); // of the samples, if it stands beside them
            const bool isRate = (rate && main.name.starts_with(rate[1])) || matches<"(?:sampl|ecg).*frequency$">(name);
            const std::string line =
                fmt::format("# {}: {}", isRate ? "sample rate" : name, StoredCells::take(bytes).substr(0, 100));
            pushIf(lines, cells.count == 1 && (list.rows == 1 || &list == &lists[0]), printable(line));
        }
    }
    return lines;
}

/// What stands beside a packet's samples. Where several streams share the packets' list, each has a stamp of its own.
std::vector<JsonColumn> sharedColumns(const Lists& lists, const JsonList& packet) {
    std::vector<JsonColumn> columns = columnsOf(lists, lists[packet.parent]);
    columns.resize(&packet != &lists[0] && lists[packet.parent].rows > 1 ? columns.size() : 0);
    const std::string_view stream = match<"^.* ">(packet.keyInParent)[0];
    const auto isOwn = [stream](const JsonColumn& each) { return each.name.starts_with(stream); };
    const bool hasOwnStamp = std::ranges::any_of(columns | std::views::filter(isOwn), saysTime, &JsonColumn::name);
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
    const std::size_t longest = std::ranges::max(main.runs, {}, &JsonList::Run::length).length;
    const bool isRowEach = !isFromMovesense(lists) && main.runs.size() > 1 && own.size() == 1 && main.holdsValues() &&
                           (main.keyInParent.empty() || longest <= 16);
    std::vector<std::string> names;
    for (std::size_t i = 0; isRowEach && !main.name.empty() && i < std::min<std::size_t>(longest, 16); ++i) {
        names.push_back(longest == 3 && isMotion(lists, main) ? std::string(1, "xyz"[i])
                                                              : fmt::format("{} {}", own[0].name, i + 1));
    }
    std::ranges::transform(own | std::views::drop(isRowEach ? 1 : 0), std::back_inserter(names), &JsonColumn::name);
    std::ranges::transform(shared, std::back_inserter(names), &JsonColumn::name);
    sink(Row::heading(names));
    Row row;
    for (auto packet = outer.runs.begin(); const JsonList::Run& run : main.runs) {
        const auto reaches = [&](const JsonList::Run& each) { return each.first + each.length > run.parentRow; };
        packet = std::find_if(packet, outer.runs.end(), reaches);
        const bool isCutOff = isInPacket && (packet == outer.runs.end() || packet->first > run.parentRow);
        for (std::size_t item = 0; item < run.length && !isCutOff; item += isRowEach ? run.length : 1) {
            row.cells.clear();
            for (std::size_t i = 0; i < (isRowEach ? run.length : own.size()); ++i) {
                row.cells.push_back(isRowEach ? own[0].at(run.first + i) : own[i].at(run.first + item));
            }
            row.cells.resize(isRowEach && !shared.empty() ? longest : row.cells.size());
            const std::size_t parentRow = isInPacket ? packet->parentRow : run.parentRow;
            std::ranges::for_each(shared, [&](JsonColumn& column) { row.cells.push_back(column.at(parentRow)); });
            row.number = (shared.empty() ? row.number : parentRow) + 1;
            sink(row);
        }
    }
}

/// Movesense's data logger ties its counter to UTC. Returns when the counter was 0.
std::optional<StartTime> startOfMovesense(const Lists& lists) {
    for (const JsonList& list : lists) {
        std::vector<JsonColumn> columns = columnsOf(lists, list);
        const auto utc = std::ranges::find_if(columns, matches<"utcTime$">, &JsonColumn::name);
        const auto ms = std::ranges::find_if(columns, matches<"relativeTime$">, &JsonColumn::name);
        for (std::size_t row = 0; row < list.rows && utc != columns.end() && ms != columns.end(); ++row) {
            const double start = toNumber(utc->at(row)).value_or(NAN) / 1e6 - toNumber(ms->at(row)).value_or(NAN) / 1e3;
            if (isEpochTime(start)) {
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
    const auto hasEcg = [&](const JsonList& list) {
        const auto isEcg = [](const auto& field) { return namesEcg(field.name) && field.cells.bytes.ends_with('\1'); };
        return isMovesense ? list.holdsValues() && matches<"(?:ecg.*|^(?:data |body )?)samples$">(list.name)
                           : namesEcg(list.name) || std::ranges::any_of(list.fields, isEcg);
    };
    const JsonList& main = *std::ranges::max_element(lists, {}, [&](const JsonList& list) {
        const bool comesNext = isMovesense ? isMotion(lists, list) : !isMixedIn(lists, list);
        return std::tuple(list.isTable(), hasEcg(list), comesNext, list.rows);
    });
    if (document->brokenAt &&
        (!main.isTable() || (main.holdsValues() && main.runs.size() < 2 && lists[0].runs.empty()))) {
        throw Error(fmt::format("the JSON is cut off or damaged at byte {}, and gives no ECG", *document->brokenAt));
    }
    if (!main.isTable() || (isMovesense && !hasEcg(main) && !isMotion(lists, main))) {
        throw Error("this JSON holds no " + (isMovesense
                                                 ? "Movesense ECG, only: " + main.name
                                                 : "list of samples; from pandas, save it with orient=\"records\""));
    }
    const auto isText = [](const JsonList::Field& field) { return field.cells.bytes.ends_with('\0'); };
    if (!isMovesense && main.holdsValues() && main.runs.size() > 1 && main.runs.size() <= 16 &&
        main.rows >= 1000 * main.runs.size() && std::ranges::any_of(lists[main.parent].fields, isText)) {
        throw Error(fmt::format("this JSON holds {} long lists called \"{}\", which may be leads or recordings; save "
                                "one by itself, or give each a name of its own",
                                main.runs.size(), main.name));
    }
    std::vector<std::string> titles = statementsOf(lists, main);
    // Movesense's samples with decimals are millivolts already. A stray one must not decide that.
    const auto startsDecimals = [](const char& c) { return c == '.' && std::string_view(&c, 3) != ".0\1"; };
    pushIf(titles, isMovesense && std::ranges::count_if(main.fields[0].cells.bytes, startsDecimals) > 9, "# unit: mV");
    TableInput input{file.name(), file.folder(), isMovesense ? "movesense" : "json"};
    input.rows = [document, titles, &main](const RowSink& sink) {
        std::ranges::for_each(titles, sink, Row::title);
        giveRows(document->lists, main, sink);
    };
    input.start = startOfMovesense(lists);
    const auto axesIn = [&](auto& one) {
        return &one != &main && one.isTable() && isMotion(lists, one) ? one.rows : 0;
    };
    if (const JsonList& axes = *std::ranges::max_element(lists, {}, axesIn); axesIn(axes) > 0) {
        input.acceleration = [document, &axes](const RowSink& sink) { giveRows(document->lists, axes, sink); };
    }
    return input;
}

std::vector<std::string> companionsOfJson(InputFile& file) {
    return siblingOf(file.folder(), file.name(), "ecg_stream", "acc_stream");
}

Recording readJson(InputFile& file, const ReadOptions& options) {
    const auto document = std::make_shared<const JsonDocument>(file);
    Recording recording = readRows(rowsOfJson(file, document), options);
    pushIf(recording.notes, document->brokenAt.has_value(),
           fmt::format("the JSON is cut off or damaged at byte {}, so some of it was left out",
                       document->brokenAt.value_or(0)));
    return recording;
}

} // namespace ecgait
