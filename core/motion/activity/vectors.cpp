#include "core/motion/activity/vectors.h"

#include "core/signal/conditioner.h"

#include <algorithm>

namespace ecgait {

std::vector<Averaged> averaged(const Signal& acceleration, TimeSpan span, Hertz rate) {
    std::vector<Averaged> stretches;
    std::size_t firstBin = 0;
    double summed = 0.0; // samples in the newest bin
    Seconds due{};
    for (auto segment = std::ranges::upper_bound(acceleration, span.start, {}, &SampleBlock::end);
         segment != acceleration.end() && segment->start < span.end; ++segment) {
        for (std::size_t i = segment->indexAt(span.start), last = segment->indexAt(span.end); i < last; ++i) {
            const Seconds time = segment->timeOf(static_cast<double>(i));
            const auto bin = static_cast<std::size_t>(std::max(0.0, (time - span.start) * rate + 1e-5));
            if (stretches.empty() || time - due > Conditioner::longestBridge) {
                stretches.push_back({span.start + static_cast<double>(bin) / rate, rate, {{}}, {0.0F}});
                firstBin = bin;
                summed = 0.0;
            }
            due = time + segment->rate.period();
            Averaged& stretch = stretches.back();
            while (firstBin + stretch.vectors.size() <= bin) {
                stretch.vectors.push_back(stretch.vectors.back());
                stretch.magnitudes.push_back(stretch.magnitudes.back());
                summed = 0.0;
            }
            const Vector3 sample{segment->values[3 * i], segment->values[3 * i + 1], segment->values[3 * i + 2]};
            const double share = 1.0 / ++summed;
            stretch.vectors.back() = stretch.vectors.back() * (1.0 - share) + sample * share;
            stretch.magnitudes.back() =
                static_cast<float>(stretch.magnitudes.back() * (1.0 - share) + sample.length() * share);
        }
    }
    return stretches;
}

Averaged longestAveraged(const Signal& acceleration, TimeSpan span, Hertz rate) {
    std::vector<Averaged> stretches = averaged(acceleration, span, rate);
    const auto longest = std::ranges::max_element(stretches, {}, &Averaged::length);
    return longest == stretches.end() ? Averaged{span.start, rate, {}, {}} : std::move(*longest);
}

} // namespace ecgait
