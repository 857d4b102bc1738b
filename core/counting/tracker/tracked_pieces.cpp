#include "core/counting/tracker/tracked_pieces.h"

#include <algorithm>

namespace ecgait {
namespace {

/// Whole seconds, so that the tracker's own fall as in the piece before.
constexpr Seconds runUp{180.0};
constexpr Seconds runOut{75.0};
/// Segments lie further apart than this.
constexpr Seconds sameMoment{0.1};
/// Two pieces may place one beat a little differently, and no two beats are this close.
constexpr Seconds sameBeat{0.15};

} // namespace

std::vector<TimeSpan> piecesToTrack(const Signal& ecg, TimeSpan whole, Seconds length) {
    Seconds recorded{};
    for (const SampleBlock& segment : ecg) {
        recorded += segment.span().length();
    }
    std::vector<TimeSpan> pieces{whole};
    if (recorded <= 2.0 * length) {
        return pieces;
    }
    Seconds untilCut = length;
    for (const SampleBlock& segment : ecg) {
        for (; untilCut < segment.span().length(); untilCut += length) {
            pieces.back().end = segment.start + Seconds(std::floor(untilCut.count()));
            pieces.push_back({pieces.back().end, whole.end});
        }
        untilCut -= segment.span().length();
    }
    return pieces;
}

Tracking trackPiece(const Signal& ecg, TimeSpan piece, const TrackerModels& models, const std::stop_token& stop) {
    StrideTracker tracker(StrideTracker::Mode::File, models);
    condition(ecg, {piece.start - runUp, piece.end + runOut}, StrideTracker::rate, tracker, stop);
    return tracker.take().tracking;
}

void PieceJoiner::append(const Tracking& tracked, TimeSpan piece) {
    const std::vector<TrackedSecond>& seconds = joined.tracking.seconds;
    const Seconds seam = std::max(piece.start, seconds.empty() ? piece.start : seconds.back().span.end);
    bool isFirst = true;
    std::optional<Seconds> previousEnd;
    for (TrackedSecond second : tracked.seconds) {
        const bool goesOn = previousEnd && second.span.start - *previousEnd < sameMoment;
        previousEnd = second.span.end;
        // The piece before has every second that starts before the cut.
        if (second.span.start + second.span.length() / 2.0 < seam || second.span.start >= piece.end - sameMoment) {
            continue;
        }
        if (std::exchange(isFirst, false) && !seconds.empty()) {
            const Seconds end = seconds.back().span.end;
            second.span.start =
                goesOn && second.span.start - end < Seconds(1.0) ? end : std::max(end, second.span.start);
        }
        m_stepPhase = goesOn ? m_stepPhase : TrackerCount::firstStepPhase;
        joined.add(second, m_stepPhase);
    }
    std::vector<Seconds>& beats = joined.tracking.beats;
    const Seconds from = std::max(piece.start - sameBeat, beats.empty() ? Seconds::min() : beats.back() + sameBeat);
    const auto first = std::ranges::lower_bound(tracked.beats, from);
    beats.insert(beats.end(), first, std::max(first, std::ranges::lower_bound(tracked.beats, piece.end)));
    std::ranges::copy_if(tracked.outlines, std::back_inserter(joined.tracking.outlines),
                         [&](const BeatOutline& outline) {
                             return TimeSpan{from, piece.end}.contains(outline.time());
                         });
}

} // namespace ecgait
