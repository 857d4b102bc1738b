#include "widgets/plots/history/agreement_plots.h"

#include "widgets/controls/labels.h"

namespace ecgait {
namespace {

Ink inkOfMethod(Method method) {
    constexpr std::array inks{Ink::Tracker, Ink::Ecg, Ink::Imf6, Ink::Imf7};
    return inks.at(static_cast<std::size_t>(method) % inks.size());
}

} // namespace

CadencePlot::CadencePlot(TimeView& view) : HistoryPlot(view) {
    setObjectName("cadences");
    setHeading(tr("Cadence over 10 s"), Ink::Text);
    setAxisCaption(QwtAxis::YLeft, tr("steps/min"));
}

void CadencePlot::fitRange() {
    constexpr int looks = 100;
    double highest = 120.0;
    for (int look = 0; look < looks; ++look) {
        const Seconds time = view().timeAt((look + 0.5) / looks);
        highest = std::max(highest, cadenceAround(history().counts->reference.history, time).value_or(0.0));
        for (const Method method : allMethods) {
            highest = std::max(highest, cadenceAround(history().counts->ecg[method].history, time).value_or(0.0));
        }
    }
    followRange(Extremes{0.0F, 0.9F * static_cast<float>(highest)});
}

void CadencePlot::paintOverTime(const Canvas& canvas) const {
    QList<std::pair<QString, Ink>> legend;
    const auto paint = [&](const StepCount& count, const QString& name, Ink colour, double opacity, double width) {
        if (!count.counted.empty()) {
            paintLine(canvas, QPen(colourOf(colour, opacity), width, Qt::SolidLine, Qt::FlatCap, Qt::BevelJoin),
                      [&count](Seconds time) { return cadenceAround(count, time); });
            legend.emplace_back((width > 3.0 ? "▬ " : "— ") + name, colour);
        }
    };
    paint(history().counts->reference.history, tr("Reference"), Ink::Reference, 0.45, 7.0);
    // The default method is drawn last, and so on top.
    for (const Method method : std::vector(allMethods.rbegin(), allMethods.rend())) {
        paint(history().counts->ecg[method].history, toQt(titleOf(method)), inkOfMethod(method),
              infoOf(method).isMain ? 1.0 : 0.6, method == defaultMethod ? 2.0 : 1.0);
    }
    std::ranges::reverse(legend);
    canvas.legend(legend);
}

QString CadencePlot::describeAt(Seconds time) const {
    QStringList parts;
    const auto add = [&](const QString& name, const Tally& tally) {
        if (const std::optional<double> cadence = cadenceAround(tally.history, time)) {
            parts << QString("%1 %2").arg(name).arg(*cadence, 0, 'f', 0);
        }
    };
    add(tr("Reference:"), history().counts->reference);
    for (const Method method : allMethods) {
        add(toQt(titleOf(method)) + ':', history().counts->ecg[method]);
    }
    return parts.join(", ");
}

SurplusPlot::SurplusPlot(TimeView& view, Method method) : TimePlot(view), m_method(method) {
    setObjectName("surplus " + toQt(nameOf(method)));
    setHeading(tr("%1: extra steps up, missed steps down").arg(toQt(titleOf(method))), inkOfMethod(method));
    setAxisCaption(QwtAxis::YLeft, tr("in 10 s"));
}

void SurplusPlot::setCounts(const std::shared_ptr<const Results>& counts) {
    if (std::exchange(m_counts, counts) != counts) {
        m_windows = surplusByWindow(counts->ecg[m_method].history, counts->reference.history);
    }
}

std::span<const WindowSurplus> SurplusPlot::within(TimeSpan span) const {
    return {std::ranges::upper_bound(m_windows, span.start, {}, [](const auto& each) { return each.window.end; }),
            std::ranges::upper_bound(m_windows, span.end, {}, [](const auto& each) { return each.window.start; })};
}

void SurplusPlot::fitRange() {
    float largest = 3.0F;
    for (const WindowSurplus& each : within(view().span())) {
        largest = std::max(largest, static_cast<float>(std::abs(each.steps)));
    }
    followRange(Extremes{-largest, largest});
}

void SurplusPlot::paintOverTime(const Canvas& canvas) const {
    std::ptrdiff_t missed = 0;
    std::ptrdiff_t extra = 0;
    const QColor colour = colourOf(ink(), 0.75);
    for (const WindowSurplus& each : within(view().span())) {
        (each.steps > 0 ? extra : missed) += std::abs(each.steps);
        const int left = qRound(pixelOf(canvas, each.window.start));
        const int width = qRound(pixelOf(canvas, each.window.end)) - left;
        const auto [top, bottom] =
            std::minmax({qRound(canvas.y.transform(0.0)), qRound(canvas.y.transform(static_cast<double>(each.steps)))});
        canvas.painter.fillRect(left, top, std::max(1, width - 1), bottom - top, colour);
    }
    canvas.horizontalLine(0.0, QPen(colourOf(Ink::Muted), 1.0));
    if (!m_windows.empty()) {
        canvas.legend({{tr("in view: %1 missed, %2 extra").arg(missed).arg(extra), ink()}});
    }
}

QString SurplusPlot::describeAt(Seconds time) const {
    const std::span<const WindowSurplus> found = within({time, time});
    if (found.empty()) {
        return {};
    }
    const std::ptrdiff_t steps = found.front().steps;
    return steps == 0 ? tr("as the reference") : (steps > 0 ? tr("%1 extra") : tr("%1 missed")).arg(std::abs(steps));
}

} // namespace ecgait
