#include "core/files/even_track.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

std::pair<double, double> rangeOf(const Track& track) {
    std::pair<double, double> range{HUGE_VAL, -HUGE_VAL};
    for (const SampleBlock& run : track) {
        const auto [low, high] = std::ranges::minmax(run.values);
        range = {std::min<double>(range.first, low), std::max<double>(range.second, high)};
    }
    return range;
}

std::vector<float> interpolated(const SampleBlock& run, Seconds start, Hertz rate) {
    std::vector<float> values;
    for (std::size_t i = 0; i < samplesIn(run.end() - start, rate); ++i) {
        const double place = std::clamp((start + static_cast<double>(i) / rate - run.start) * run.rate, 0.0,
                                        static_cast<double>(run.size() - 1));
        const auto before = static_cast<std::size_t>(place);
        for (std::size_t channel = 0; channel < run.channels(); ++channel) {
            values.push_back(std::lerp(run.values[before * run.channels() + channel],
                                       run.values[std::min(before + 1, run.size() - 1) * run.channels() + channel],
                                       static_cast<float>(place - std::floor(place))));
        }
    }
    return values;
}

} // namespace

Hertz meanRate(const Track& track) {
    const Hertz usual = usualRate(track);
    double samples = 0.0;
    Seconds time{};
    for (const SampleBlock& run : track) {
        if (std::abs(run.rate / usual - 1.0) < 0.02) {
            samples += static_cast<double>(run.size());
            time += run.span().length();
        }
    }
    return std::abs(time * usual - samples) < 0.01 ? usual : Hertz(samples / time.count());
}

Track onGrid(const Track& track, Hertz rate, std::vector<std::string>& notes) {
    constexpr Seconds largestShift{0.05};
    Track even;
    bool wasInterpolated = false;
    for (std::size_t i = 0; i < track.size(); ++i) {
        const SampleBlock& run = track[i];
        const bool goesOn = !even.empty() && (run.follows(track[i - 1].end()) || run.start < even.back().end());
        const Seconds start = goesOn ? even.back().end() : static_cast<double>(samplesIn(run.start, rate)) / rate;
        const bool fits =
            abs(start + static_cast<double>(run.size()) / rate - run.end()) < std::max(largestShift, rate.period()) &&
            std::abs(run.rate / rate - 1.0) < 0.02;
        std::vector<float> values = fits ? run.values : interpolated(run, start, rate);
        wasInterpolated = wasInterpolated || !fits;
        if (goesOn) {
            even.back().values.insert(even.back().values.end(), values.begin(), values.end());
        } else if (!values.empty()) {
            even.push_back({run.stream, run.unit, start, rate, std::move(values)});
        }
    }
    if (wasInterpolated) {
        notes.push_back(fmt::format(
            "the {} was interpolated to the {:.6g} Hz that this format can hold; CSV keeps every sample as it is",
            track.front().stream == Stream::Ecg ? "ECG" : "accelerometer", rate.count()));
    }
    return even;
}

Digitiser::Digitiser(const Track& track, double factor, double finest, int largest)
    : m_track(&track), m_factor(factor), m_step(finest) {
    if (track.empty()) {
        return;
    }
    const auto [low, high] = rangeOf(track);
    const auto fits = [&, low = low * factor, high = high * factor] {
        return std::max(high - m_centre, m_centre - low) / m_step < largest + 0.49;
    };
    for (int rung = 0; !fits(); ++rung) {
        const double grain = std::pow(10.0, std::ceil(std::log10(m_step * 100.0)));
        m_centre = grain * std::round((low + high) / 2.0 * factor / grain);
        if (!fits()) {
            m_step *= rung % 3 == 1 ? 2.5 : 2.0;
            m_centre = 0.0;
        }
    }
}

std::optional<int> Digitiser::at(std::size_t index, std::size_t channel) {
    for (; m_run < m_track->size(); ++m_run) {
        const SampleBlock& run = (*m_track)[m_run];
        const std::size_t first = samplesIn(run.start, run.rate);
        if (index < first) {
            break;
        }
        if (index < first + run.size()) {
            return static_cast<int>(
                std::lround((run.values[(index - first) * run.channels() + channel] * m_factor - m_centre) / m_step));
        }
    }
    return std::nullopt;
}

double finestEcgStep(const Track& ecg, double fineness) {
    if (ecg.empty() || ecg.front().unit == Unit::Millivolts) {
        return 1.0 / fineness;
    }
    const auto isWhole = [](const SampleBlock& run) {
        return std::ranges::all_of(run.values, [](float value) { return value == std::floor(value); });
    };
    return std::ranges::all_of(ecg, isWhole) ? 1.0 : 1e-7 / fineness;
}

} // namespace ecgait
