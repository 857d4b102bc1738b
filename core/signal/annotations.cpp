#include "core/signal/annotations.h"

#include <algorithm>

namespace ecgait {
namespace {

void noteEdit(Seconds time, std::vector<Seconds>& list, std::vector<Seconds>& opposite) {
    constexpr Seconds sameEvent{0.002};
    if (const auto earlier = std::ranges::lower_bound(opposite, time - sameEvent);
        earlier != opposite.end() && *earlier <= time + sameEvent) {
        opposite.erase(earlier);
    } else {
        list.insert(std::ranges::upper_bound(list, time), time);
    }
}

} // namespace

void EventEdits::add(Seconds time) { noteEdit(time, added, removed); }

void EventEdits::remove(Seconds time) { noteEdit(time, removed, added); }

EventEdits EventEdits::within(TimeSpan span) const {
    const auto part = [span](const std::vector<Seconds>& times) {
        return std::vector(std::ranges::lower_bound(times, span.start),
                           std::ranges::lower_bound(times, std::max(span.start, span.end)));
    };
    return {part(added), part(removed)};
}

std::vector<Seconds> EventEdits::appliedTo(std::vector<Seconds> times, Seconds reach) const {
    const auto takeNearest = [&](Seconds time) {
        const auto first = std::ranges::lower_bound(times, time - reach);
        const auto last = std::ranges::upper_bound(times, time + reach);
        if (first != last) {
            times.erase(std::ranges::min_element(first, last, {}, [time](Seconds each) { return abs(each - time); }));
        }
    };
    std::ranges::for_each(removed, takeNearest);
    // A later detector may find an added one by itself, which must not make two of it.
    std::ranges::for_each(added, takeNearest);
    std::ranges::inplace_merge(times, times.insert(times.end(), added.begin(), added.end()));
    return times;
}

void Annotations::rule(TimeSpan span, std::optional<Ruling::Kind> kind, const std::string& reason) {
    std::vector<Ruling> kept = rulingsWithin({Seconds::min(), span.start});
    if (kind) {
        kept.push_back({span, *kind, reason});
    }
    std::ranges::move(rulingsWithin({span.end, Seconds::max()}), std::back_inserter(kept));
    rulings = std::move(kept);
}

std::size_t Annotations::addTrial(Trial trial) {
    const auto later =
        std::ranges::find_if(trials, [&](const Trial& each) { return each.span.start > trial.span.start; });
    const auto place = static_cast<std::size_t>(later - trials.begin());
    trials.insert(later, std::move(trial));
    return place;
}

void Annotations::splitTrial(std::size_t index, Seconds time) {
    Trial second = trials.at(index);
    second.countedSteps.reset();
    Trial& first = trials[index] = second;
    first.span.end = second.span.start = time;
    first.name += " a";
    second.name += " b";
    addTrial(std::move(second));
}

void Annotations::addMarker(Marker marker) {
    const auto later = std::ranges::upper_bound(markers, marker.time, {}, &Marker::time);
    markers.insert(later, std::move(marker));
}

EventEdits Annotations::stepEditsOf(StepReference source) const {
    const auto found = steps.find(source);
    return found == steps.end() ? EventEdits() : found->second;
}

std::vector<Ruling> Annotations::rulingsWithin(TimeSpan span) const {
    std::vector<Ruling> within;
    for (const Ruling& ruling : rulings) {
        if (ruling.span.overlaps(span)) {
            within.push_back({ruling.span.sharedWith(span), ruling.kind, ruling.reason});
        }
    }
    return within;
}

Recording annotated(Recording recording, const Annotations& annotations) {
    Annotations marked{.markers = annotations.markers};
    for (const Ruling& ruling : annotations.rulings) {
        if (ruling.kind == Ruling::Kind::LeftOut) { // MNE leaves out what starts with BAD
            marked.addMarker({ruling.span.start, ruling.span.length(), "BAD left out"});
        }
    }
    recording.subject = annotations.subject;
    recording.trials = annotations.trials;
    recording.markers = std::move(marked.markers);
    return recording;
}

} // namespace ecgait
