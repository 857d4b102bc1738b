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

/// What a count from the ECG is judged against.
enum class StepReference : std::uint8_t { Accelerometer, Feet, ByEye, File, None };
/// On the command line and in files, so never renamed.
inline constexpr std::array referenceNames{"accelerometer", "feet", "eye", "file", "none"};

[[nodiscard]] std::string_view nameOf(StepReference reference);
[[nodiscard]] std::string_view titleOf(StepReference reference);
[[nodiscard]] std::optional<StepReference> referenceNamed(std::string_view name);

/// The user's own columns, such as a group or an RPE, by their names. They only travel along.
using OwnColumns = std::map<std::string, std::string>;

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
    std::string discardReason;
    std::optional<StepReference> reference; ///< none means the recording's
    OwnColumns columns;

    /// A count by eye holds only for the times that it was made for.
    void forgetCount() {
        countedSteps.reset();
        reference = reference == StepReference::ByEye ? std::nullopt : reference;
    }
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
    OwnColumns columns;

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

/// What a file holds. Any signal may be empty. The subject, trials and markers are the file's own: what the user has
/// made of them is in `Annotations`.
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
    std::string annotationText;     ///< of a session, which keeps the user's work itself

    /// The whole span, gaps included.
    [[nodiscard]] Seconds duration() const;
    /// The holes in the ECG or, without one, in the acceleration.
    [[nodiscard]] std::vector<TimeSpan> gaps() const;
    void shiftBy(Seconds shift);
    /// With the span's start as time 0. Trials that reach outside it are left out. Stored values stay stored.
    [[nodiscard]] Recording part(TimeSpan span) const;
};

/// Values that are on the disk stay there.
[[nodiscard]] Signal partWhereItIs(const Signal& signal, TimeSpan span);
/// With its values in memory.
[[nodiscard]] Signal partOf(const Signal& signal, TimeSpan span);
/// That of the longest segment.
[[nodiscard]] Hertz usualRate(const Signal& signal);
[[nodiscard]] std::vector<TimeSpan> gapsOf(const Signal& signal);

} // namespace ecgait
