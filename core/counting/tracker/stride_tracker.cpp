#include "core/counting/tracker/stride_tracker.h"

#include "core/counting/tracker/gait_signals.h"
#include "core/counting/tracker/stride_decoder.h"
#include "core/counting/tracker/stride_model.h"

namespace ecgait {
namespace {

constexpr std::size_t liveLookAhead = 1; // in whole frames; some cut-off ones follow them
constexpr std::size_t livePatience = 25; // in frames
constexpr std::size_t fileLookAhead = 60;
/// Live, a frame with this many samples after its centre is already worth a look.
constexpr std::int64_t leastReach = 300;

/// Live, a second that has been committed stays as it is. A faint walk takes many seconds to show, and looks like a
/// fairly sure rest until then.
bool mayStillChange(const TrackedSecond& second) {
    return second.confidence < (second.state == GaitState::Gait ? TrackedSecond::sure : 0.99);
}

SpectrumPicture pictureOf(const FrameSpectra& frame) {
    const Bins& shown = frame[frame.heartIsClear ? View::Residual : View::Whole];
    SpectrumPicture picture{};
    std::ranges::transform(std::span(shown).first(picture.size()), picture.begin(), [](float line) {
        return static_cast<std::uint8_t>(std::clamp(100.0F * line, 0.0F, 255.0F));
    });
    return picture;
}

/// Rest and all other cadences become next to impossible. Among those that are left, the evidence still decides.
void addKnowledge(SecondsOdds& odds, const KnownGait& known) {
    constexpr float certainty = 30.0F;
    PerStride& scores = odds.strides;
    odds.of[SecondsOdds::Unusable] = -certainty;
    const auto fits = [&known](std::size_t place) {
        const double cadence = stepsPerMinute(strideAt(static_cast<double>(place)));
        return known.slowest <= cadence && cadence <= known.fastest;
    };
    float best = -HUGE_VALF;
    for (std::size_t i = 0; i < scores.size(); ++i) {
        best = fits(i) ? std::max(best, scores[i]) : best;
    }
    for (std::size_t i = 0; i < scores.size(); ++i) {
        scores[i] = fits(i) ? scores[i] - best + certainty : -certainty;
    }
}

/// A wrong second is seldom alone, so a count's interval has to allow for more than each one's own chance of error.
float shareInDoubt(double confidence) { return static_cast<float>(std::clamp(2.5 * (0.95 - confidence), 0.0, 1.0)); }

void fillIn(TrackedSecond& second, const Decision& decision, float unusableOdds, const StrideModel& model) {
    // A hard run can drive the amplifier to its limits and still show its rhythm.
    const bool isUnusable = unusableOdds > (decision.isGait ? 3.0F : 0.0F);
    constexpr float usualSteps = 2.0F;
    constexpr double leastForRest = 0.6;
    const double confidence = model.confidence(decision.isGait, decision.probability);
    const auto steps = static_cast<float>(2.0 * decision.stride.count());
    const float doubt = shareInDoubt(confidence);
    if (decision.isGait && !isUnusable) {
        const auto margin = static_cast<float>(model.cadenceMargin);
        second.state = GaitState::Gait;
        second.stride = decision.stride;
        second.confidence = confidence;
        second.fewest = steps * (1.0F - margin) * (1.0F - doubt);
        second.most = steps * (1.0F + margin + 0.5F * doubt);
    } else if (isUnusable || second.beatsAreNoise || confidence < leastForRest) {
        second.most =
            decision.isGait ? std::max(steps, usualSteps) : usualSteps * std::max(doubt, isUnusable ? 0.5F : 0.0F);
    } else {
        second.state = GaitState::Rest;
        second.confidence = confidence;
        second.most = usualSteps * doubt;
    }
}

} // namespace

/// All that looking at a frame changes. Live, a copy looks ahead at frames that are not complete yet.
struct StrideTracker::Reading {
    FrameAnalyser analyser;
    StrideModel::States states;
    StrideDecoder decoder;
    std::vector<std::pair<TrackedSecond, float>> open; // observed and not decided yet, with the odds of an unusable ECG
};

struct StrideTracker::Segment : Reading {
    explicit Segment(const TrackerModels& models) : signals(models) {}

    GaitSignals signals;
    std::int64_t samples = 0;
    Seconds end{};
    Hertz measuredRate;
    double stepPhase = TrackerCount::firstStepPhase;

