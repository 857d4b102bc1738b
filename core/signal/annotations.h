#pragma once
#include "core/signal/recording.h"

namespace ecgait {

/// What the user says of a stretch of time.
struct Ruling {
    enum class Kind : std::uint8_t { LeftOut, Rest, Walking, Running };
    /// In files, so never renamed.
    static constexpr std::array names{"left out", "rest", "walking", "running"};

    TimeSpan span;
    Kind kind = Kind::LeftOut;
    std::string reason;

    [[nodiscard]] std::string_view name() const { return names.at(static_cast<std::size_t>(kind)); }
    bool operator==(const Ruling&) const = default;
};

/// Beats or steps that the user has added or taken away, in order. A move is one of each.
struct EventEdits {
    std::vector<Seconds> added;
    std::vector<Seconds> removed;

    /// Taking back an earlier edit leaves no trace of either.
    void add(Seconds time);
    void remove(Seconds time);
    [[nodiscard]] std::size_t size() const { return added.size() + removed.size(); }
    [[nodiscard]] EventEdits within(TimeSpan span) const;
    /// A removal takes the nearest event within `reach`, so that it outlasts a small change in a detector.
    [[nodiscard]] std::vector<Seconds> appliedTo(std::vector<Seconds> times, Seconds reach) const;
    bool operator==(const EventEdits&) const = default;
};

struct LoggedEdit {
    std::string time; ///< in UTC, such as "2026-03-01T13:05:09Z"
    std::string what;
    std::string before; ///< empty for what is new
    std::string after;  ///< empty for what has gone
    std::string reason;

    bool operator==(const LoggedEdit&) const = default;
};

/// The user's work on a recording, as a value: an edit is a function from one to the next.
struct Annotations {
    /// As the file has them, before any work.
    [[nodiscard]] static Annotations of(const Recording& recording) {
        return {recording.subject, recording.trials, recording.markers};
    }

    Subject subject;
    std::vector<Trial> trials;
    std::vector<Marker> markers;            ///< in order of time
    std::optional<StepReference> reference; ///< none means the recording's usual one
    std::vector<Seconds> fileSteps;         ///< for `StepReference::File`, in order
    std::string stepFile;                   ///< the name that those came under
    std::vector<Ruling> rulings;            ///< in order, and apart
    EventEdits beats;
    std::map<StepReference, EventEdits> steps;
    std::vector<LoggedEdit> log;

    /// It takes the place of what was said of that time before. Without a kind, nothing is said of it any more.
    void rule(TimeSpan span, std::optional<Ruling::Kind> kind, const std::string& reason = {});
    /// Among the others by its start. Returns its place.
    std::size_t addTrial(Trial trial);
    /// A count by eye holds for neither half, and goes.
    void splitTrial(std::size_t index, Seconds time);
    void addMarker(Marker marker);

    [[nodiscard]] EventEdits stepEditsOf(StepReference source) const;
    /// Cut to the span.
    [[nodiscard]] std::vector<Ruling> rulingsWithin(TimeSpan span) const;
    bool operator==(const Annotations&) const = default;
};

/// For an export: with the user's subject, trials and markers, and a marker on each stretch that is left out.
[[nodiscard]] Recording annotated(Recording recording, const Annotations& annotations);

} // namespace ecgait
