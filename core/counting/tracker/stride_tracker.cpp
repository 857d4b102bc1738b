#include "core/counting/tracker/stride_tracker.h"

namespace ecgait {
namespace {

constexpr std::int64_t frameLength = 50; // one second at `gaitRate`
constexpr std::size_t liveLookAhead = 1; // in whole frames; some cut-off ones follow them
constexpr std::size_t fileLookAhead = 60;
/// Live, a frame with this much signal after its centre is already worth a look.
constexpr std::int64_t leastReach = 75;

std::int64_t centreOf(std::int64_t frame) { return frame * frameLength + frameLength / 2; }

/// A jog whose artefact is one strong line at the stride looks just like a stroll with that line at the step. The
/// recordings hold no such jog to learn from, but a stroll hardly ever makes the heart race.
PerStride withoutStrolls(PerStride scores, const StrideFrame& frame) {
    constexpr double strength = 1.5;
    const double racing = frame.heartIsClear ? std::clamp((frame.heartBpm - 98.0) / 15.0, 0.0, 1.0) : 0.0;
    for (std::size_t i = 0; i < strideCount && racing > 0.0; ++i) {
        const double slowness = std::clamp((95.0 - stepsPerMinute(strideAt(static_cast<double>(i)))) / 15.0, 0.0, 1.0);
        scores[i] -= static_cast<float>(strength * racing * slowness);
    }
    return scores;
}

/// After a run the T wave moves faster than the usual beat is learnt, and what is left of it looks like one step to
/// each beat. A heart this slow is hardly ever a walker's, and in step with their feet as well.
PerStride withoutRestingHeart(PerStride scores, const StrideFrame& frame) {
    constexpr double strength = 1.5;
    const double resting = frame.heartIsClear ? std::clamp((82.0 - frame.heartBpm) / 8.0, 0.0, 1.0) : 0.0;
    for (std::size_t i = 0; i < strideCount && resting > 0.0; ++i) {
        const double mismatch = std::abs(stepsPerMinute(strideAt(static_cast<double>(i))) / frame.heartBpm - 1.0);
        scores[i] -= static_cast<float>(strength * resting * std::clamp((0.08 - mismatch) / 0.04, 0.0, 1.0));
    }
    return scores;
}

} // namespace

struct StrideTracker::Run {
    GaitSignals signals;
    std::int64_t samples = 0;
    Seconds end{};
    Hertz measuredRate;
    std::int64_t nextFrame = 0;
    std::vector<TrackedSecond> open; // observed, and not decided yet
    std::vector<StrideStates> likelihoods;
    StrideStates prior = StrideStates::unknown();
    double stepPhase = 0.5;

