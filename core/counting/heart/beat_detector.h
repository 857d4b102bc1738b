#pragma once

#include "core/counting/heart/beat_search.h"

namespace ecgait {

/// Finds the R peaks of one unbroken ECG at `beatRate`, whatever its gain and polarity. After the first five seconds, a
/// beat is final within two, and the result does not depend on how the signal is cut into blocks.
class BeatDetector {
public:
    /// Both return the new beats, in samples from the first.
    [[nodiscard]] std::vector<double> push(std::span<const float> ecg) { return m_search.push(ecg); }
    [[nodiscard]] std::vector<double> finish() { return m_search.finish(); }
    /// No beat will be added before this sample.
    [[nodiscard]] std::int64_t settledUntil() const { return m_search.settledUntil(); }

private:
    [[nodiscard]] static float judge(const QrsPeak& peak, const QrsFeatures& features);

    BeatSearch m_search{judge};
};

} // namespace ecgait
