#pragma once

#include "core/counting/tracker/frame_window.h"
#include "core/counting/tracker/steady_lines.h"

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
    ResidualShort,
    Whole,
    WholeShort,
    WholeShare,
    Bursts,
    Envelope,  ///< of the whole ECG: an electrode that loses contact does so at a heel strike
    Sidebands, ///< what stands at the same distance from the heart's other harmonics, as breathing's lines do
    Heart,     ///< how much the beats keep time with each frequency
    QrsSizes,  ///< how much their size does
    Radio,     ///< what was taken out as the radio
};
constexpr std::size_t viewCount = 17;
constexpr std::size_t contextFeatureCount = 26;

/// Where the context holds the figures that are read by more than the network.
struct ContextPlace {
    static constexpr std::size_t heartRate = 0;
    static constexpr std::size_t unlikeBeats = 2;
    static constexpr std::size_t artefactSlope = 4;
    static constexpr std::size_t artefactLevel = 5;
};

/// What is measured in the window around one second. Nothing depends on the ECG's gain or polarity.
struct FrameSpectra {
    std::array<Bins, viewCount> views{};
    std::array<float, contextFeatureCount> context{}; ///< the heart, and the size of what is not the heart
    double heartBpm = 0.0;
    bool heartIsClear = false;
    bool beatsAreNoise = false; ///< they are unlike each other and keep no rhythm, or the ECG jumps between its limits
    bool isOnlyNoise = false;   ///< no heart, and mostly faster than any gait: what a loose electrode gives
    float artefactSize = 0.0F;  ///< in the two seconds around the centre; this alone follows the gain

    [[nodiscard]] Bins& operator[](View view) { return views[static_cast<std::size_t>(view)]; }
    [[nodiscard]] const Bins& operator[](View view) const { return views[static_cast<std::size_t>(view)]; }
};

/// Measures one unbroken signal, second by second.
class FrameAnalyser {
public:
    /// In samples at `beatRate`: a frame's length, and how far its window reaches to either side of its centre.
    static constexpr std::int64_t length = 200;
    static constexpr std::int64_t reach = 1000;
    [[nodiscard]] static constexpr std::int64_t centreOf(std::int64_t frame) { return frame * length + length / 2; }

    [[nodiscard]] std::int64_t nextFrame() const { return m_nextFrame; }
    /// Takes that frame, and remembers it.
    [[nodiscard]] FrameSpectra next(const GaitSignals& signals);
    /// Looks at a later one, whose window is not complete yet.
    [[nodiscard]] FrameSpectra preview(const GaitSignals& signals, std::int64_t frame);

private:
    /// Running means over the frames so far.
    struct Memory {
        Bins lines{};
        float logSize = 0.0F;
        float logBpm = 0.0F;
        float noise = 0.0F; ///< the share in which the beats were
        float frames = 0.0F;
    };

    [[nodiscard]] FrameWindow windowOf(const GaitSignals& signals, std::int64_t frame) const;
    [[nodiscard]] FrameSpectra measure(const FrameWindow& window, const LineSpectrum& clean, Memory& memory);

    LineSpectra m_spectra;
    BeltPulses m_pulses;
    SteadyLines m_steadyLines;
    Memory m_memory;
    std::int64_t m_nextFrame = 0;
};

} // namespace ecgait