    /// Counts back from the newest sample, so that a drifting clock adds up to no error.
    [[nodiscard]] Seconds timeOf(double sample) const {
        return end - (static_cast<double>(samples) - sample) / measuredRate;
    }
};

StrideTracker::StrideTracker(Mode mode, const StrideModel& model) : m_mode(mode), m_model(&model) {}

StrideTracker::~StrideTracker() = default;

void StrideTracker::extendSegment(const SampleBlock& block) {
    if (!m_run) {
        m_run = std::make_unique<Run>();
    }
    Run& run = *m_run;
    // In pieces that end on the same samples whatever the blocks are, so that those do not change the result.
    constexpr std::int64_t piece = 100;
    for (std::span<const float> rest = block.values; !rest.empty();) {
        const auto count = std::min(rest.size(), static_cast<std::size_t>(piece - run.samples % piece));
        run.samples += static_cast<std::int64_t>(count);
        run.end = block.end() - static_cast<double>(rest.size() - count) / block.rate;
        run.measuredRate = block.rate;
        addBeats(run.signals.push(rest.first(count)));
        rest = rest.subspan(count);

        const std::int64_t known = run.signals.rest().last();
        if (centreOf(run.nextFrame) + StrideFeatures::reach > known) {
            continue;
        }
        observe(run.nextFrame++);
        if (m_mode == Mode::Live) {
            const std::size_t whole = run.open.size();
            for (std::int64_t frame = run.nextFrame; centreOf(frame) + leastReach <= known; ++frame) {
                observe(frame);
            }
            const std::size_t cutOff = run.open.size() - whole;
            decide(whole - std::min(whole, liveLookAhead));
            run.open.resize(run.open.size() - cutOff);
            run.likelihoods.resize(run.open.size());
        } else if (run.open.size() >= 2 * fileLookAhead) {
            decide(fileLookAhead);
        }
        run.signals.keepFrom(centreOf(run.nextFrame) - StrideFeatures::reach);
    }
}

void StrideTracker::endSegment() {
    if (m_run) {
        addBeats(m_run->signals.finish());
        if (static_cast<double>(m_run->samples) / rate >= shortestSegment) {
            for (; m_run->nextFrame * frameLength < m_run->signals.rest().last(); ++m_run->nextFrame) {
                observe(m_run->nextFrame);
            }
            m_run->open.back().span.end = m_run->end;
            decide(m_run->open.size());
        }
    }
    m_run.reset();
    m_provisionalSeconds.clear();
}

void StrideTracker::addBeats(const std::vector<CancelledBeat>& beats) {
    for (const CancelledBeat& beat : beats) {
        m_found.tracking.beats.push_back(m_run->timeOf(beat.sample));
    }
}

void StrideTracker::observe(std::int64_t number) {
    const StrideFrame frame = m_features.frameAt(m_run->signals, centreOf(number));
    const auto startOf = [this](std::int64_t which) {
        return m_run->timeOf(static_cast<double>(which * frameLength) * (rate / gaitRate));
    };
    m_run->open.push_back({.span = {startOf(number), startOf(number + 1)},
                           .heartBpm = frame.heartIsClear ? std::optional(frame.heartBpm) : std::nullopt,
                           .picture = frame.picture});
    const PerStride learnt = m_model->score(m_model->activate(frame));
    m_run->likelihoods.push_back(StrideStates::likelihoods(withoutRestingHeart(withoutStrolls(learnt, frame), frame)));
}

void StrideTracker::decide(std::size_t count) {
    Run& run = *m_run;
    const std::vector<StrideStates> probabilities = smooth(run.prior, run.likelihoods);
    m_provisionalSeconds.clear();
    for (std::size_t i = 0; i < run.open.size(); ++i) {
        TrackedSecond second = run.open[i];
        const auto [stride, confidence] = estimate(probabilities[i]);
        if (stride > Hertz(0.0) || second.heartBpm) {
            second.state = stride > Hertz(0.0) ? GaitState::Gait : GaitState::Rest;
            second.stride = stride;
            second.confidence = confidence;
        }
        if (i < count) {
            commit(second);
            run.prior = predict(run.prior * run.likelihoods[i]);
        } else {
            m_provisionalSeconds.push_back(second);
        }
    }
    run.open.erase(run.open.begin(), run.open.begin() + static_cast<std::ptrdiff_t>(count));
    run.likelihoods.erase(run.likelihoods.begin(), run.likelihoods.begin() + static_cast<std::ptrdiff_t>(count));
}

/// Steps are the integral of twice the stride frequency.
void StrideTracker::commit(const TrackedSecond& second) {
    m_found.tracking.seconds.push_back(second);
    if (second.state != GaitState::Unknown) {
        m_found.steps.addCounted(second.span);
    }
    const Hertz stepRate(2.0 * second.stride.count());
    double& phase = m_run->stepPhase;
    for (phase += second.span.length() * stepRate; phase > 1.0;) {
        phase -= 1.0;
        m_found.steps.times.push_back(second.span.end - phase / stepRate);
    }
}

std::size_t StrideTracker::pendingSteps() const {
    if (m_provisionalSeconds.empty()) {
        return 0;
    }
    double strides = (m_run->end - m_provisionalSeconds.back().span.end) * m_provisionalSeconds.back().stride;
    for (const TrackedSecond& second : m_provisionalSeconds) {
        strides += second.span.length() * second.stride;
    }
    return static_cast<std::size_t>(m_run->stepPhase + 2.0 * strides);
}

TrackerCount countByTracker(const Signal& ecg, TimeSpan span, const std::stop_token& stop) {
    constexpr Seconds context{30.0};
    StrideTracker tracker(StrideTracker::Mode::File);
    condition(ecg, {span.start - context, span.end + context}, StrideTracker::rate, tracker, stop);
    const TrackerCount found = tracker.take();
    return {found.steps.within(span), found.tracking.within(span)};
}

} // namespace ecgait
