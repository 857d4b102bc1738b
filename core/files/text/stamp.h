#pragma once

#include "core/files/read_options.h"

namespace ecgait {

/// A moment in its file's own unit. A double alone would lose the nanoseconds of a count from 1970.
struct Stamp {
    std::int64_t whole = 0;
    double fraction = 0.0;

    [[nodiscard]] double operator-(const Stamp& other) const {
        return static_cast<double>(whole - other.whole) + (fraction - other.fraction);
    }
    [[nodiscard]] double value() const { return *this - Stamp(); }
};

/// Of a number, and the cell that it was read from.
[[nodiscard]] std::optional<Stamp> numericStamp(double value, std::string_view cell);

/// Reads a column of times of day, with or without a date, as seconds that go on rising past midnight.
class ClockReader {
public:
    /// Without a pattern for `strptime`, it takes the first that fits a cell. The seconds' decimals need none.
    explicit ClockReader(DateOrder order = DateOrder::Unknown, std::string pattern = {})
        : m_order(order), m_pattern(std::move(pattern)) {}

    [[nodiscard]] std::optional<Stamp> operator()(std::string_view cell);
    [[nodiscard]] const std::string& pattern() const { return m_pattern; }
    /// Whether there is a date, and it is clear which part is the month.
    [[nodiscard]] bool knowsDate() const { return m_correction.has_value(); }
    /// What must be added to all stamps to count from 1970. Only a later date may show that the month came first.
    [[nodiscard]] std::int64_t correction() const { return m_correction.value_or(0); }
    /// The first date as written, if its order stays unclear.
    [[nodiscard]] std::string unclearDate() const { return knowsDate() ? std::string() : m_firstDate; }
    /// That of the first time, in seconds east of UTC. With one the stamps are in UTC.
    [[nodiscard]] std::optional<int> zoneOffset() const { return m_firstZoneOffset; }

private:
    [[nodiscard]] bool readSecond(const std::string& text);
    [[nodiscard]] bool readAnew(std::string_view cell);

    DateOrder m_order;
    std::string m_pattern;
    std::string m_before; // the decimals, in the latest cell
    std::string m_after;
    std::optional<std::int64_t> m_second;
    std::array<std::int64_t, 2> m_readings{}; // with the day first, and with the month first
    std::string m_firstDate;
    std::optional<std::int64_t> m_correction;
    std::optional<int> m_firstZoneOffset;
};

} // namespace ecgait
