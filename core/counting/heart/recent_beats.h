#pragma once

#include "core/counting/heart/qrs_bands.h"

namespace ecgait {

/// The waves around an R peak, apart from their size.
struct QrsShape {
    using Wave = std::array<float, 32>;

    QrsShape(const QrsBands& bands, std::int64_t peak);

    std::array<Wave, QrsBands::count> waves{}; ///< each of length 1
    std::array<float, QrsBands::count> energies{};
};

/// What the last clear beats looked like.
class RecentBeats {
public:
    using PerBand = std::array<float, QrsBands::count>;

    void add(const QrsShape& beat);

    /// From 0 for no beats to 1 for as many as it keeps.
    [[nodiscard]] float fullness() const;
    /// From 0 to 1: how alike they are.
    [[nodiscard]] float agreement() const { return m_agreement; }
    [[nodiscard]] const PerBand& usualEnergies() const { return m_usualEnergies; }
    /// Their mean, of length 1.
    [[nodiscard]] const QrsShape::Wave& usualWave(std::size_t band) const { return m_usualWaves[band]; }
    /// The one most like `shape`, which may be an ectopic beat of the same kind. There must be one.
    [[nodiscard]] const QrsShape& nearestTo(const QrsShape& shape) const;

private:
    boost::circular_buffer<QrsShape> m_beats{24};
    std::array<QrsShape::Wave, QrsBands::count> m_usualWaves{};
    PerBand m_usualEnergies{};
    float m_agreement = 0.0F;
};

/// The mean of the bands' correlations.
[[nodiscard]] float likenessOf(const QrsShape& first, const QrsShape& second);

} // namespace ecgait
