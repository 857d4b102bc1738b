#include "core/counting/reference_counter.h"

#include "core/signal/statistics.h"

namespace ecgait {
namespace {

constexpr Hertz filterRate{50.0};
constexpr std::size_t thinning = 4;
static_assert(ReferenceCounter::rate / filterRate == thinning);

// The published band, 0.5 to 2 Hz, passes only a quarter of a step at 175 a minute.
constexpr Hertz bandLow{0.7};
constexpr Hertz bandHigh{3.2};
constexpr std::size_t bandTaps = 31;
constexpr std::size_t smoothing = 8;

constexpr double lowestPeakInG = 0.02;
constexpr Seconds shortestStep{0.22};
constexpr Seconds longestStep{1.25};
/// A peak under this share of those before it is a wobble between steps, or after the last.
constexpr double leastShareOfUsual = 0.25;

/// Fidgeting makes weak peaks too, so a slow walk must keep a steadier rhythm for longer to count.
struct Demand {
    double largestChangeOfPace;
    int credit; ///< towards `walkCredit`
};
constexpr double firmPeakInG = 0.1;
constexpr int walkCredit = 60;
constexpr Demand ofFirmPeak{1.4, walkCredit / 5};
constexpr Demand ofWeakPeak{1.25, walkCredit / 12};
constexpr double largestChangeOfSameFoot = 1.15;
/// From the usual step, which this one has already moved, once a walk is under way. A turn slows it.
constexpr double largestChangeInWalk = 1.25;

double changeBetween(Seconds first, Seconds second) { return std::max(first / second, second / first); }

/// A step lifts the trunk by millimetres at least, which takes more acceleration the quicker it is. Pedalling and
/// vehicles shake it as regularly, but by less.
bool liftsTrunk(double height, Seconds interval) {
    constexpr double softestWalkInG = 0.03;
    constexpr Seconds softestWalksStep{0.5};
    return height > softestWalkInG * std::pow(std::max(1.0, softestWalksStep / interval), 2.0);
}

} // namespace

bool RhythmGate::keepsRhythm(Seconds interval, double height) const {
    const bool isFirm = height > firmPeakInG;
    if (!isFirm && !liftsTrunk(m_usualHeight, m_usualInterval)) {
        return false;
    }
    if (m_credit == walkCredit && (isFirm || changeBetween(interval, m_usualInterval) <= largestChangeInWalk)) {
        return true;
    }
    // A limp, or a sensor on one hip, makes long and short steps take turns.
    if (m_sameFootInterval && changeBetween(interval, *m_sameFootInterval) <= largestChangeOfSameFoot) {
        return true;
    }
    return changeBetween(interval, m_lastInterval.value_or(interval)) <=
           (isFirm ? ofFirmPeak : ofWeakPeak).largestChangeOfPace;
}

void RhythmGate::addPeak(Seconds time, double height, std::vector<Seconds>& steps) {
    const Seconds interval = m_lastPeak ? time - *m_lastPeak : 2.0 * longestStep;
    const Demand demand = height > firmPeakInG ? ofFirmPeak : ofWeakPeak;
    if (interval > longestStep) {
        *this = {};
        m_usualHeight = height;
    } else if (interval < shortestStep || height < leastShareOfUsual * m_usualHeight) {
        return;
    } else {
        m_usualHeight += 0.3 * (height - m_usualHeight);
        m_usualInterval += (m_lastInterval ? 0.3 : 1.0) * (interval - m_usualInterval);
        if (!keepsRhythm(interval, height)) {
            m_waiting.erase(m_waiting.begin(), m_waiting.end() - (m_waiting.empty() ? 0 : 1));
            m_credit = 0;
        }
        m_sameFootInterval = std::exchange(m_lastInterval, interval);
    }
    m_lastPeak = time;
    m_waiting.push_back(time);
    m_credit = std::min(walkCredit, m_credit + demand.credit);
    if (m_credit == walkCredit) {
        steps.insert(steps.end(), m_waiting.begin(), m_waiting.end());
        m_waiting.clear();
    }
}

Seconds RhythmGate::settledUntil(Seconds now) const {
    return !m_waiting.empty() && now - m_waiting.back() <= longestStep ? m_waiting.front() : now;
}

ReferenceCounter::ReferenceCounter()
    : m_filter(chained(bandPassTaps(bandTaps, bandLow, bandHigh, filterRate), movingAverageTaps(smoothing))) {}

void ReferenceCounter::extendSegment(const SampleBlock& block) {
    m_run = TimeSpan{m_run ? m_run->start : block.start, block.end()};
    for (std::size_t i = 0; i < block.size(); ++i) {
        m_sum += block.values[i];
        if (++m_summed == thinning) {
            addSample(std::exchange(m_sum, 0.0) / thinning, block.timeOf(static_cast<double>(i)) - delay());
            m_summed = 0;
        }
    }
    const Seconds filtered = (m_swingHeight > 0.0 ? m_swingTime : block.end() - delay()) - filterRate.period();
    m_found.addCounted({m_run->start, m_gate.settledUntil(filtered)});
}

void ReferenceCounter::endSegment() {
    if (!m_run) {
        return;
    }
    const TimeSpan run = *m_run;
    // The filter still holds the last steps.
    for (std::size_t i = 0; i <= bandTaps + smoothing; ++i) {
        addSample(m_lastSample, run.end + static_cast<double>(i) / filterRate - delay());
    }
    m_found.addCounted(run);
    m_filter.reset();
    m_gate = {};
    m_swingHeight = 0.0;
    m_sum = 0.0;
    m_summed = 0;
    m_run.reset();
}

Seconds ReferenceCounter::delay() const { return m_filter.delay() / filterRate + (thinning - 1) / 2.0 / rate; }

/// One peak for each swing above the mean: in a slow walk the harmonics add lesser maxima.
void ReferenceCounter::addSample(double magnitude, Seconds time) {
    m_lastSample = magnitude;
    const double filtered = m_filter(magnitude);
    const auto [last, beforeLast] = std::exchange(m_latest, {filtered, m_latest[0]});
    if (m_swingHeight > 0.0 && last == m_swingHeight && filtered <= last) {
        // Between samples: rounding to them would vary the step time as much as a treadmill walk does.
        m_swingTime += vertexOffset(beforeLast, last, filtered) / filterRate;
    }
    if (filtered > m_swingHeight) {
        m_swingHeight = filtered;
        m_swingTime = time;
    } else if (filtered <= 0.0) {
        if (m_swingHeight > lowestPeakInG && m_run && m_run->contains(m_swingTime)) {
            m_gate.addPeak(m_swingTime, m_swingHeight, m_found.times);
        }
        m_swingHeight = 0.0;
    }
}

StepCount countReference(const Signal& acceleration, TimeSpan span, const std::stop_token& stop) {
    // The gate needs to see a walk that began before the span, or goes on after it.
    constexpr Seconds context{10.0};
    ReferenceCounter counter;
    condition(acceleration, {span.start - context, span.end + context}, ReferenceCounter::rate, counter, stop);
    return counter.take().within(span);
}

} // namespace ecgait
