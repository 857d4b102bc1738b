#include "core/counting/corrections.h"

#include "core/signal/statistics.h"

namespace ecgait {
namespace {

/// No two beats or steps are twice this close.
constexpr Seconds sameEvent{0.07};

void replaceWithin(StepCount& count, TimeSpan span, const StepCount& with) {
    StepCount joined = count.within({Seconds::min(), span.start});
    joined.append(with.within(span));
    joined.append(count.within({span.end, Seconds::max()}));
    count = std::move(joined);
}

StepCount countRuled(const Ruling& ruling) {
    return ruling.kind == Ruling::Kind::Rest ? StepCount{{}, {ruling.span}} : StepCount();
}

void ruleSeconds(Tracking& tracking, const Ruling& ruling, const Tracking* recounted) {
    const auto middleOf = [](const TrackedSecond& second) { return second.span.start + second.span.length() / 2.0; };
    for (auto second = std::ranges::lower_bound(tracking.seconds, ruling.span.start, {}, middleOf);
         second != tracking.seconds.end() && middleOf(*second) < ruling.span.end; ++second) {
        const TrackedSecond* guided = recounted != nullptr ? recounted->secondAt(middleOf(*second)) : nullptr;
        second->state = guided != nullptr ? guided->state
                                          : (ruling.kind == Ruling::Kind::Rest ? GaitState::Rest : GaitState::Unknown);
        second->stride = guided != nullptr ? guided->stride : Hertz();
        second->fewest = second->most = static_cast<float>(2.0 * second->stride.count());
        second->confidence = second->state == GaitState::Unknown ? 0.0 : 1.0;
        second->heartBpm = ruling.kind == Ruling::Kind::LeftOut ? std::nullopt : second->heartBpm;
    }
}

/// As the tracker has it: from the median interval in the ten seconds around. A beat that the user has set makes the
/// heart clear in its second.
void rateAnew(Tracking& tracking, Seconds edit, bool isAdded) {
    constexpr Seconds reach{5.0};
    const auto startOf = [](const TrackedSecond& second) { return second.span.start; };
    for (auto second = std::ranges::lower_bound(tracking.seconds, edit - reach - Seconds(0.5), {}, startOf);
         second != tracking.seconds.end() && second->span.start < edit + reach; ++second) {
        const Seconds middle = second->span.start + second->span.length() / 2.0;
        std::vector<float> intervals;
        for (auto beat = std::ranges::lower_bound(tracking.beats, middle - reach);
             tracking.beats.end() - beat > 1 && beat[1] < middle + reach; ++beat) {
            intervals.push_back(static_cast<float>((beat[1] - beat[0]).count()));
        }
        if (second->heartBpm || (isAdded && second->span.contains(edit))) {
            second->heartBpm = intervals.size() < 2 ? std::nullopt : std::optional(60.0 / median(std::move(intervals)));
        }
    }
}

} // namespace

KnownGait knowledgeIn(const Ruling& ruling) {
    return ruling.kind == Ruling::Kind::Running ? KnownGait{ruling.span, 130.0, 240.0}
                                                : KnownGait{ruling.span, 0.0, 140.0};
}

RecordingCounts correctedTracker(const RecordingCounts& automatic, const Annotations& annotations,
                                 const std::function<const TrackerCount&(const Ruling&)>& recount) {
    RecordingCounts counts{automatic.tracker, automatic.tracking};
    Tracking& tracking = counts.tracking;
    tracking.beats = annotations.beats.appliedTo(std::move(tracking.beats), sameEvent);
    std::ranges::for_each(annotations.beats.removed, [&](Seconds time) { rateAnew(tracking, time, false); });
    std::ranges::for_each(annotations.beats.added, [&](Seconds time) { rateAnew(tracking, time, true); });
    for (const Ruling& ruling : annotations.rulings) {
        const TrackerCount* guided = ruling.kind >= Ruling::Kind::Walking ? &recount(ruling) : nullptr;
        replaceWithin(counts.tracker, ruling.span, guided != nullptr ? guided->steps : countRuled(ruling));
        ruleSeconds(tracking, ruling, guided != nullptr ? &guided->tracking : nullptr);
        if (ruling.kind == Ruling::Kind::LeftOut) {
            tracking.beats.erase(std::ranges::lower_bound(tracking.beats, ruling.span.start),
                                 std::ranges::lower_bound(tracking.beats, ruling.span.end));
        }
    }
    return counts;
}

StepCount correctedReference(StepCount automatic, const Annotations& annotations, StepReference source) {
    if (automatic.counted.empty()) {
        return automatic;
    }
    automatic.times = annotations.stepEditsOf(source).appliedTo(std::move(automatic.times), sameEvent);
    for (const Ruling& ruling : annotations.rulings) {
        if (ruling.kind < Ruling::Kind::Walking) {
            replaceWithin(automatic, ruling.span, countRuled(ruling));
        }
    }
    return automatic;
}

} // namespace ecgait
