#include "core/files/text/stamp.h"

#include "core/files/text/table.h"

#include <charconv>
#include <clocale>
#include <cstring>
#include <ctime>

namespace ecgait {
namespace {

constexpr double largestStamp = 4e18; // differences must not overflow

/// Those of another order of day and month follow from "%d/%m".
constexpr std::array datePatterns{"",         "%d/%m/%y",    "%d/%m/%Y",     "%d.%m.%y", "%d.%m.%Y",
                                  "%d-%m-%y", "%d-%m-%Y",    "%Y-%m-%d",     "%Y/%m/%d", "%Y.%m.%d",
                                  "%Y%m%d",   "%b %d, %Y",   "%b %d %Y",     "%d %b %Y", "%d-%b-%y",
                                  "%d-%b-%Y", "%a %b %d %Y", "%a, %d %b %Y", "%w days"};

struct Reading {
    std::int64_t seconds;
    std::optional<int> zoneOffset;
};

/// Returns where the pattern ends in the text, if it fits.
const char* parsed(const std::string& text, const std::string& pattern, std::tm& time) {
    static auto* const english = newlocale(LC_ALL_MASK, "C", nullptr);
    return strptime_l(text.c_str(), pattern.c_str(), &time, english);
}

std::optional<Reading> readingOf(const std::string& text, const std::string& pattern) {
    std::tm time{.tm_mday = 1, .tm_year = 70};
    const char* end = parsed(text, pattern, time);
    const auto zone = static_cast<int>(time.tm_gmtoff);
    const int day = time.tm_mday;
    const std::int64_t seconds = end != nullptr && *end == '\0' ? timegm(&time) : -1;
    if (seconds == -1 || time.tm_mday != day) {
        return std::nullopt;
    }
    return Reading{seconds - zone, holdsAny(pattern, {"%z", "UTC", "GMT"}) ? std::optional(zone) : std::nullopt};
}

std::string withMonthFirst(const std::string& pattern) {
    return replaced(replaced(pattern, "%d/%m", "%m/%d"), "%d-%m", "%m-%d");
}

std::string patternOf(const std::string& text, bool hasDecimals) {
    std::vector<std::string> ends{"", " %z", " GMT%z", " UTC%z", " UTC", " GMT", " %z %Z", " %Z"};
    ends.resize(ends.size() - (matches<"(?-i)[A-Z]$">(text) ? 0 : 2)); // %Z would take any word
    std::ranges::transform(datePatterns, std::back_inserter(ends), [](const std::string& date) { return ' ' + date; });
    for (std::string date : datePatterns) {
        std::tm ignored{};
        const char* rest = parsed(text, date, ignored);
        rest = rest != nullptr ? rest : parsed(text, withMonthFirst(date), ignored);
        if (rest == nullptr || (date.empty() ? !matches<R"(^\d\d?:)">(text) : isDigit(*rest))) {
            continue;
        }
        date.append(rest, std::strspn(rest, " T,_-"));
        // Beside a date, two parts are hours and minutes. A spreadsheet's "03:18,9" is minutes and seconds.
        for (const char* time : {"%I:%M:%S %p", "%I:%M %p", "%T", date.empty() || hasDecimals ? "%M:%S" : "%R"}) {
            for (const std::string& end : ends) {
                if (std::string pattern = date + time += end;
                    readingOf(text, pattern) || readingOf(text, withMonthFirst(pattern))) {
                    return pattern;
                }
            }
        }
    }
    return {};
}

} // namespace

std::optional<Stamp> numericStamp(double value, std::string_view cell) {
    if (!(std::abs(value) < largestStamp)) {
        return std::nullopt;
    }
    const auto whole = static_cast<std::int64_t>(value);
    if (std::int64_t exact = 0;
        cell.size() > 15 && std::from_chars(cell.begin(), cell.end(), exact).ptr == cell.end()) {
        return Stamp{exact};
    }
    return Stamp{whole, value - static_cast<double>(whole)};
}

bool ClockReader::readSecond(const std::string& text) {
    const std::optional<Reading> dayFirst = readingOf(text, m_pattern);
    const std::optional<Reading> monthFirst = readingOf(text, withMonthFirst(m_pattern));
    if (!dayFirst && !monthFirst) {
        return false;
    }
    const Reading first = dayFirst && (m_order != DateOrder::MonthFirst || !monthFirst) ? *dayFirst : *monthFirst;
    const std::array readings{first.seconds,
                              (m_order == DateOrder::Unknown ? monthFirst.value_or(first) : first).seconds};
    // 01/02 to 02/02 is a day or a month. The recording went on, so it is the shorter.
    const std::array steps{readings[0] - m_readings[0], readings[1] - m_readings[1]};
    const std::size_t order = std::abs(steps[0]) <= std::abs(steps[1]) ? 0 : 1;
    std::int64_t step = steps.at(order);
    const bool hasDate = holds(m_pattern, "%d");
    if (m_second && !hasDate) {
        // A clock of twelve hours without AM and PM goes back by half a day.
        const std::int64_t period = m_pattern.starts_with("%M") ? 3600 : (std::abs(step + 43200) < 60 ? 43200 : 86400);
        step -= period * std::llround(static_cast<double>(step) / static_cast<double>(period));
    } else if (!m_second) {
        m_firstZoneOffset = first.zoneOffset;
        m_firstDate = hasDate ? printable(text.substr(0, text.find_first_of(" T"))) : "";
    }
    m_second = m_second.value_or(0) + (m_second ? step : readings[0]);
    const bool mayStartWithYear = m_pattern.starts_with("%d-%m-%y") && m_order == DateOrder::Unknown;
    if (hasDate && !m_correction && !mayStartWithYear &&
        (readings[0] == readings[1] || (m_readings[0] != 0 && steps[0] != steps[1]))) {
        m_correction = readings.at(order) - *m_second;
    }
    m_readings = readings;
    return true;
}

bool ClockReader::readAnew(std::string_view cell) {
    // What stands before the first colon, the rest of the time, its decimals, and what follows. Serial Studio has "::".
    const Match parts = match<R"(^(?=.{0,60}$)\[?([^:]*\d)((?::\d++){1,2})(?::?[.,:](\d++))?(.*?)\]?$)">(cell);
    // A time that has elapsed goes on beyond a day or an hour.
    const auto lead = static_cast<std::int64_t>(std::clamp(toNumber(parts[1]).value_or(0.0), 0.0, 1e9));
    const int most = parts[2].size() > 3 ? 24 : 60;
    const std::string text =
        !parts ? ""
               : (lead < most ? std::string(parts[1]) : std::to_string(lead % most)).append(parts[2]).append(parts[4]);
    m_pattern = parts && m_pattern.empty() ? patternOf(text, !parts[3].empty()) : m_pattern;
    const bool isRead = parts && !m_pattern.empty() && readSecond(text);
    m_before = !isRead ? "" : (parts[3].empty() ? cell : std::string_view(cell.begin(), parts[3].begin()));
    m_after = isRead && !parts[3].empty() ? cell.substr(m_before.size() + parts[3].size()) : "";
    return isRead;
}

std::optional<Stamp> ClockReader::operator()(std::string_view cell) {
    // Most cells differ from the one before in their decimals alone.
    const auto decimals = [&] { return cell.substr(m_before.size(), cell.size() - m_before.size() - m_after.size()); };
    const bool isKnown =
        !m_before.empty() && cell.starts_with(m_before) && cell.substr(m_before.size()).ends_with(m_after) &&
        std::ranges::all_of(decimals(), [&](char c) { return isDigit(c) && !isDigit(m_before.back()); });
    if (!isKnown && !(holds(cell, ":") && readAnew(cell))) {
        return std::nullopt;
    }
    double fraction = 0.0;
    for (double weight = 1.0; const char digit : decimals()) {
        fraction += (weight *= 0.1) * (digit - '0');
    }
    return Stamp{m_second.value_or(0), fraction};
}

} // namespace ecgait
