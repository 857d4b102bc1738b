// A foot lies still on the ground once in every stride, and what it does between two such moments is one swing. Only
// lengths of vectors are used, so the sensor may be turned any way.
#include "core/motion/activity/vectors.h"
#include "core/motion/legs/footfalls.h"
#include "core/signal/error.h"

#include <algorithm>
#include <deque>

namespace ecgait {
namespace {

/// Short enough for the foot-flat of a run.
constexpr Seconds stillnessWindow{0.07};
constexpr Seconds longestMovement{2.0};

/// Samples `first` up to, but without, `last`.
struct Stretch {
    std::size_t first = 0;
    std::size_t last = 0;

    [[nodiscard]] std::size_t size() const { return last - first; }
};

std::size_t samplesOrOne(Seconds time, Hertz rate) { return std::max<std::size_t>(1, samplesIn(time, rate)); }

/// The RMS distance, around each sample, from the nearest reading that a sensor at rest could give.
std::vector<float> unrestOf(const SampleBlock& block) {
    const std::size_t half = samplesOrOne(stillnessWindow / 2.0, block.rate);
    std::vector<float> unrest(block.size());
    Vector3 sum;
    double squares = 0.0;
    Stretch summed;
    for (std::size_t i = 0; i < unrest.size(); ++i) {
        for (; summed.last < std::min(unrest.size(), i + half + 1); ++summed.last) {
            const Vector3 sample = vectorAt(block, summed.last);
            sum = sum + sample;
            squares += sample.dot(sample);
        }
        for (; summed.first + half < i; ++summed.first) {
            const Vector3 sample = vectorAt(block, summed.first);
            sum = sum - sample;
            squares -= sample.dot(sample);
        }
        const double square = (squares - 2.0 * sum.length()) / static_cast<double>(summed.size()) + 1.0;
        unrest[i] = static_cast<float>(std::sqrt(std::max(square, 0.0)));
    }
    return unrest;
}

/// The least of each value and the `reach` before it.
std::vector<float> trailingMinima(std::span<const float> values, std::size_t reach) {
    std::vector<float> minima(values.size());
    std::deque<std::size_t> rising;
    for (std::size_t i = 0; i < values.size(); ++i) {
        while (!rising.empty() && values[rising.back()] >= values[i]) {
            rising.pop_back();
        }
        rising.push_back(i);
        if (rising.front() + reach < i) {
            rising.pop_front();
        }
        minima[i] = values[rising.front()];
    }
    return minima;
}

/// A runner's foot is never quite still, so stillness is judged against the stillest moment of the second before or
/// the second after. The less still of the two counts, or the first strides after a rest would be lost.
std::vector<Stretch> stillStretches(const SampleBlock& block) {
    constexpr float noiseInG = 0.05F;
    constexpr float timesTheStillest = 2.5F;
    constexpr float neverStillInG = 0.9F; // a sensor that has fallen silent is 1 g away from rest
    const std::vector<float> unrest = unrestOf(block);
    const std::size_t reach = samplesIn(Seconds(1.0), block.rate);
    const std::vector<float> minima = trailingMinima(unrest, reach);
    std::vector<Stretch> stretches;
    for (std::size_t i = 0; i < unrest.size(); ++i) {
        const float stillest = std::max(minima[i], minima[std::min(i + reach, unrest.size() - 1)]);
        if (unrest[i] < std::min(noiseInG + timesTheStillest * stillest, neverStillInG)) {
            if (stretches.empty() || stretches.back().last < i) {
                stretches.push_back({i, i});
            }
            stretches.back().last = i + 1;
        }
    }
    return stretches;
}

/// In the middle of a slow swing the foot coasts, and seems still for a moment between two far longer rests.
std::vector<Stretch> footFlats(const SampleBlock& block) {
    const std::vector<Stretch> still = stillStretches(block);
    const std::size_t reach = samplesIn(Seconds(0.8), block.rate);
    std::vector<Stretch> flats;
    for (std::size_t i = 0; i < still.size(); ++i) {
        const std::size_t farLonger = std::max(3 * still[i].size(), samplesIn(Seconds(0.2), block.rate));
        bool before = false;
        for (std::size_t j = i; j > 0 && still[j - 1].last + reach > still[i].first; --j) {
            before = before || still[j - 1].size() >= farLonger;
        }
        bool after = false;
        for (std::size_t j = i + 1; j < still.size() && still[j].first < still[i].last + reach; ++j) {
            after = after || still[j].size() >= farLonger;
        }
        if (!before || !after || still[i].size() >= samplesIn(Seconds(0.15), block.rate)) {
            flats.push_back(still[i]);
        }
    }
    return flats;
}

/// The length of the second difference at each sample, which ignores the smooth part of a swing.
std::vector<double> joltsIn(const SampleBlock& block, Stretch stretch, Seconds step) {
    const std::size_t lag = samplesOrOne(step, block.rate);
    std::vector<double> jolts;
    for (std::size_t i = stretch.first; i < stretch.last; ++i) {
        const Vector3 before = vectorAt(block, i - std::min(i, lag));
        const Vector3 after = vectorAt(block, std::min(i + lag, block.size() - 1));
        jolts.push_back((before + after - vectorAt(block, i) * 2.0).length());
    }
    return jolts;
}

/// Where the sharpest jolt in the second half of a movement sets in. The result lies between samples.
std::optional<double> impactIn(const SampleBlock& block, Stretch movement) {
    constexpr double faintestImpactInG = 0.2;
    constexpr double onsetShare = 0.3;
    const Stretch secondHalf{movement.first + movement.size() / 2, movement.last};
    const std::vector<double> jolts = joltsIn(block, secondHalf, Seconds(0.01));
    const auto peak = std::ranges::max_element(jolts);
    if (*peak < faintestImpactInG) {
        return std::nullopt;
    }
    const auto reach = static_cast<std::ptrdiff_t>(samplesIn(Seconds(0.08), block.rate));
    const auto onset = std::find_if(peak - std::min(reach, peak - jolts.begin()), peak,
                                    [peak](double jolt) { return jolt >= onsetShare * *peak; });
    const bool crosses = onset != jolts.begin() && onset[-1] < onsetShare * *peak;
    const double offset = crosses ? 0.5 - (*onset - onsetShare * *peak) / (*onset - onset[-1]) : 0.0;
    return static_cast<double>(secondHalf.first) + static_cast<double>(onset - jolts.begin()) + offset;
}

/// The push ends at once when the toes leave the ground: that is the fastest change beside the sharpest jolt before the
/// middle of the swing. The result lies between samples.
double toeOffIn(const SampleBlock& block, Stretch untilContact) {
    const Stretch early{untilContact.first, untilContact.first + 2 * untilContact.size() / 3};
    const std::vector<double> jolts = joltsIn(block, early, Seconds(0.02));
    const auto jolt = static_cast<std::size_t>(std::ranges::max_element(jolts) - jolts.begin());
    const std::size_t lag = samplesOrOne(Seconds(0.025), block.rate);
    std::size_t best = early.first + jolt - std::min(jolt, 2 * lag);
    double fastest = 0.0;
    for (std::size_t i = best; i <= early.first + jolt && i + lag < block.size(); ++i) {
        if (const double change = (vectorAt(block, i + lag) - vectorAt(block, i)).length(); change > fastest) {
            fastest = change;
            best = i;
        }
    }
    return static_cast<double>(best) + static_cast<double>(lag) / 2.0;
}

/// Tilting the foot, as in tapping it, leaves the length of the vector at 1 g. Carrying it forward does not.
bool isCarried(const SampleBlock& block, Stretch swing) {
    constexpr double leastInG = 0.08;
    double sum = 0.0;
    for (std::size_t i = swing.first; i < swing.last; ++i) {
        sum += std::abs(vectorAt(block, i).length() - 1.0);
    }
    return sum >= leastInG * static_cast<double>(swing.size());
}

/// Whether the sole faces the same way in both. On a pedal, or in crossing the legs, it does not.
bool isLevel(const SampleBlock& block, Stretch before, Stretch after) {
    constexpr double mostDegrees = 45.0;
    const std::size_t reach = samplesIn(Seconds(0.2), block.rate);
    const auto gravityIn = [&block](std::size_t first, std::size_t last) {
        Vector3 sum;
        for (std::size_t i = first; i < last; ++i) {
            sum = sum + vectorAt(block, i);
        }
        return sum;
    };
    return degreesBetween(gravityIn(before.last - std::min(reach, before.size()), before.last),
                          gravityIn(after.first, after.first + std::min(reach, after.size()))) <= mostDegrees;
}

std::optional<Footfall> swingBetween(const SampleBlock& block, Stretch before, Stretch after) {
    const Stretch movement{before.last, after.first};
    if (movement.size() < samplesIn(Seconds(0.25), block.rate) || !isLevel(block, before, after)) {
        return std::nullopt;
    }
    const std::optional<double> contact = impactIn(block, movement);
    if (!contact) {
        return std::nullopt;
    }
    const auto landed = static_cast<std::size_t>(std::lround(*contact));
    const double toeOff = toeOffIn(block, {movement.first, landed});
    const Footfall swing{block.timeOf(toeOff), block.timeOf(*contact)};
    const Seconds length = swing.contact - swing.toeOff;
    const bool isSwing = shortestSwing <= length && length <= longestSwing &&
                         isCarried(block, {static_cast<std::size_t>(toeOff), landed});
    return isSwing ? std::optional(swing) : std::nullopt;
}

} // namespace

Footfalls swingsInAcceleration(const Signal& acceleration, const std::stop_token& stop) {
    Footfalls foot;
    for (const SampleBlock& block : acceleration) {
        throwIfStopped(stop);
        const std::vector<Stretch> flats = block.rate < lowestFootRate ? std::vector<Stretch>() : footFlats(block);
        for (std::size_t i = 0; i < flats.size(); ++i) {
            const TimeSpan flat{block.timeOf(static_cast<double>(flats[i].first)),
                                block.timeOf(static_cast<double>(flats[i].last))};
            if (i == 0 || flat.start - foot.watched.back().end > longestMovement) {
                foot.watched.push_back(flat);
                continue;
            }
            foot.watched.back().end = flat.end;
            if (const std::optional<Footfall> swing = swingBetween(block, flats[i - 1], flats[i])) {
                foot.steps.push_back(*swing);
            }
        }
    }
    return foot;
}

} // namespace ecgait
