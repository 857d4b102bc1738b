#pragma once
#include "core/counting/step_count.h"
#include "core/signal/sample_block.h"

#include <stop_token>
#include <utility>

namespace ecgait {

/// How an accelerometer moved for a few seconds, whatever its counter made of that.
struct Movement {
    TimeSpan span;
    bool isRhythmic = false; ///< steadily, and as strongly as a walk
    bool swings = false;     ///< it turns about as a hand does, and a trunk does not
    bool isTooSlow = false;  ///< it has so few samples that quick steps show as a slower rhythm

    /// Whether the counter's steps cannot be right.
    [[nodiscard]] bool contradicts(const StepCount& steps) const;
    /// The share of the time that lies between one step and the next.
    [[nodiscard]] double shareStepping(const StepCount& steps) const;
};

/// Judges three axes in windows that start at multiples of their length. One with a gap is passed over.
class MovementWatch {
public:
    static constexpr Seconds window{6.0};

    void push(const SampleBlock& acceleration);
    /// The windows that have ended since the last call.
    [[nodiscard]] std::vector<Movement> take() { return std::exchange(m_found, {}); }

private:
    struct Bin {
        std::array<float, 3> sum{};
        float count = 0.0F;
    };
    static constexpr Hertz binRate{25.0};

    void judge();

    std::array<Bin, 150> m_bins{};
    std::int64_t m_window = 0;
    std::array<float, 3> m_latest{};
    std::size_t m_changes = 0; ///< in this window; a table may repeat a slow sensor's sample in many rows
    std::vector<Movement> m_found;
};

[[nodiscard]] std::vector<Movement> watchMovement(const Signal& acceleration, const std::stop_token& stop = {});

} // namespace ecgait