    /// Counts back from the newest sample, so that a drifting clock adds up to no error.
    [[nodiscard]] Seconds timeOf(double sample) const {
        return end - (static_cast<double>(samples) - sample) / measuredRate;
    }
};

StrideTracker::StrideTracker(Mode mode, TrackerModels models) : m_mode(mode), m_models(std::move(models)) {}

StrideTracker::~StrideTracker() = default;

void StrideTracker::extendSegment(const SampleBlock& block) {
    if (!m_segment) {
        m_segment = std::make_unique<Segment>(m_models);
    }
    Segment& segment = *m_segment;
    // In pieces that end on the same samples whatever the blocks are, so that those do not change the result.
    constexpr std::int64_t piece = 100;
    for (std::span<const float> rest = block.values; !rest.empty();) {
        const auto count = std::min(rest.size(), static_cast<std::size_t>(piece - segment.samples % piece));
        segment.samples += static_cast<std::int64_t>(count);
        segment.end = block.end() - static_cast<double>(rest.size() - count) / block.rate;
        segment.measuredRate = block.rate;
        addBeats(segment.signals.push(rest.first(count)));
        rest = rest.subspan(count);

        const std::int64_t known = segment.signals.residual().last();
        if (FrameAnalyser::centreOf(segment.analyser.nextFrame()) + FrameAnalyser::reach > known) {
            continue;
        }
        observeNext(segment);
        if (m_mode == Mode::Live) {
            decideLive();
        } else if (segment.open.size() >= 3 * fileLookAhead) {
            commitFirst(2 * fileLookAhead, decided(segment));
        }
        segment.signals.keepFrom(FrameAnalyser::centreOf(segment.analyser.nextFrame()) - FrameAnalyser::reach);
    }
}

void StrideTracker::endSegment() {
    if (m_segment) {
        addBeats(m_segment->signals.finish());
        if (static_cast<double>(m_segment->samples) / rate >= shortestSegment) {
            while (m_segment->analyser.nextFrame() * FrameAnalyser::length < m_segment->signals.residual().last()) {
                observeNext(*m_segment);
            }
            m_segment->open.back().first.span.end = m_segment->end;
            commitFirst(m_segment->open.size(), decided(*m_segment));
        }
    }
    m_segment.reset();
    m_provisionalSeconds.clear();
}

void StrideTracker::addBeats(const std::vector<double>& beats) {
    for (std::size_t i = 0; const CancelledBeat& beat : m_segment->signals.latestBeats(beats.size())) {
        const Seconds time = m_found.tracking.beats.emplace_back(m_segment->timeOf(beats[i++]));
        m_found.tracking.outlines.emplace_back(time, beat.rises);
    }
}

void StrideTracker::observeNext(Reading& reading) const {
    const auto first = static_cast<double>(reading.analyser.nextFrame() * FrameAnalyser::length);
    const TimeSpan span{m_segment->timeOf(first), m_segment->timeOf(first + FrameAnalyser::length)};
    const FrameSpectra& frame = reading.analyser.next(m_segment->signals);
    SecondsOdds odds = m_models.strides().judge(frame, reading.states);
    // The network has seen few loose electrodes. It would carry a gait on through their hiss, and may take a slow and
    // uneven heart for one.
    float& unusable = odds.of[SecondsOdds::Unusable];
    unusable = frame.isSurelyEcg ? std::min(unusable, -1.0F) : unusable + (frame.isOnlyNoise ? 6.0F : 0.0F);
    const bool hasNoEcg = unusable > 0.0F;
    if (m_known && m_known->span.overlaps(span)) {
        addKnowledge(odds, *m_known);
    }
    reading.decoder.add(odds);
    reading.open.emplace_back(
        TrackedSecond{.span = span,
                      .heartBpm = frame.heartIsClear && !hasNoEcg ? std::optional(frame.heartBpm) : std::nullopt,
                      .picture = pictureOf(frame),
                      .beatsAreNoise = frame.beatsAreNoise},
        unusable);
}

std::vector<TrackedSecond> StrideTracker::decided(const Reading& reading) const {
    std::vector<TrackedSecond> seconds;
    seconds.reserve(reading.open.size());
    for (const Decision& decision : reading.decoder.decide()) {
        const auto& [observed, unusableOdds] = reading.open[seconds.size()];
        fillIn(seconds.emplace_back(observed), decision, unusableOdds, m_models.strides());
    }
    return seconds;
}

void StrideTracker::decideLive() {
    const std::size_t whole = m_segment->open.size();
    Reading ahead = *static_cast<const Reading*>(m_segment.get());
    while (FrameAnalyser::centreOf(ahead.analyser.nextFrame()) + leastReach <= m_segment->signals.residual().last()) {
        observeNext(ahead);
    }
    const std::vector<TrackedSecond> seconds = decided(ahead);
    std::size_t count = whole - std::min(whole, liveLookAhead);
    while (count > 0 && count + livePatience > whole && mayStillChange(seconds[count - 1])) {
        --count;
    }
    commitFirst(count, seconds);
}

void StrideTracker::commitFirst(std::size_t count, std::span<const TrackedSecond> seconds) {
    for (const TrackedSecond& second : seconds.first(count)) {
        m_found.add(second, m_segment->stepPhase);
    }
    m_provisionalSeconds.assign(seconds.begin() + static_cast<std::ptrdiff_t>(count), seconds.end());
    m_segment->open.erase(m_segment->open.begin(), m_segment->open.begin() + static_cast<std::ptrdiff_t>(count));
    m_segment->decoder.close(count);
}

/// Steps are the integral of twice the stride frequency.
void TrackerCount::add(const TrackedSecond& second, double& stepPhase) {
    tracking.seconds.push_back(second);
    if (second.state != GaitState::Unknown) {
        steps.addCounted(second.span);
    }
    const Hertz stepRate(2.0 * second.stride.count());
    for (stepPhase += second.span.length() * stepRate; stepPhase > 1.0;) {
        stepPhase -= 1.0;
        steps.times.push_back(second.span.end - stepPhase / stepRate);
    }
}

std::size_t StrideTracker::pendingSteps() const {
    if (m_provisionalSeconds.empty()) {
        return 0;
    }
    double strides = (m_segment->end - m_provisionalSeconds.back().span.end) * m_provisionalSeconds.back().stride;
    for (const TrackedSecond& second : m_provisionalSeconds) {
        strides += second.span.length() * second.stride;
    }
    return static_cast<std::size_t>(m_segment->stepPhase + 2.0 * strides);
}

TrackerCount countByTracker(const Signal& ecg, TimeSpan span, const std::stop_token& stop,
                            const std::optional<KnownGait>& known, const TrackerModels& models) {
    constexpr Seconds context{30.0};
    StrideTracker tracker(StrideTracker::Mode::File, models);
    if (known) {
        tracker.assume(*known);
    }
    condition(ecg, {span.start - context, span.end + context}, StrideTracker::rate, tracker, stop);
    const TrackerCount found = tracker.take();
    return {found.steps.within(span), found.tracking.within(span)};
}

} // namespace ecgait
