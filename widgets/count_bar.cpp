#include "widgets/count_bar.h"

#include <QHBoxLayout>

namespace ecgait {
namespace {

bool hasCounted(const Tally& tally) { return !tally.recent.counted.empty(); }

/// A dash and not a zero, where nothing has been counted.
QString stepsText(const Tally& tally) { return hasCounted(tally) ? QString::number(tally.steps) : "–"; }

QString accuracyText(const Tally& tally) {
    const std::optional<double> accuracy = tally.withReference.accuracyPercent();
    return accuracy ? QString("%1 %").arg(*accuracy, 0, 'f', 1).replace('-', u'−') : QString();
}

Tile::Content imfContent(const Scene& scene) {
    const Results& results = *scene.results;
    const Tally& selected = results.ecg[Method::ImfSelect];
    Tile::Content content{CountBar::tr("ECG, IMF selection"), Ink::Imf7, stepsText(selected), accuracyText(selected),
                          scene.hasEcg ? CountBar::tr("steps by the published method") : CountBar::tr("no ECG")};
    if (scene.running && results.window) {
        const int imf = results.window->selection.imf();
        content.title = CountBar::tr("ECG, IMF %1").arg(imf);
        content.ink = inkOfImf(imf);
    }
    if (hasCounted(selected)) {
        content.detail = CountBar::tr("steps; IMF 6 alone %1, IMF 7 alone %2")
                             .arg(stepsText(results.ecg[Method::Imf6]), stepsText(results.ecg[Method::Imf7]));
    }
    return content;
}

Tile::Content cadenceContent(const Scene& scene) {
    const Tally& tally = scene.hasAcceleration ? scene.results->reference : scene.results->ecg[Method::ImfSelect];
    const double cadence = scene.running ? tally.recent.latestCadence() : tally.recent.movingCadence();
    return {CountBar::tr("Cadence"),
            Ink::Muted,
            hasCounted(tally) ? QString::number(cadence, 'f', 0) : "–",
            {},
            scene.hasAcceleration ? CountBar::tr("steps/min, accelerometer") : CountBar::tr("steps/min, ECG")};
}

} // namespace

CountBar::CountBar(QWidget* parent)
    : QWidget(parent), m_reference(new Tile("reference")), m_imfs(new Tile("imfs")), m_cadence(new Tile("cadence")) {
    m_imfs->setToolTip(
        tr("The percentage is the accuracy against the accelerometer, over the time that both have counted."));
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(8);
    layout->addWidget(m_reference, 3);
    layout->addWidget(m_imfs, 4);
    layout->addWidget(m_cadence, 3);
}

void CountBar::setScene(const Scene& scene) {
    if (scene.results == m_shown.results && scene.running == m_shown.running) {
        return;
    }
    m_shown = scene;
    m_reference->setContent({tr("Accelerometer"),
                             Ink::Reference,
                             stepsText(scene.results->reference),
                             {},
                             scene.hasAcceleration ? tr("steps, the reference") : tr("no accelerometer")});
    m_imfs->setContent(imfContent(scene));
    m_cadence->setContent(cadenceContent(scene));
}

} // namespace ecgait
