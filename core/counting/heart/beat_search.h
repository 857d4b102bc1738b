#pragma once

#include "core/counting/heart/beat_aligner.h"
#include "core/counting/heart/qrs_features.h"
#include "core/counting/heart/rhythm_chooser.h"

#include <functional>

namespace ecgait {

/// Gives the logarithm of the odds that a peak is a beat.
using QrsJudge = std::function<float(const QrsPeak&, const QrsFeatures&)>;

/// The stages of `BeatDetector`, with any judge: training brings its own.
class BeatSearch {
public:
    explicit BeatSearch(QrsJudge judge) : m_judge(std::move(judge)) {}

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
