#pragma once

#include "widgets/plots/scene.h"
#include "widgets/plots/trace_plot.h"

#include <QString>

namespace ecgait {

/// The IMFs of a scene's window as traces, made once for each window.
class ImfTraces {
public:
    void follow(const Scene& scene);
    /// Counted from 1; the residue follows the last IMF. Empty without a window.
    [[nodiscard]] std::shared_ptr<const Trace> operator[](int number);

private:
    std::shared_ptr<const ImfWindow> m_window;
    std::vector<std::shared_ptr<const Trace>> m_traces;
};

/// Why a scene has no IMFs to show; nothing if it has.
[[nodiscard]] QString whyNoImfs(const Scene& scene);
/// Why they do not fill the view.
[[nodiscard]] BlankNotes notesAroundImfs(const Scene& scene);

} // namespace ecgait
