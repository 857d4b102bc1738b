#include "core/motion/activity/network_input.h"

#include "core/motion/activity/network.h"
#include "core/motion/activity/transforms.h"
#include "core/signal/error.h"

#include <algorithm>
#include <map>

namespace ecgait {
namespace {

Seconds middleOfColumn(const FeatureWindow& window, std::size_t column) {
    const Seconds middle = activityWindow * (std::floor(window.span.start / activityWindow + 1e-6) + 0.5);
    return middle + Seconds(static_cast<double>(column) - (Network::columns - 1) / 2.0);
}

/// In the body's axes, as the sensor's own mean nothing. Every row is scaled to vary by about 1.
void addLowPassRows(const AveragedValue& slow, double usualMagnitude, const BodyAxes* body,
                    std::vector<float>& column) {
    const Vector3 up = slow.vector.direction();
    for (const double value : {body ? 3.0 * (1.0 - up.dot(body->up)) : 0.0, body ? 3.0 * up.dot(body->forward) : 0.0,
                               body ? 3.0 * std::abs(up.dot(body->up.cross(body->forward))) : 0.0,
                               std::asinh(50.0 * (slow.magnitude - usualMagnitude))}) {
        column.push_back(static_cast<float>(value));
    }
}

void addCepstrumRows(const WindowTransforms& transforms, std::vector<float>& column) {
    constexpr float quietest = -6.0F; // about the noise of the best sensors
    column.push_back(std::max(transforms.cepstrum[0], quietest) / 2.0F);
    for (std::size_t i = 1; i < cepstrumRows; ++i) {
        column.push_back(3.0F * transforms.cepstrum[i]);
    }
}

/// Sway and running are three orders of magnitude apart.
void addTimeFrequencyRows(const WindowTransforms& transforms, std::vector<float>& column) {
    for (const float amplitude : transforms.column) {
        column.push_back(std::asinh(amplitude / 0.003F) / 3.0F);
    }
}

/// The nearest column stands in for a missing one.
std::vector<float> matrixOf(const std::array<std::vector<float>, Network::columns>& columns, std::size_t rows) {
    std::vector<float> matrix(rows * Network::columns);
    for (std::size_t i = 0; i < Network::columns; ++i) {
        const std::vector<float>* nearest = &columns[i];
        for (std::size_t away = 1; away < Network::columns && nearest->empty(); ++away) {
            nearest = &columns[i - std::min(i, away)];
            nearest = nearest->empty() ? &columns[std::min(i + away, Network::columns - 1)] : nearest;
        }
        for (std::size_t row = 0; row < nearest->size(); ++row) {
            matrix[row * Network::columns + i] = (*nearest)[row];
        }
    }
    return matrix;
}

} // namespace

void addNetworkInputs(const Signal& acceleration, const FeatureSet& set, std::span<FeatureWindow> windows,
                      const std::stop_token& stop) {
    if (windows.empty()) {
        return;
    }
    std::vector<std::optional<Activity>> gait;
    std::ranges::transform(windows, std::back_inserter(gait), &FeatureWindow::gait);
    const std::vector<BodyAxes> bodies = bodyAxesOf(windows, gait);
    const std::vector<Averaged> slow = lowPassed(acceleration, {Seconds{}, acceleration.back().end()});
    RealFft fft(transformWindowSize);
    std::map<Seconds, std::optional<WindowTransforms>> known; // neighbouring windows share most of their columns
    for (std::size_t index = 0; index < windows.size(); ++index) {
        throwIfStopped(stop);
        FeatureWindow& window = windows[index];
        known.erase(known.begin(), known.lower_bound(middleOfColumn(window, 0)));
        const std::optional<AveragedValue> usual = valueAt(slow, window.span.start + window.span.length() / 2.0);
        const BodyAxes* body = bodies.empty() ? nullptr : &bodies[index];
        std::array<std::vector<float>, Network::columns> columns;
        for (std::size_t i = 0; i < Network::columns; ++i) {
            const Seconds middle = middleOfColumn(window, i);
            if (!known.contains(middle)) {
                known[middle] = transformsAround(acceleration, middle, fft);
            }
            const std::optional<WindowTransforms>& transforms = known[middle];
            const std::optional<AveragedValue> now = valueAt(slow, middle);
            if (!transforms || !now || !usual) {
                continue;
            }
            for (const FeatureGroup group : set.groups) {
                if (group == FeatureGroup::LowPass) {
                    addLowPassRows(*now, usual->magnitude, body, columns[i]);
                } else if (group == FeatureGroup::Cepstrum) {
                    addCepstrumRows(*transforms, columns[i]);
                } else {
                    addTimeFrequencyRows(*transforms, columns[i]);
                }
            }
        }
        if (!std::ranges::all_of(columns, &std::vector<float>::empty)) {
            window.features = matrixOf(columns, set.count());
        }
    }
}

std::vector<float> networkInputWithin(const FeatureWindow& window, TimeSpan span) {
    std::size_t first = Network::columns / 2 - 1;
    std::size_t last = Network::columns / 2;
    while (first > 0 && span.contains(middleOfColumn(window, first - 1))) {
        --first;
    }
    while (last + 1 < Network::columns && span.contains(middleOfColumn(window, last + 1))) {
        ++last;
    }
    std::vector<float> matrix(window.features.size());
    for (std::size_t i = 0; i < matrix.size(); ++i) {
        const std::size_t column = i % Network::columns;
        matrix[i] = window.features[i - column + std::clamp(column, first, last)];
    }
    return matrix;
}

} // namespace ecgait
