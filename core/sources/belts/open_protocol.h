#pragma once
// The open belt protocol of docs/dev/belt-protocol.md. Its encoder is ble/firmware/ecgait_belt.h.
#include "core/sources/belts/device_protocol.h"

#include <deque>

namespace ecgait {

/// How a device's frames of samples are laid out. A sensor that is made for a leg has no ECG, and may have pressure.
struct OpenDescription {
    bool isForLeg = false;
    Hertz rate;                      ///< of the ECG, or of all that a leg sensor sends
    std::size_t samplesPerFrame = 0; ///< at that rate
    double gPerCount = 0.0;
    double millivoltsPerCount = 0.0; ///< 0 if unknown
    std::size_t accelerationPerFrame = 0;
    std::vector<std::string> pressureSites;
};

/// Follows a byte stream that may begin anywhere and be cut anywhere.
class OpenStream {
public:
    void receive(std::string_view bytes, DecodedMessage& message);
    [[nodiscard]] bool isRecognised() const { return m_recognised; }

private:
    struct Frame {
        int version = 0;
        int type = 0;
        std::string payload;
    };

    void onFrame(Frame frame, DecodedMessage& message);

    std::string m_buffer;
    std::optional<OpenDescription> m_description;
    std::deque<Frame> m_waiting; // for the first description
    bool m_recognised = false;
    int m_foreignFrames = 0;
};

} // namespace ecgait
