#pragma once

#include "core/counting/tracker/stride_network.h"

#include <optional>

namespace ecgait {

struct Decision {
    Hertz stride; ///< the likeliest, even at rest
    bool isGait;
    double probability; ///< of rest, or of a stride within 7 % of that one
};

/// Finds the cadence's path through the seconds of one unbroken signal, with a hidden Markov chain. Its states are rest
/// and each stride frequency; the network says in each second how likely a start, a stop or a change of pace is.
class StrideDecoder {
public:
    void add(const SecondsOdds& odds);
    /// Decides on all open seconds, in the light of each other.
    [[nodiscard]] std::vector<Decision> decide() const;
    /// The oldest seconds are no longer open.
    void close(std::size_t count);

    struct States {
        PerStride strides{};
        float rest = 0.0F;
    };
    struct Second {
        States likelihood;
        float start; ///< these are probabilities, on the way into this second
        float stop;
        float change;
        float jump;
        States belief; ///< without hindsight
    };

private:
    std::vector<Second> m_open;
    std::optional<States> m_latest;
};

} // namespace ecgait
