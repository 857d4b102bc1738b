#pragma once

#include "core/counting/tracker/line_spectrum.h"

namespace ecgait {

/// Finds the lines whose phase advances by the same angle time after time, as a pump's or a radio's does. A gait's
/// phase wanders, and the more so the higher the harmonic.
class SteadyLines {
public:
    /// Each call brings the transform of a window that starts one second after the last.
    void add(std::span<const std::complex<float>> transform, const Bins& lines);
    /// About 0 for noise.
    [[nodiscard]] const Bins& steadiness() const { return m_steadiness; }

private:
    struct Phasors {
        Bins real{};
        Bins imaginary{};
    };

    std::array<Phasors, 8> m_earlier{};
    std::size_t m_count = 0;
    Phasors m_advance;
    Bins m_steadiness{};
};

} // namespace ecgait
