#include "widgets/views/count_bar.h"

#include "widgets/controls/boxes.h"
#include "widgets/controls/labels.h"

namespace ecgait {
namespace {

bool hasCounted(const Tally& tally) { return !tally.history.counted.empty(); }

/// A dash and not a zero, where nothing has been counted.
QString stepsText(const Tally& tally) { return hasCounted(tally) ? QString::number(tally.steps) : "–"; }

QString accuracyText(const Results& results, Method method) {
    const std::optional<double> accuracy = results.compared(method).accuracyPercent();
    if (accuracy && *accuracy < 0.0) {
        return CountBar::tr("over twice the reference");
    }
    return accuracy ? CountBar::tr("accuracy %1 %").arg(*accuracy, 0, 'f', 1) : QString();
}

Tile::Content imfContent(const Scene& scene) {
    const Results& results = *scene.results;
    const Tally& selected = results.ecg[Method::ImfSelect];
    Tile::Content content{CountBar::tr("ECG, IMF selection"), Ink::Ecg, stepsText(selected),
                          accuracyText(results, Method::ImfSelect),
                          scene.hasEcg ? CountBar::tr("steps by the published method") : CountBar::tr("no ECG")};
    if (scene.running && results.window) {
        const int imf = results.window->selection.imf();
        content.title = CountBar::tr("ECG, IMF %1").arg(imf);
        content.ink = inkOfImf(imf);
    }
    if (!results.changedSettings.empty()) {
        content.title += CountBar::tr(", changed settings");
    }
    if (hasCounted(selected)) {
        content.detail = CountBar::tr("steps; IMF 6 alone %1, IMF 7 alone %2")
                             .arg(stepsText(results.ecg[Method::Imf6]), stepsText(results.ecg[Method::Imf7]));
        if (const TrackedSecond* now = scene.currentSecond(); now != nullptr && now->isSurelyRest()) {
            content.caution = CountBar::tr("counts on while the tracker finds rest");
        } else if (selected.atRest.isNotable()) {
            content.caution = CountBar::tr("%1 counted while the tracker finds rest").arg(selected.atRest.steps);
        }
    }
    return content;
}

Tile::Content trackerContent(const Scene& scene) {
    const Results& results = *scene.results;
    const Tally& tally = results.ecg[Method::Tracker];
    Tile::Content content{CountBar::tr("ECG, tracker"), Ink::Tracker, stepsText(tally),
                          accuracyText(results, Method::Tracker),
                          scene.hasEcg ? CountBar::tr("steps") : CountBar::tr("no ECG")};
    const TrackedSecond* now = scene.currentSecond();
    if (results.pendingSteps > 0) {
        content.figure = QString::number(tally.steps);
        content.pending = QString("+%1").arg(results.pendingSteps);
        content.detail = CountBar::tr("final steps, and those still being checked");
    }
    if (results.corrected) {
        content.pending = QString("→ %1").arg(results.corrected->steps.times.size());
    }
    const auto [fewest, most] = results.doubt.interval(tally.steps);
    const QString interval = CountBar::tr("%1 to %2").arg(fewest).arg(most);
    const bool isDoubtful = hasCounted(tally) && results.doubt.isDoubtful();
    if (scene.running && hasCounted(tally) && (now == nullptr || now->state == GaitState::Unknown)) {
        content.caution = isDoubtful ? CountBar::tr("no usable ECG; %1 steps").arg(interval)
                                     : CountBar::tr("no usable ECG: this time is unknown");
    } else if (isDoubtful) {
        content.caution = CountBar::tr("doubtful: %1 steps").arg(interval);
    } else if (now != nullptr && now->isDoubtful()) {
        content.caution = CountBar::tr("low confidence");
    } else if (results.corrected) {
        content.detail = CountBar::tr("steps → as you have corrected them");
    } else if (!scene.running && hasCounted(tally) && most > 0) {
        content.detail = CountBar::tr("steps; likely %1").arg(interval);
    }
    return content;
}

Tile::Content cadenceContent(const Scene& scene) {
    const bool byReference = scene.hasReference() && !scene.results->referenceDoubt.isDoubtful();
    const Tally& tally = byReference ? scene.results->reference : scene.results->ecg[Method::Tracker];
    const Corrected* corrected = scene.results->corrected.get();
    const StepCount& steps =
        corrected == nullptr ? tally.history : (byReference ? corrected->reference : corrected->steps);
    double cadence = scene.running ? steps.latestCadence() : steps.movingCadence();
    if (const TrackedSecond* now = scene.currentSecond(); now != nullptr && !byReference) {
        cadence = stepsPerMinute(now->stride);
    }
    return {CountBar::tr("Cadence"),
            Ink::Text,
            (scene.running ? hasCounted(tally) : steps.coverageOf(scene.results->span).isEnough())
                ? QString::number(cadence, 'f', 0)
                : "–",
            {},
            byReference ? CountBar::tr("steps/min, reference") : CountBar::tr("steps/min, tracker")};
}

Tile::Content heartContent(const Scene& scene) {
    const Results& results = *scene.results;
    const TrackedSecond* now = scene.currentSecond();
    const CoveredMean mean = results.asCorrected().heartBpm(results.span);
    const double bpm =
        !scene.running ? mean.value().value_or(0.0) : (now != nullptr ? now->heartBpm.value_or(0.0) : 0.0);
    Tile::Content content{CountBar::tr("Heart rate"),
                          Ink::Warning,
                          bpm > 0.0 ? QString::number(bpm, 'f', 0) : "–",
                          {},
                          scene.running ? CountBar::tr("beats/min") : CountBar::tr("beats/min, mean")};
    constexpr double nearlyAll = 90.0;
    if (const double percent = mean.coverage().percent(); !scene.running && percent >= 1.0 && percent < nearlyAll) {
        content.pending = bpm > 0.0 ? CountBar::tr("/min") : QString();
        content.detail = CountBar::tr("clear %1 % of the time").arg(percent, 0, 'f', 0);
    } else if (bpm == 0.0 && results.latestSecond() != nullptr) {
        content.detail = CountBar::tr("no clear heartbeat");
    }
    return content;
}

Tile::Content referenceContent(const Scene& scene) {
    const Results& results = *scene.results;
    Tile::Content content{toQt(titleOf(scene.reference)),
                          Ink::Reference,
                          stepsText(results.reference),
                          {},
                          CountBar::tr("steps, the reference"),
                          {},
                          results.referenceDoubt.isDoubtful() ? CountBar::tr("doubtful") : QString()};
    if (results.stepsByEye) {
        content.figure = QString::number(*results.stepsByEye);
    } else if (!scene.hasReference()) {
        content.detail = scene.reference == StepReference::Accelerometer ? CountBar::tr("no accelerometer")
                         : scene.reference == StepReference::ByEye       ? CountBar::tr("select a counted trial")
                                                                         : QString();
    } else if (results.corrected && results.corrected->reference.times.size() != results.reference.steps) {
        content.pending = QString("→ %1").arg(results.corrected->reference.times.size());
    }
    return content;
}

/// The tip has room for what the tile leaves out.
void showCompared(Tile& tile, Tile::Content content, const Comparison& comparison, const QString& explanation) {
    QStringList lines{content.figure + ' ' + content.detail};
    if (!content.caution.isEmpty()) {
        lines << "⚠ " + content.caution << explanation;
    }
    if (comparison.time > Seconds{}) {
        const auto filled = [&](const QString& text) {
            return text.arg(comparison.steps).arg(comparison.referenceSteps).arg(clockText(comparison.time));
        };
        content.underAside = CountBar::tr("%1 missed, %2 extra").arg(comparison.missed).arg(comparison.extra);
        lines << filled(
                     CountBar::tr("In the %3 that both have counted, this method has %1 steps and the reference %2."))
              << CountBar::tr("The accuracy compares those two totals, in which missed and extra steps cancel out.")
              << CountBar::tr("Missed and extra steps are summed over windows of 10 s, so there they do not.");
    }
    tile.setContent(content);
    tile.setToolTip(lines.join('\n'));
}

} // namespace

CountBar::CountBar() {
    QBoxLayout* layout =
        horizontalBox({{m_heart, 6}, {m_cadence, 6}, {m_tracker, 11}, {m_reference, 7}, {m_imfs, 10}}, this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(8);
}

void CountBar::setScene(const Scene& scene) {
    if (scene.results == m_shown.results && scene.running == m_shown.running && scene.trial == m_shown.trial) {
        return;
    }
    m_shown = scene;
    const ReferenceDoubt& doubt = scene.results->referenceDoubt;
    m_reference->setToolTip(doubt.isDoubtful() ? toSentence(doubt.inWords()) +
                                                     tr("\nIs it on the chest? No accuracy is given against it.")
                                               : QString());
    Scene counted = scene;
    counted.results = scene.trial ? scene.trial->results : scene.results;
    const auto named = [&scene](Tile::Content content) {
        content.detail = scene.trial ? tr("steps in %1").arg(toQt(scene.trial->name)) : content.detail;
        return content;
    };
    m_reference->setContent(scene.hasReference() ? named(referenceContent(counted)) : referenceContent(counted));
    showCompared(
        *m_tracker, named(trackerContent(counted)), counted.results->compared(Method::Tracker),
        tr("The interval holds nine in ten true counts. A count that may be off by over a tenth is doubtful."));
    showCompared(*m_imfs, named(imfContent(counted)), counted.results->compared(Method::ImfSelect),
                 tr("The published method cannot tell rest from gait, and counts steps in both."));
    m_heart->setContent(heartContent(scene));
    m_cadence->setContent(cadenceContent(scene));
}

} // namespace ecgait
