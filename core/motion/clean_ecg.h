#pragma once
#include "core/signal/sample_block.h"

#include <functional>
#include <optional>
#include <stop_token>

namespace ecgait {

struct CleanSettings {
    static constexpr Hertz lowestHighPass{0.05};
    static constexpr Hertz highestHighPass{5.0};
    static constexpr Hertz lowestLowPass{10.0};
    static constexpr Hertz highestLowPass{500.0};

    bool removeBaseline = true;
    bool denoise = true;
    std::optional<Hertz> highPass;
    std::optional<Hertz> lowPass;
    std::optional<Hertz> mains;

    bool operator==(const CleanSettings&) const = default;
};

/// The depth at which the wavelet approximation ends nearest to 0.5 Hz.
[[nodiscard]] std::size_t baselineLevels(Hertz rate);

/// Cleans the ECG in `span` after Lu, at its own rate, and hands it over piece by piece. A sample's value does not
/// depend on the span. Throws `Error` if the rate is too low for a filter.
void cleanEcg(const Signal& ecg, TimeSpan span, const CleanSettings& settings,
              const std::function<void(const SampleBlock& raw, const SampleBlock& clean)>& use,
              const std::stop_token& stop = {});

struct CleanedEcg {
    Signal clean;
    Signal removed; ///< raw less clean
};

[[nodiscard]] CleanedEcg cleaned(const Signal& ecg, TimeSpan span, const CleanSettings& settings,
                                 const std::stop_token& stop = {});

} // namespace ecgait
