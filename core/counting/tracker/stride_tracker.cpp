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
PerStride withKnowledge(PerStride scores, const KnownGait& known) {
    constexpr float certainty = 30.0F;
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
    return scores;
}

} // namespace

struct StrideTracker::Segment {
    GaitSignals signals;
    FrameAnalyser analyser;
    StrideDecoder decoder;
    std::int64_t samples = 0;
    Seconds end{};
    Hertz measuredRate;
    std::vector<TrackedSecond> open; // observed, and not decided yet
    std::vector<Decision> decisions; // the latest on those
    double stepPhase = TrackerCount::firstStepPhase;

    /// Counts back from the newest sample, so that a drifting clock adds up to no error.
    [[nodiscard]] Seconds timeOf(double sample) const {
        return end - (static_cast<double>(samples) - sample) / measuredRate;
    }
};

StrideTracker::StrideTracker(Mode mode) : StrideTracker(mode, StrideModel::trained()) {}

StrideTracker::StrideTracker(Mode mode, const StrideModel& model) : m_mode(mode), m_model(&model) {}

StrideTracker::~StrideTracker() = default;

void StrideTracker::extendSegment(const SampleBlock& block) {
    if (!m_segment) {
        m_segment = std::make_unique<Segment>();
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
        observeNext();
        if (m_mode == Mode::Live) {
            decideLive();
        } else if (segment.open.size() >= 3 * fileLookAhead) {
            commitFirst(2 * fileLookAhead, decided());
        }
        segment.signals.keepFrom(FrameAnalyser::centreOf(segment.analyser.nextFrame()) - FrameAnalyser::reach);
    }
}

void StrideTracker::endSegment() {
    if (m_segment) {
        addBeats(m_segment->signals.finish());
        if (static_cast<double>(m_segment->samples) / rate >= shortestSegment) {
            while (m_segment->analyser.nextFrame() * FrameAnalyser::length < m_segment->signals.residual().last()) {
                observeNext();
            }
            m_segment->open.back().span.end = m_segment->end;
            commitFirst(m_segment->open.size(), decided());
        }
    }
    m_segment.reset();
    m_provisionalSeconds.clear();
}

void StrideTracker::addBeats(const std::vector<double>& beats) {
    for (const double beat : beats) {
        m_found.tracking.beats.push_back(m_segment->timeOf(beat));
    }
}

void StrideTracker::observeNext() {
    const std::int64_t number = m_segment->analyser.nextFrame();
    observe(number, m_segment->analyser.next(m_segment->signals));
}

void StrideTracker::observe(std::int64_t number, const FrameSpectra& frame) {
    const auto startOf = [this](std::int64_t which) {
        return m_segment->timeOf(static_cast<double>(which * FrameAnalyser::length));
    };
    m_segment->open.push_back({.span = {startOf(number), startOf(number + 1)},
                               .heartBpm = frame.heartIsClear ? std::optional(frame.heartBpm) : std::nullopt,
                               .picture = pictureOf(frame),
                               .beatsAreNoise = frame.beatsAreNoise});
    const PerStride scores = m_model->networks.score(featuresOf(frame));
    const bool isKnown = m_known && m_known->span.overlaps(m_segment->open.back().span);
    m_segment->decoder.add(frame, isKnown ? withKnowledge(scores, *m_known) : scores);
}

std::vector<TrackedSecond> StrideTracker::decided() {
    const std::vector<Decision>& decisions = m_segment->decisions = m_segment->decoder.decide();
    std::vector<TrackedSecond> seconds = m_segment->open;
    for (std::size_t i = 0; i < seconds.size(); ++i) {
        TrackedSecond& second = seconds[i];
        const bool isGait = decisions[i].isGait();
        if (isGait || second.heartBpm) {
            second.state = isGait ? GaitState::Gait : GaitState::Rest;
            second.stride = decisions[i].stride;
            second.confidence = m_model->confidence.confidence(isGait, decisions[i].evidence);
        }
    }
    return seconds;
}

void StrideTracker::decideLive() {
    Segment& segment = *m_segment;
    const std::size_t whole = segment.open.size();
    for (std::int64_t frame = segment.analyser.nextFrame();
         FrameAnalyser::centreOf(frame) + leastReach <= segment.signals.residual().last(); ++frame) {
        observe(frame, segment.analyser.preview(segment.signals, frame));
    }
    const std::vector<TrackedSecond> seconds = decided();
    segment.decoder.withdraw(seconds.size() - whole);
    segment.open.resize(whole);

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
    m_segment->decoder.close(std::span(m_segment->decisions).first(count));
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
                            const std::optional<KnownGait>& known) {
    constexpr Seconds context{30.0};
    StrideTracker tracker(StrideTracker::Mode::File);
    if (known) {
        tracker.assume(*known);
    }
    condition(ecg, {span.start - context, span.end + context}, StrideTracker::rate, tracker, stop);
    const TrackerCount found = tracker.take();
    return {found.steps.within(span), found.tracking.within(span)};
}

} // namespace ecgait
