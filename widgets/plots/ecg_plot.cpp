#include "widgets/plots/ecg_plot.h"

namespace ecgait {

void EcgPlot::setScene(const Scene& scene) {
    constexpr Seconds longestMarked{600.0};
    setHeading(scene.simulated ? tr("Raw ECG, simulated, beats marked") : tr("Raw ECG, beats marked"), Ink::Ecg);
    setNotice(scene.hasEcg ? QString() : tr("No ECG"));
    setTrace(scene.ecg);
    Tracking inView =
        view().span().length() < longestMarked ? scene.plotted()->asCorrected().within(view().span()) : Tracking();
    inView.seconds.insert(inView.seconds.end(), scene.results->provisionalSeconds.begin(),
                          scene.results->provisionalSeconds.end());
    setMarks(inView.clearBeats(), Ink::Warning);
}

} // namespace ecgait
