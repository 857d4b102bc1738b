#include "core/motion/legs/phases.h"

#include "core/signal/known_mean.h"
#include "core/signal/statistics.h"

#include <algorithm>

namespace ecgait {
namespace {

/// A stride half as long again as its neighbours holds a pause, or a step that was missed.
bool isPause(std::span<const Footfall> steps, std::size_t end) {
    constexpr std::size_t neighbours = 3;
    std::vector<float> around;
    for (std::size_t i = std::max(end, neighbours + 1) - neighbours; i <= end + neighbours && i < steps.size(); ++i) {
        around.push_back(static_cast<float>((steps[i].contact - steps[i - 1].contact).count()));
    }
    const Seconds length = steps[end].contact - steps[end - 1].contact;
    return length > longestStride || length.count() > 1.5 * median(around);
}

void addOtherFoot(const Footfalls& other, Seconds toeOff, Stride& stride) {
    const std::span<const Footfall> between = other.within(stride.span);
    if (between.size() != 1 || !other.covers(stride.span)) {
        return;
    }
    const Footfall swing = between.front();
    stride.step = (stride.span.end - swing.contact).count();
    stride.doubleSupport =
        (std::max(swing.toeOff - stride.span.start, Seconds{}) + std::max(toeOff - swing.contact, Seconds{})).count();
}

PhaseFigure::Side figureOver(std::span<const Stride> strides, const PhaseMeasure& measure) {
    constexpr double fewestForVariability = 3.0;
    const std::optional<double> average = meanOfKnown(strides, measure.value);
    double count = 0.0;
    double squares = 0.0;
    for (const Stride& stride : strides) {
        if (const std::optional<double> value = stride.*measure.value) {
            ++count;
            squares += (*value - *average) * (*value - *average);
        }
    }
    if (count < fewestForVariability || *average <= 0.0) {
        return {average, std::nullopt};
    }
    return {average, 100.0 * std::sqrt(squares / (count - 1.0)) / *average};
}

} // namespace

std::vector<Stride> stridesOf(const Footfalls& foot, const std::optional<Footfalls>& other) {
    std::vector<Stride> strides;
    for (std::size_t i = 1; i < foot.steps.size(); ++i) {
        const Seconds toeOff = foot.steps[i].toeOff;
        Stride stride{{foot.steps[i - 1].contact, foot.steps[i].contact}};
        if (!foot.covers(stride.span) || isPause(foot.steps, i)) {
            continue;
        }
        stride.stride = stride.span.length().count();
        stride.stance = (toeOff - stride.span.start).count();
        stride.swing = (stride.span.end - toeOff).count();
        stride.stancePercent = 100.0 * *stride.stance / *stride.stride;
        if (other) {
            addOtherFoot(*other, toeOff, stride);
        }
        strides.push_back(stride);
    }
    return strides;
}

std::span<const Stride> stridesWithin(std::span<const Stride> strides, TimeSpan span) {
    const auto first =
        std::ranges::partition_point(strides, [span](const Stride& each) { return each.span.start < span.start; });
    return {first, std::partition_point(first, strides.end(),
                                        [span](const Stride& each) { return each.span.end < span.end; })};
}

Phases phasesOf(std::span<const Stride> left, std::span<const Stride> right) {
    Phases phases{left.size(), right.size()};
    for (std::size_t i = 0; i < phaseMeasures.size(); ++i) {
        PhaseFigure& figure = phases.figures.at(i);
        figure = {figureOver(left, phaseMeasures.at(i)), figureOver(right, phaseMeasures.at(i)), std::nullopt};
        if (figure.left.mean && figure.right.mean && *figure.left.mean + *figure.right.mean > 0.0) {
            figure.symmetryPercent =
                200.0 * (*figure.left.mean - *figure.right.mean) / (*figure.left.mean + *figure.right.mean);
        }
    }
    return phases;
}

} // namespace ecgait
