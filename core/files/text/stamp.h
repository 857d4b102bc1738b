#pragma once

#include "core/files/read_options.h"
#include "core/files/text/cells.h"

#include <array>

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

[[nodiscard]] std::optional<Stamp> numericStamp(std::string_view cell, DecimalMark mark);

/// Reads a column of times of day, with or without a date, as seconds that go on rising past midnight.
class ClockReader {
public:
    explicit ClockReader(DateOrder order = DateOrder::Unknown) : m_order(order) {}

    [[nodiscard]] std::optional<Stamp> operator()(std::string_view cell);
    /// Whether there is a date, and it is clear which part is the month.
    [[nodiscard]] bool knowsDate() const { return m_correction.has_value(); }
    /// What must be added to all stamps to count from 1970. Only a later date may show that the month came first.
    [[nodiscard]] std::int64_t correction() const { return m_correction.value_or(0); }
    /// The first date as written, if its order stays unclear.
    [[nodiscard]] std::string unclearDate() const { return knowsDate() ? std::string() : m_firstDateText; }
    /// That of the first time, in seconds east of UTC. With one the stamps are in UTC.
    [[nodiscard]] std::optional<int> zoneOffset() const { return m_firstZoneOffset; }

private:
    [[nodiscard]] bool readDate(std::string_view text);

    DateOrder m_order;
    std::string m_dateText;
    std::string m_firstDateText;
    std::optional<std::int64_t> m_correction;
    std::optional<std::array<std::int64_t, 2>> m_days; // with the day first, and with the month first
    std::int64_t m_offset = 0;                         // of the current day, in seconds
    std::optional<std::int64_t> m_lastOfDay;
    std::optional<int> m_firstZoneOffset;
};

} // namespace ecgait
