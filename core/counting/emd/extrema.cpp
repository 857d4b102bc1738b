#include "core/counting/emd/extrema.h"

namespace ecgait {

Extrema findExtrema(std::span<const double> signal) {
    Extrema extrema;
    bool wasRising = false;
    for (std::size_t i = 0; i + 1 < signal.size(); ++i) {
        const bool rising = signal[i + 1] == signal[i] ? wasRising : signal[i + 1] > signal[i];
        if (i > 0 && rising != wasRising) {
            (rising ? extrema.minima : extrema.maxima).push_back({static_cast<double>(i), signal[i]});
        }
        wasRising = rising;
    }
    return extrema;
}

} // namespace ecgait
