#include "core/files/json/json_reader.h"

#include "core/files/text/table.h"
#include "core/files/text/text_input.h"

// RapidJSON 1.1 adds to a null pointer to learn that its stack is still empty.
#ifdef __clang__
#pragma clang attribute push(__attribute__((no_sanitize("pointer-overflow"))), apply_to = function)
#include <rapidjson/internal/stack.h>
#pragma clang attribute pop
#endif
#include <rapidjson/reader.h>

namespace ecgait {
namespace {

constexpr std::size_t mostNames = 200; // of lists, and of a list's fields

// NOLINTBEGIN(bugprone-derived-method-shadowing-base-method): RapidJSON calls these
struct JsonStream {
    using Ch = char;

    char Peek() {
        if (place == text.size()) {
            before += std::exchange(place, 0);
            text.clear();
            input.appendTo(text);
        }
        return endsAtLines && last == '\n' && text[place] == '{' ? '\0' : text[place];
    }
    char Take() { return Peek() == '\0' ? '\0' : last = text[place++]; }
    [[nodiscard]] std::size_t Tell() const { return before + place; }
    static char* PutBegin() { return nullptr; }
    static void Put(char /*c*/) {}
    static std::size_t PutEnd(char* /*begin*/) { return 0; }

    TextInput input;
    std::string text;
    std::size_t place = 0;
    std::size_t before = 0;
    char last = ' ';
    bool endsAtLines = false; ///< that start an object, so that one which is cut off does not swallow the next
};

class ListGatherer : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, ListGatherer> {
public:
    explicit ListGatherer(std::deque<JsonList>& lists) : m_lists(&lists) {}

    bool Null() { return add({"NaN"}); }
    bool Bool(bool value) { return add({value ? "true" : "false"}); }
    bool RawNumber(const char* text, std::size_t size, bool /*copy*/) {
        return isDigit(text[size - 1]) ? add({{text, size}, true}) : Null();
    }
    bool String(const char* text, std::size_t size, bool /*copy*/) { return add({{text, size}}); }
    bool Key(const char* text, std::size_t size, bool /*copy*/) {
        m_path.resize(m_open.back().pathLength);
        m_path.append(m_path.size() > m_open.back().itemStart ? " " : "").append(text, std::min<std::size_t>(size, 60));
        return true;
    }
    bool StartObject() {
        beginValue();
        return open({m_open.back().list, m_open.back().itemStart, m_path.size(), false});
    }
    bool StartArray() {
        const std::string key(beginValue());
        const std::size_t parent = m_open.back().list;
        const auto isSame = [&](const JsonList& list) { return list.parent == parent && list.keyInParent == key; };
        const std::size_t index = 1 + indexWhere(*m_lists | std::views::drop(1), isSame);
        if (index == m_lists->size()) {
            m_lists->push_back({printable(trimmed(m_lists->at(parent).name + ' ' + key)), parent, key});
        }
        if (index >= mostNames) {
            throw Error("the JSON has more than the limit of " + std::to_string(mostNames) + " named lists");
        }
        return open({index, m_path.size(), m_path.size(), true});
    }
    bool EndObject(std::size_t /*count*/) {
        m_open.pop_back();
        return true;
    }
    bool EndArray(std::size_t count) {
        JsonList& list = m_lists->at(m_open.back().list);
        list.runs.push_back({m_lists->at(list.parent).rows - 1, list.rows - count, count});
        return EndObject(count);
    }
    // NOLINTEND(bugprone-derived-method-shadowing-base-method)
    void abandonValue() { m_open.resize(1); }

private:
    struct Open {
        std::size_t list;
        std::size_t itemStart; ///< in the path
        std::size_t pathLength;
        bool isList;
    };

    bool open(const Open& next) {
        if (m_open.size() > limits::deepestJson) {
            throw Error("the JSON nests deeper than the limit of " + std::to_string(limits::deepestJson) + " levels");
        }
        m_open.push_back(next);
        return true;
    }

    /// Returns its name within its item.
    std::string_view beginValue() {
        if (m_open.back().isList) {
            ++(*m_lists)[m_open.back().list].rows;
            m_path.resize(m_open.back().pathLength);
        }
        return std::string_view(m_path).substr(m_open.back().itemStart);
    }

    bool add(Cell cell) {
        const std::string_view name = beginValue();
        JsonList& list = (*m_lists)[m_open.back().list];
        auto field = std::ranges::find(list.fields, name, &JsonList::Field::name);
        if (field == list.fields.end() && list.fields.size() < mostNames) {
            field = list.fields.insert(field, {std::string(name), StoredCells()});
        }
        for (; field != list.fields.end() && field->cells.count < list.rows; ++m_size) {
            field->cells.add(field->cells.count + 1 < list.rows ? Cell() : cell);
        }
        m_size += cell.size();
        if (m_size > limits::largestUnpacked) {
            throw Error("the JSON's values pass the limit of 1 GiB; save it as CSV, or in parts");
        }
        return true;
    }

    std::deque<JsonList>* m_lists;
    std::vector<Open> m_open{{0, 0, 0, true}};
    std::string m_path;
    std::uint64_t m_size = 0;
};

} // namespace

JsonDocument::JsonDocument(InputFile& file) {
    constexpr unsigned flags = rapidjson::kParseCommentsFlag | rapidjson::kParseTrailingCommasFlag |
                               rapidjson::kParseNanAndInfFlag | rapidjson::kParseStopWhenDoneFlag |
                               rapidjson::kParseNumbersAsStringsFlag;
    JsonStream stream{TextInput(file)};
    ListGatherer gatherer(lists);
    rapidjson::Reader reader;
    do {
        gatherer.abandonValue();
        for (stream.last = ' '; reader.Parse<flags>(stream, gatherer);) {
            lists[0].runs.push_back({0, lists[0].rows - 1, 1});
            stream.endsAtLines = stream.last == '}';
            stream.place += stream.Peek() == ',' ? 1 : 0;
        }
        const bool isSound = reader.GetParseErrorCode() == rapidjson::kParseErrorDocumentEmpty;
        brokenAt = isSound || brokenAt ? brokenAt : reader.GetErrorOffset() + 1;
        while (stream.Take() != '\0') {
        }
    } while (stream.text[stream.place] == '{');
    const bool isCutOff = brokenAt && *brokenAt + 60 > stream.Tell(); // a word is faulted at its start
    for (JsonList& list : lists | std::views::drop(1)) {              // the outermost list then lacks its last item
        pushIf(list.runs, isCutOff && list.parent == 0 && list.runs.empty() && list.rows > 0, {0, 0, list.rows - 1});
    }
}

bool looksLikeJson(std::string_view start) {
    const Match remarks = match<R"(^\s*+((?://[^\r\n]*+\s*+)*+))">(start);
    // One flat object on each line is a board's log, and is read as a table. So is all that has both remarks and
    // objects on lines of their own: those may be a table's titles, or state its rate.
    const bool isLog = matches<R"(^\{[^{\[\r\n]*\} *+[\r\n]\s*+(?!//|\{[^\r\n]*[{\[])\S)">(remarks.rest);
    const bool hasTitles = matches<R"(^(?!\[?\s*\{)|^[^\r\n]*\},? *+[\r\n]\s*+(?!//)\S)">(remarks.rest);
    return matches<R"(^\{|^\[\s*[{\[])">(remarks.rest) && !(remarks[1].empty() ? isLog : hasTitles);
}

} // namespace ecgait
