#pragma once

#include "core/sources/source.h"

#include <memory>
#include <mutex>

namespace ecgait {

/// Hands a source's blocks to a recording first, while there is one, and then to the analysis.
class Splitter : public SourceListener {
public:
    /// After `length` of signal it ends both, to the sample, whether the source does or not.
    explicit Splitter(SourceListener& analysis, std::optional<Seconds> length = {})
        : m_analysis(&analysis), m_length(length) {}

    /// Null ends the recording.
    void recordTo(std::shared_ptr<SourceListener> recording);

    void onBlock(const SampleBlock& block) override;
    void onEnd() override;

private:
    void end();

    std::mutex m_mutex;
    SourceListener* m_analysis;
    std::shared_ptr<SourceListener> m_recording;
    std::optional<Seconds> m_length;
    std::optional<Seconds> m_origin;
    bool m_hasEnded = false;
};

} // namespace ecgait
