// Streams of Lab Streaming Layer. All here throws `Error` without liblsl.
#pragma once

#include "core/files/channels.h"
#include "core/sources/belts/found_device.h"

#include <memory>

namespace ecgait {

struct LslStream {
    std::shared_ptr<void> handle;
    std::string name;
    std::string type;
    std::string host;
    std::size_t channels = 0;
    double rate = 0.0; ///< 0 if it is irregular
    bool isText = false;
    double createdAt = 0.0;

    [[nodiscard]] bool isAccelerometer() const;
    [[nodiscard]] bool saysEcg() const;
};

/// Asks the network for streams while it lives.
class LslSearch {
public:
    LslSearch();
    /// The newest first.
    [[nodiscard]] std::vector<LslStream> found() const;
    /// For lists of sources.
    [[nodiscard]] std::vector<FoundDevice> devices() const;
    /// The newest of that name. Throws `Error` if two computers have one, as they may be two people's.
    [[nodiscard]] std::optional<LslStream> named(const std::string& name, const std::string& host) const;

private:
    std::shared_ptr<void> m_resolver;
};

/// Its times are on this computer's LSL clock.
class LslInlet {
public:
    struct Sample {
        double time = 0.0;
        std::vector<float> values;
        std::string text;
    };

    /// Waits for a few seconds at most. Nothing if the stream does not answer.
    [[nodiscard]] static std::optional<LslInlet> open(const LslStream& stream);
    [[nodiscard]] const std::vector<ChannelInfo>& channels() const { return m_channels; }
    /// What has arrived, as numbers or as text. It never waits.
    [[nodiscard]] std::vector<Sample> pull(bool asText);
    [[nodiscard]] bool isLost() const { return m_isLost; }
    [[nodiscard]] bool isSimulated() const { return m_isSimulated; }

private:
    std::shared_ptr<void> m_inlet;
    std::vector<ChannelInfo> m_channels;
    double m_correction = 0.0;
    bool m_isLost = false;
    bool m_isSimulated = false;
};

/// Whether liblsl is there, for a check of the set-up. It sends nothing.
[[nodiscard]] Finding checkLsl();

} // namespace ecgait
