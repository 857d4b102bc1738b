#pragma once

#include "app/train_tracker/alterations.h"
#include "app/train_tracker/clip_sources.h"

#include <bitset>

namespace ecgait::training {

/// Makes one clip to learn from. Many put one person's artefact, or a modelled one, on another's heart, so that no
/// device's look says whether its wearer walks.
class ClipMixer {
public:
    ClipMixer(const ClipSources& sources, std::size_t seed) : m_sources(&sources), m_dice(seed) {}

    [[nodiscard]] Clip mix();
    /// Of the recordings that were used.
    [[nodiscard]] std::bitset<foldCount> folds() const { return m_folds; }

private:
    using Kind = ClipSources::Kind;

    /// A resting ECG with a QRS height of 1, and the size of what else is in it.
    struct Host {
        Clip clip;
        double noise = 0.0;
    };

    [[nodiscard]] Stretch pick(Kind kind, std::size_t seconds);
    void note(const Stretch& stretch);
    [[nodiscard]] double speedFor(const Clip& clip, double lowest, double highest);
    [[nodiscard]] Clip recorded(Kind kind);
    [[nodiscard]] Host host(const HeartCourse& course);
    [[nodiscard]] Clip artefact(Kind kind);
    [[nodiscard]] double bpmAt(double cadence);
    [[nodiscard]] Clip gaitOnHost(const Clip& gait);
    [[nodiscard]] Clip restOnHost(const Samples& movement, double fastestBpm, double largest);
    [[nodiscard]] Clip simulatorSession();
    [[nodiscard]] Clip anyClip();

    const ClipSources* m_sources;
    Dice m_dice;
    std::bitset<foldCount> m_folds;
    bool m_hasRadio = false;
};

} // namespace ecgait::training
