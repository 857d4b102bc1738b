#include "core/signal/filters/centred_filter.h"

#include "core/signal/wide_vectors.h"

namespace ecgait {
namespace {

/// Taps outside and samples inside, which compilers turn into vector code.
ECGAIT_WIDE_VECTORS void convolve(std::span<const float> padded, std::span<const double> taps, std::span<float> sums) {
    for (std::size_t tap = 0; tap < taps.size(); ++tap) {
        const auto weight = static_cast<float>(taps[tap]);
        for (std::size_t i = 0; i < sums.size(); ++i) {
            sums[i] += weight * padded[i + tap];
        }
    }
}

} // namespace

void filterCentred(const History<float>& input, std::span<const double> taps, std::int64_t until,
                   History<float>& output) {
    if (until <= output.last()) {
        return;
    }
    std::vector<float> sums(static_cast<std::size_t>(until - output.last()));
    std::vector<float> padded(sums.size() + taps.size() - 1);
    std::int64_t number = output.last() - reachOf(taps);
    for (float& sample : padded) {
        sample = input.nearest(number++);
    }
    convolve(padded, taps, sums);
    output.append(sums);
}

} // namespace ecgait
