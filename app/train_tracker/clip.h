#pragma once

#include <cstddef>
#include <vector>

namespace ecgait::training {

constexpr std::size_t perSecond = 200;

/// What a second may have been. The default allows everything, and so teaches nothing.
struct Label {
    bool mayRest = true;
    double slowest = 0.0; ///< steps a minute
    double fastest = 1000.0;

    [[nodiscard]] static Label rest() { return {true, 0.0, 0.0}; }
    [[nodiscard]] static Label gait(double cadence, double tolerance) {
        return {false, cadence * (1.0 - tolerance), cadence * (1.0 + tolerance)};
    }
    [[nodiscard]] bool isRest() const { return fastest == 0.0; }
    [[nodiscard]] bool isGait() const { return !mayRest; }
    [[nodiscard]] double cadence() const { return (slowest + fastest) / 2.0; }
};

using Samples = std::vector<float>;

/// A signal at 200 Hz with a label for each second.
struct Clip {
    Samples ecg;
    std::vector<Label> labels;
};

/// The whole seconds from `first` on, as far as there are any.
template <typename T>
[[nodiscard]] std::vector<T> secondsOf(const std::vector<T>& values, std::size_t rate, std::size_t first,
                                       std::size_t seconds) {
    const auto at = [&](std::size_t second) {
        return values.begin() + static_cast<std::ptrdiff_t>(std::min(second, values.size() / rate) * rate);
    };
    return {at(first), at(first + seconds)};
}

[[nodiscard]] inline Clip sliceOf(const Clip& clip, std::size_t first, std::size_t seconds) {
    return {secondsOf(clip.ecg, perSecond, first, seconds), secondsOf(clip.labels, 1, first, seconds)};
}

} // namespace ecgait::training
