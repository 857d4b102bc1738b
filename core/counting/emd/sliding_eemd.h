#pragma once
#include "core/counting/emd/eemd.h"

#include <memory>

namespace ecgait {

/// `eemd` of a window that moves along a signal, at a small part of the cost.
///
/// New samples change an IMF only within a few of its cycles, so each member keeps what it had left after each IMF and
/// sifts only that far back again. The fast IMFs, which cost most, are sifted for fractions of a second.
class SlidingEemd {
public:
    SlidingEemd();
    ~SlidingEemd();

    /// Samples that it has seen under the same number must be the same. It starts afresh, and then gives what `eemd`
    /// gives, if the window has gone back or left the last one behind, if the settings differ, or if the signal's size
    /// has changed much. The result does not depend on the size of the pool.
    [[nodiscard]] Decomposition decompose(std::span<const float> window, const EemdSettings& settings, WorkerPool& pool,
                                          std::int64_t firstSample, const std::stop_token& stop = {});
    /// Call before another signal.
    void reset();

private:
    struct KeptRests;
    struct State;

    std::unique_ptr<State> m_state;
};

} // namespace ecgait
