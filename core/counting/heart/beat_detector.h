#pragma once

#include "core/counting/heart/beat_aligner.h"
#include "core/counting/heart/qrs_features.h"
#include "core/counting/heart/rhythm_chooser.h"
#include "core/counting/models/tracker_models.h"

#include <functional>

namespace ecgait {

/// Gives the logarithm of the odds that a peak is a beat.
using QrsJudge = std::function<float(const QrsPeak&, const QrsFeatures&)>;

/// Finds the R peaks of one unbroken ECG at `beatRate`, whatever its gain and polarity. After the first five seconds, a
/// beat is final within two, and the result does not depend on how the signal is cut into blocks.
class BeatDetector {
public:
    explicit BeatDetector(const TrackerModels& models = {});
    /// Training brings a judge of its own.
    explicit BeatDetector(QrsJudge judge) : m_judge(std::move(judge)) {}

    /// Both return the new beats, in samples from the first.
    [[nodiscard]] std::vector<double> push(std::span<const float> ecg);
    [[nodiscard]] std::vector<double> finish();
    /// No beat will be added before this sample.
    [[nodiscard]] std::int64_t settledUntil() const { return m_settled; }

private:
    void advance(std::int64_t until, bool ended, std::vector<double>& beats);
    [[nodiscard]] QrsCandidate judged(const QrsPeak& peak) const;
    void rememberIfAbove(double evidence, const QrsCandidate& beat);

    QrsJudge m_judge;
    History<float> m_ecg;
    std::optional<float> m_offset; // converter counts would cost the filters their precision
    std::int64_t m_done = 0;
    std::int64_t m_settled = 0;
    std::optional<double> m_lastMark;
    QrsBands m_bands;
    QrsCandidateFinder m_finder;
    RecentBeats m_recent;
    RhythmChooser m_chooser;
    BeatAligner m_aligner;
};

} // namespace ecgait
