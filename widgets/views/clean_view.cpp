#include "widgets/views/clean_view.h"

#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/controls/labels.h"

#include <QCheckBox>

namespace ecgait {
namespace {

enum Shown : std::uint8_t { Both, CleanOnly, RawOnly };

constexpr int controlGap = 14;

} // namespace

CleanView::CleanView(TimeView& view)
    : m_view(&view), m_rows(new PlotRows(view, [this](const Scene& scene) { fill(scene); })),
      m_ecg(m_rows->addPlot(new LayeredPlot(view), 5)), m_removed(m_rows->addPlot(new LayeredPlot(view), 2)),
      m_intervals(m_rows->addPlot(new LayeredPlot(view), 2)) {
    m_ecg->setObjectName("cleanEcg");
    m_intervals->setObjectName("rrIntervals");
    m_removed->setHeading(tr("Drift and noise that were removed"), Ink::Muted);
    m_intervals->setHeading(tr("R-R intervals"), Ink::Warning);
    described(m_shown, "ecgShown", tr("Which ECG to show"), tr("Which ECG to show"));
    m_shown->addItems({tr("Clean over raw"), tr("Clean"), tr("Raw")});
    m_shown->setFocusPolicy(Qt::TabFocus);
    connect(m_shown, &QComboBox::currentIndexChanged, m_rows, &PlotStack::scheduleRedraw);

    auto* controls = new QHBoxLayout;
    controls->addWidget(m_shown);
    addSwitch(*controls, tr("Remove baseline"), "removeBaseline", m_settings.removeBaseline);
    addSwitch(*controls, tr("Denoise"), "denoise", m_settings.denoise);
    addFilter(*controls, tr("High-pass"), "highPass", {0.05, 0.15, 0.5, 0.67, 1.0, 2.0, 5.0}, m_settings.highPass);
    addFilter(*controls, tr("Low-pass"), "lowPass", {15.0, 25.0, 40.0, 60.0, 100.0, 150.0}, m_settings.lowPass);
    addFilter(*controls, tr("Mains"), "mains", {50.0, 60.0}, m_settings.mains);
    controls->addStretch();
    controls->addWidget(mutedLabel(tr("What is stored and counted stays raw.")));

    verticalBox({controls, {m_rows, 1}}, this)->setContentsMargins(0, 0, 0, 0);
}

void CleanView::addSwitch(QHBoxLayout& row, const QString& text, const QString& name, bool& setting) {
    auto* box = described(new QCheckBox(text), name,
                          tr("Whether the clean ECG has this step, on the screen and in its export"));
    box->setChecked(setting);
    box->setFocusPolicy(Qt::TabFocus);
    connect(box, &QCheckBox::toggled, this, [this, &setting](bool on) {
        setting = on;
        Q_EMIT viewportChanged();
    });
    row.addSpacing(controlGap);
    row.addWidget(box);
}

void CleanView::addFilter(QHBoxLayout& row, const QString& text, const QString& name, const QList<double>& choices,
                          std::optional<Hertz>& setting) {
    auto* box = described(new QComboBox, name,
                          tr("The frequency of this filter, on the screen and in the export of the clean ECG"));
    box->setFocusPolicy(Qt::TabFocus);
    box->addItem(tr("off"));
    for (const double hz : choices) {
        box->addItem(tr("%1 Hz").arg(hz));
    }
    connect(box, &QComboBox::currentIndexChanged, this, [this, choices, &setting](int index) {
        setting = index > 0 ? std::optional(Hertz(choices[index - 1])) : std::nullopt;
        Q_EMIT viewportChanged();
    });
    row.addSpacing(controlGap);
    QLabel* label = plainLabel(text);
    label->setBuddy(box);
    row.addWidget(label);
    row.addWidget(box);
}

/// An electrode's offset can be many times the ECG, and would flatten both lines.
Layer CleanView::rawUnderClean(const Scene& scene) const {
    const std::optional<Extremes> raw = scene.ecg->extremes(m_view->span());
    const std::optional<Extremes> removed = detailsOf(scene).clean.removed->extremes(m_view->span());
    const float offset = removed ? (removed->low + removed->high) / 2.0F : 0.0F;
    if (raw && std::abs(offset) > (raw->high - raw->low) / 4.0F) {
        return {scene.ecg, Ink::Muted, tr("raw, less its offset"), -offset};
    }
    return {scene.ecg, Ink::Muted, tr("raw")};
}

void CleanView::fill(const Scene& scene) {
    const CleanPicture& picture = detailsOf(scene).clean;
    const QString unit = unitCaption(*scene.ecg);
    const QString notice = scene.hasEcg ? picture.notice : tr("No ECG");
    const int shown = m_shown->currentIndex();
    if (shown == RawOnly) {
        m_ecg->setContent(unit, {{scene.ecg, Ink::Ecg}});
    } else if (shown == CleanOnly) {
        m_ecg->setContent(unit, {{picture.clean, Ink::Imf7}});
    } else {
        m_ecg->setContent(unit, {rawUnderClean(scene), {picture.clean, Ink::Imf7, tr("clean")}});
    }
    const QString heading = shown == RawOnly ? tr("Raw ECG") : tr("Clean ECG");
    m_ecg->setHeading(scene.simulated ? tr("%1, simulated").arg(heading) : heading,
                      shown == RawOnly ? Ink::Ecg : Ink::Imf7);
    m_ecg->setNotice(shown == RawOnly && scene.hasEcg ? QString() : notice);
    m_removed->setContent(unit, {{picture.removed, Ink::Muted}});
    m_removed->setNotice(notice);

    Symbols intervals{{}, Symbols::Shape::Dot, Ink::Warning, {}};
    for (const TimeSpan interval : picture.rrIntervals) {
        if (m_view->span().contains(interval.end)) {
            intervals.points.push_back({interval.end, static_cast<float>(interval.length().count())});
        }
    }
    const QString why = scene.expectsResults() ? tr("Waiting for clear beats") : tr("No clear beats counted here");
    m_intervals->setNotice(intervals.points.empty() && notice.isEmpty() ? why : QString());
    m_intervals->setContent(tr("s"), {}, {std::move(intervals)});
}

} // namespace ecgait
