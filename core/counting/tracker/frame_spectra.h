#pragma once

#include "core/counting/tracker/frame_context.h"
#include "core/counting/tracker/steady_lines.h"
#include "core/counting/tracker/stride_grid.h"

#include <memory>

namespace ecgait {

/// The views of one window in which the tracker looks for a comb. In the clean ones, the belt's radio and whatever
/// repeats with the beats have been taken out. A gait at just those rates goes with them, so both kinds are needed.
enum class View : std::uint8_t {
    Clean,
    CleanShort, ///< over 4 s: sharper at a start or a stop, and in a change of pace
    CleanLong,  ///< averaged over the last quarter of a minute, for a faint gait
    CleanSize,  ///< the lines' size against the QRS complex
    CleanShare, ///< each frequency's share of the variance
    CleanSteady,
    Residual,
    Whole,
    WholeShort,
    WholeShare,
    Bursts,
    Envelope,  ///< of the whole ECG: an electrode that loses contact does so at a heel strike
    Sidebands, ///< what stands at the same distance from the heart's other harmonics, as breathing's lines do
    Heart,     ///< how much the beats keep time with each frequency
    QrsSizes,  ///< how much their size does
    Intervals, ///< how much their intervals do
    Radio,     ///< what was taken out as the radio
};
constexpr std::size_t viewCount = static_cast<std::size_t>(View::Radio) + 1;

/// What is measured in the window around one second. Nothing depends on the ECG's gain or polarity.
struct FrameSpectra {
    std::array<Bins, viewCount> views{};
    /// How like the clean signal at the centre is to that a stride before, a stride after, a step before and a step
    /// after.
    std::array<PerStride, 4> repeats{};
    std::vector<float> context;
    double heartBpm = 0.0;
    bool heartIsClear = false;
    bool isSurelyEcg = false;   ///< up to this very second, the beats are as alike as no noise gives them
    bool beatsAreNoise = false; ///< they are unlike each other and keep no rhythm, or the ECG jumps between its limits
    bool isOnlyNoise = false;   ///< no heart, and mostly faster than any gait: what a loose electrode gives

    [[nodiscard]] Bins& operator[](View view) { return views[static_cast<std::size_t>(view)]; }
    [[nodiscard]] const Bins& operator[](View view) const { return views[static_cast<std::size_t>(view)]; }
};

/// Measures one unbroken signal, second by second. A copy can look at later frames, whose windows are not complete yet.
class FrameAnalyser {
public:
    /// In samples at `beatRate`: a frame's length, and how far its window reaches to either side of its centre.
    static constexpr std::int64_t length = 200;
    static constexpr std::int64_t reach = 1000;

    [[nodiscard]] static constexpr std::int64_t centreOf(std::int64_t frame) { return frame * length + length / 2; }

    [[nodiscard]] std::int64_t nextFrame() const { return m_nextFrame; }
    /// It lasts until the next call.
    [[nodiscard]] const FrameSpectra& next(const GaitSignals& signals);

private:
    void addCleanViews(const FrameWindow& window, const LineSpectrum& clean);
    void addLesserViews(const FrameWindow& window, std::span<const float> wholeLevel, bool isEvenTurn);
    void judgeBeats(const FrameWindow& window, float typical);

    std::shared_ptr<LineSpectra> m_spectra = std::make_shared<LineSpectra>(); // it keeps nothing between frames
    BeltPulses m_pulses;
    SteadyLines m_steadyLines;
    FrameMemory m_memory;
    FrameSpectra m_frame;
    float m_noisyShare = 0.0F; // of the recent frames
    std::int64_t m_nextFrame = 0;
};

} // namespace ecgait
