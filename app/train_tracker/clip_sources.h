#pragma once

#include "app/train_tracker/corpus.h"
#include "app/train_tracker/dice.h"

#include <array>

namespace ecgait::training {

/// A run of seconds of one recording.
struct Stretch {
    const Example* example = nullptr;
    std::size_t first = 0;
    std::size_t seconds = 0;
};

/// Draws stretches of the corpus, so that a device counts by the root of its number of people and not by its hours.
class ClipSources {
public:
    enum class Kind : std::uint8_t {
        Gait,
        Still,
        Moving,   ///< without steps: the arms, or a bicycle
        Changing, ///< around a start or a stop
    };

    explicit ClipSources(const std::vector<Example>& corpus);

    [[nodiscard]] const Stretch& draw(Kind kind, Dice& dice) const;

private:
    struct Pool {
        std::vector<Stretch> stretches;
        std::vector<double> cumulativeWeights;
    };

    void collect(const Example& example);

    std::array<Pool, 4> m_pools;
};

} // namespace ecgait::training
