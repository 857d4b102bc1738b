#pragma once

#include "core/counting/heart/rhythm_chooser.h"

namespace ecgait {

/// Finds the R peaks of one unbroken ECG at `beatRate`, whatever its gain and polarity. After the first five seconds, a
/// beat is final within two, and the result does not depend on how the signal is cut into blocks.
class BeatDetector {
public:
    /// Both return the new beats, in samples from the first.
    [[nodiscard]] std::vector<double> push(std::span<const float> ecg);
    [[nodiscard]] std::vector<double> finish();
    /// No beat will be added before this sample.
    [[nodiscard]] std::int64_t settledUntil() const { return m_settled; }

private:
    void advance(std::int64_t until, bool ended, std::vector<double>& beats);

    History<float> m_ecg;
    std::optional<float> m_offset; // converter counts would cost the filters their precision
    std::int64_t m_done = 0;
    std::int64_t m_settled = 0;
    QrsCandidateFinder m_finder;
    RhythmChooser m_chooser;
};

} // namespace ecgait
