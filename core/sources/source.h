#pragma once
#include "core/signal/recording.h"
#include "core/signal/sample_block.h"

#include <map>
#include <optional>
#include <string>

namespace ecgait {

/// A sensor on a thigh or a foot.
struct LegSensorInfo {
    std::string name;
    std::vector<std::string> pressureSites; ///< their names, such as "heel", by `SampleBlock::site`

    bool operator==(const LegSensorInfo&) const = default;
};

struct SourceInfo {
    std::string name;
    bool simulated = false; ///< whatever shows its data must say so
    bool hasEcg = true;
    bool hasAcceleration = true;
    std::string beltKind;                      ///< a `DeviceKind`'s key, once it is known
    std::map<Place, LegSensorInfo> legs;       ///< the places are known from the start, and the rest before the samples
    std::map<std::string, std::string> scales; ///< that the user has stated, under their keys in a session
    std::vector<std::string> notes;            ///< of a file that is replayed
    std::optional<Seconds> lslOrigin;          ///< its time 0 on Lab Streaming Layer's clock, if it comes from there
};

struct TreadmillReading {
    double kmh = 0.0;
    std::optional<double> inclinePercent;
};

/// How a source is doing right now.
struct SourceStatus {
    std::string problem;    ///< empty while samples arrive; otherwise what is wrong, and what to do
    bool hasFailed = false; ///< it has given up, and ends
    std::optional<int> batteryPercent;
    std::string firmware;
    std::optional<TreadmillReading> treadmill;
    std::optional<Hertz> rate;         ///< as measured; of the ECG, if there is one
    double lossPercent = 0.0;          ///< the share of the time so far that lies in gaps
    std::vector<std::string> warnings; ///< what is wrong although samples arrive
    bool seemsAbandoned = false;       ///< no heartbeat for minutes: offer to stop
    /// The Bluetooth address of a device that has forgotten its pairing, if any: offer to pair it again.
    std::string stalePairing;
};

/// Called on the source's thread, and must not keep it waiting.
class SourceListener {
public:
    SourceListener() = default;
    SourceListener(const SourceListener&) = delete;
    SourceListener& operator=(const SourceListener&) = delete;
    virtual ~SourceListener() = default;

    /// The blocks of each stream, place and site come in order. One that starts after the end of the last marks a gap.
    virtual void onBlock(const SampleBlock& block) = 0;
    virtual void onEnd() = 0;
    /// What a live chain learns beside the samples, and passes on to a recording.
    virtual void onMarker(const Marker& /*marker*/) {}
    virtual void onHeartRate(std::optional<double> /*bpm*/) {}
};

/// Anything that delivers samples as time passes.
class Source {
public:
    Source() = default;
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;
    virtual ~Source() = default;

    [[nodiscard]] virtual SourceInfo info() const = 0;
    /// May be called from any thread.
    [[nodiscard]] virtual SourceStatus status() const { return {}; }
    /// For a listener that leaves early: the blocks that have arrived and are still held back, in order. Some may have
    /// been delivered by now. May be called from any thread.
    [[nodiscard]] virtual std::vector<SampleBlock> undelivered() const { return {}; }

    virtual void start(SourceListener& listener) = 0;
    /// On return the listener has had `onEnd`, and gets no further call.
    virtual void stop() = 0;
};

} // namespace ecgait
