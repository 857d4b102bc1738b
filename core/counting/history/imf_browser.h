#pragma once
#include "core/counting/history/imf_windows.h"
#include "core/signal/trace.h"

namespace ecgait {

/// Which IMFs somebody is looking at.
struct ImfViewport {
    TimeSpan span;
    bool showsImfs = true; ///< as traces
    bool showsSpectra = true;
    bool showsHistory = false;

    bool operator==(const ImfViewport&) const = default;
};

/// The IMFs of many windows, ready to draw. Over a long time they hold only the extremes of each quarter second.
struct ImfOutlines {
    std::vector<std::shared_ptr<const Trace>> traces; ///< the residue is the last
    std::vector<Seconds> strides6;                    ///< only where this IMF was chosen
    std::vector<Seconds> strides7;
};

struct ImfsInView {
    std::shared_ptr<const ImfWindow> window; ///< nearest to the middle of the viewport, within the selection
    std::shared_ptr<const ImfOutlines> outlines;
    std::vector<ImfStretch> stretches;
    std::size_t windowsLeft = 0; ///< look again for more
};

/// Decomposes a few of the windows that are looked at, nearest first, and gathers all that there is. A selection has
/// windows of its own, as its count has. The window of `before` stays the same object if it still holds.
[[nodiscard]] ImfsInView lookAtImfs(ImfWindows& windows, const ImfViewport& viewport, std::optional<TimeSpan> selection,
                                    const AnalysisSettings& settings, WorkerPool& pool,
                                    const std::shared_ptr<const ImfWindow>& before = {},
                                    const std::stop_token& stop = {});

} // namespace ecgait
