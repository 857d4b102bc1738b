#pragma once

#include "core/signal/sample_block.h"

#include <map>
#include <optional>
#include <string>

namespace ecgait {

struct Marker {
    Seconds time{};
    Seconds duration{};
    std::string text;

    bool operator==(const Marker&) const = default;
};

/// A stretch at one speed, or of one activity.
struct Trial {
    TimeSpan span;
    std::string name;
    std::optional<double> speedKmh;
    std::optional<double> inclinePercent;
    std::optional<double> tightnessPercent; ///< the belt's length, as a share of the chest's circumference
    std::string activity;                   ///< lying, sitting, standing, walking or running, if known
    std::optional<double> countedSteps;     ///< by eye
    bool isDiscarded = false;               ///< it was skipped, cut short or done again

    bool operator==(const Trial&) const = default;
};

struct Subject {
    std::string code;
    std::optional<double> ageYears;
    std::string sex; ///< female, male, other or empty
    std::optional<double> massKg;
    std::optional<double> heightCm;
    std::optional<double> chestCm;
    std::string notes;

    bool operator==(const Subject&) const = default;
};

/// When time 0 was.
struct StartTime {
    double seconds = 0.0;          ///< from 1970 in UTC or, without a zone, by the clock on the wall
    std::optional<int> zoneOffset; ///< in seconds east of UTC

    [[nodiscard]] double onTheWall() const { return seconds + zoneOffset.value_or(0); }
    /// Such as "2026-03-01T14:05:09.250+01:00".
    [[nodiscard]] std::string iso() const;
};

/// What a treadmill reported, from this time on.
struct TreadmillSetting {
    Seconds time{};
    double kmh = 0.0;
    std::optional<double> inclinePercent;
};

struct PressureChannel {
    std::string name; ///< such as "heel"
    Signal signal;
};

/// A sensor on a thigh or a foot, turned any way.
struct LegSensor {
    Signal acceleration;
    std::vector<PressureChannel> pressure; ///< in the order of their sites
    std::string origin;                    ///< where in the file it was found, or the device's name
};

/// What a file holds. Any signal may be empty.
struct Recording {
    std::string format;
    Signal ecg;
    Signal acceleration;
    std::string ecgOrigin; ///< where in the file the ECG was found
    std::string accelerationOrigin;
    std::string timing; ///< where the times come from, if not from a header
    std::vector<Marker> markers;
    std::vector<std::string> notes; ///< what the reader repaired, assumed or left out
    std::optional<StartTime> start;
    std::vector<Trial> trials;
    Subject subject;
    std::vector<TreadmillSetting> treadmill;
    std::map<std::string, std::string> details; ///< of a session: device, protocol, version and the like
    std::map<std::string, double> settings;     ///< that a session was recorded with
    bool isSimulated = false;
    std::vector<std::string> files; ///< that it was opened from, as the user named them
    std::map<Place, LegSensor> legs;
    std::vector<TimeSpan> settling; ///< just after the belt's streams started: kept, but not counted
    std::vector<Marker> warnings;   ///< of a session: what the operator was warned of, and for how long
    std::string protocolTable;      ///< of a session

    /// The whole span, gaps included.
    [[nodiscard]] Seconds duration() const;
    /// The holes in the ECG or, without one, in the acceleration.
    [[nodiscard]] std::vector<TimeSpan> gaps() const;
    void shiftBy(Seconds shift);
    /// With the span's start as time 0. Trials that reach outside it are left out. Stored values stay stored.
    [[nodiscard]] Recording part(TimeSpan span) const;
};

/// With its values in memory.
[[nodiscard]] Signal partOf(const Signal& signal, TimeSpan span);
/// That of the longest segment.
[[nodiscard]] Hertz usualRate(const Signal& signal);
[[nodiscard]] std::vector<TimeSpan> gapsOf(const Signal& signal);

} // namespace ecgait
