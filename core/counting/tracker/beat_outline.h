#pragma once

#include "core/signal/units.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace ecgait {

/// The ECG's rise in each 10 ms of the 160 ms around an R peak.
using QrsRises = std::array<float, 16>;

/// A beat's shape, packed because a day has a hundred thousand.
class BeatOutline {
public:
    BeatOutline(Seconds beat, const QrsRises& rises) : m_time(beat) {
        for (const float rise : rises) {
            m_step = std::max(m_step, std::abs(rise) / 127.0F);
        }
        std::ranges::transform(rises, m_steps.begin(),
                               [this](float rise) { return static_cast<std::int8_t>(std::lround(rise / m_step)); });
    }

    [[nodiscard]] Seconds time() const { return m_time; }
    [[nodiscard]] QrsRises rises() const {
        QrsRises values{};
        std::ranges::transform(m_steps, values.begin(), [this](float steps) { return steps * m_step; });
        return values;
    }

private:
    Seconds m_time;
    float m_step = 1e-30F;
    std::array<std::int8_t, std::tuple_size_v<QrsRises>> m_steps{};
};

} // namespace ecgait
