#pragma once

#include "core/counting/results.h"
#include "core/session/lsl/publisher.h"
#include "core/signal/recording.h"
#include "core/sources/source.h"

namespace ecgait {

/// What a live source shares with other programs over Lab Streaming Layer, and the markers that it takes from them. It
/// does nothing until it is asked to. Times are the source's. Any thread may call it.
class LabLink {
public:
    explicit LabLink(const Source& source) : m_source(&source) {}

    /// These two throw `Error` without liblsl. Ending the publishing takes up to a second.
    void setPublishing(bool isOn);
    void takeMarkersFrom(std::string stream);

    [[nodiscard]] bool isPublishing() const;
    /// What the operator should know; empty if all is well.
    [[nodiscard]] std::string problem() const;

    void tell(const SampleBlock& block);
    void tell(const Results& results);
    /// Without a time, it is that of the latest sample.
    void tell(const std::string& event, std::optional<Seconds> time = {});
    [[nodiscard]] std::vector<Marker> takeMarkers();

private:
    void followClock(const SampleBlock& block);
    void listen(const std::string& stream, const std::stop_token& stop);
    [[nodiscard]] double stampOf(Seconds time) const { return time.count() + m_offset.value_or(0.0); }

    const Source* m_source;
    mutable std::mutex m_mutex;
    std::unique_ptr<LslPublisher> m_publisher;
    bool m_takesMarkers = false;
    std::optional<double> m_offset;                           // from the source's clock to LSL's
    std::array<double, 2> m_leastOffsets{HUGE_VAL, HUGE_VAL}; // of the latest minute and of the one before
    Seconds m_minuteEnd{};
    bool m_isHurried = false;
    Seconds m_now{};
    std::vector<Marker> m_markers;
    std::string m_markerProblem;
    std::jthread m_listener;
};

} // namespace ecgait
