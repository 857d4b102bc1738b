#include "widgets/views/imfs_view.h"

namespace ecgait {

/// The plots are made now, since on top of the first paint they would stall the window.
ImfsView::ImfsView(TimeView& view) : PlotStack(view) { makeRoomFor(static_cast<std::size_t>(EemdSettings().imfs)); }

void ImfsView::makeRoomFor(std::size_t imfs) {
    if (m_plots.size() == imfs + 1) {
        return;
    }
    const std::size_t kept = m_plots.empty() ? 0 : std::min(imfs, m_plots.size() - 1); // the residue's must be last
    for (; m_plots.size() > kept; m_plots.pop_back()) {
        removeLastPlot();
    }
    for (std::size_t i = kept; i <= imfs; ++i) {
        m_plots.push_back(addPlot(new TracePlot(view(), i < imfs ? TracePlot::Style::Mode : TracePlot::Style::Raw)));
    }
}

void ImfsView::fill(const Scene& scene) {
    const std::shared_ptr<const ImfWindow>& window = scene.results->window;
    makeRoomFor(window ? window->decomposition.imfs.size() : static_cast<std::size_t>(EemdSettings().imfs));
    m_imfs.follow(scene);
    int number = 0;
    for (TracePlot* plot : m_plots) {
        ++number;
        const bool chosen = window && window->selection.imf() == number;
        if (plot == m_plots.back()) {
            plot->setHeading(tr("Residue"), Ink::OtherImf);
        } else {
            plot->setHeading((chosen ? tr("IMF %1, chosen") : tr("IMF %1")).arg(number), inkOfImf(number));
        }
        plot->setNotice(number == 1 ? whyNoImfs(scene) : QString());
        plot->setBlankNotes(number == 1 ? notesAroundImfs(scene) : BlankNotes());
        plot->setTrace(m_imfs[number]);
    }
}

} // namespace ecgait
