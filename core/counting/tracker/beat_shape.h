#pragma once

#include <array>
#include <cstdint>

namespace ecgait {

/// The slope of one beat at 200 Hz.
struct BeatWave {
    /// In samples around the R peak.
    static constexpr std::int64_t before = 50;
    static constexpr std::int64_t after = 110;
    static constexpr std::int64_t length = before + after;
    static constexpr std::int64_t qrsReach = 16;

    std::array<float, length> values{};

    /// The sum of the products over the QRS complex, with this wave read `shift` samples later.
    [[nodiscard]] float qrsProduct(const BeatWave& other, std::int64_t shift = 0) const;
    /// 1 for QRS complexes of the same shape and size, and about 0 for unrelated ones.
    [[nodiscard]] float similarity(const BeatWave& other, std::int64_t shift = 0) const;
    [[nodiscard]] float qrsHeight() const;
};

/// What a beat's shape depends on. A gait sets none of these, so a regression on them leaves the gait in the signal.
struct BeatConditions {
    float qrsSize = 1.0F;        ///< against the mean one; it follows breathing and posture
    float interval = 0.0F;       ///< the logarithm of the R-R interval before the beat
    float recentInterval = 0.0F; ///< the same over the last beats, which the T wave follows
};

/// One kind of beat, as a running linear regression of each of its samples on the conditions.
class BeatShape {
public:
    /// `trustInSize`, from 0 to 1, is how much of the QRS complex's deviation in size counts.
    [[nodiscard]] BeatWave expected(const BeatConditions& conditions, float trustInSize = 1.0F) const;
    /// Only the samples from `first` to `last` belong to the beat. One wild beat cannot move the shape far.
    void learn(const BeatWave& beat, const BeatConditions& conditions, std::size_t first, std::size_t last);

    [[nodiscard]] const BeatWave& mean() const { return m_mean; }
    /// How far each sample has lately been from what was expected.
    [[nodiscard]] const BeatWave& spread() const { return m_spread; }
    [[nodiscard]] float beats() const { return m_beats; }

private:
    static constexpr std::size_t conditionCount = 3;
    using Deviations = std::array<float, conditionCount>;

    [[nodiscard]] Deviations deviationsOf(const BeatConditions& conditions) const;

    BeatWave m_mean;
    BeatWave m_spread;
    float m_beats = 0.0F;
    Deviations m_meanConditions{};
    std::array<Deviations, conditionCount> m_conditionCovariance{};
    std::array<BeatWave, conditionCount> m_waveCovariance{};
};

} // namespace ecgait
