#include "core/files/even_signal.h"

#include "core/files/tracks.h"
#include "core/signal/stored/sample_appender.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

std::pair<double, double> rangeOf(const Signal& signal) {
    std::pair<double, double> range{HUGE_VAL, -HUGE_VAL};
    for (const SampleBlock& segment : signal) {
        forEachSlice(segment, [&range](const SampleBlock& slice) {
            const auto [low, high] = std::ranges::minmax(slice.values);
            range = {std::min<double>(range.first, low), std::max<double>(range.second, high)};
        });
    }
    return range;
}

/// Fills `even` until the end of `segment`.
void appendInterpolated(SampleBlock& even, const SampleBlock& segment, SampleAppender& appender) {
    const Seconds start = even.end();
    SampleReader earlier(segment);
    SampleReader later(segment);
    std::vector<float> values;
    for (std::size_t i = 0, count = samplesIn(segment.end() - start, even.rate); i < count; ++i) {
        const double place = std::clamp((start + static_cast<double>(i) / even.rate - segment.start) * segment.rate,
                                        0.0, static_cast<double>(segment.size() - 1));
        const auto before = static_cast<std::size_t>(place);
        for (std::size_t channel = 0; channel < segment.channels(); ++channel) {
            values.push_back(std::lerp(earlier[before * segment.channels() + channel],
                                       later[std::min(before + 1, segment.size() - 1) * segment.channels() + channel],
                                       static_cast<float>(place - std::floor(place))));
        }
        if (values.size() >= SampleReader::samplesAtOnce || i + 1 == count) {
            appender.append(even, values);
            values.clear();
        }
    }
}

} // namespace

Hertz meanRate(const Signal& signal) {
    const Hertz usual = usualRate(signal);
    double samples = 0.0;
    Seconds time{};
    for (const SampleBlock& segment : signal) {
        if (std::abs(segment.rate / usual - 1.0) < 0.02) {
            samples += static_cast<double>(segment.size());
            time += segment.span().length();
        }
    }
    return std::abs(time * usual - samples) < 0.01 ? usual : Hertz(samples / time.count());
}

Signal onGrid(const Signal& signal, Hertz rate, std::vector<std::string>& notes) {
    // A foot's contacts are timed to a few samples, so a leg may move by one at most.
    const Seconds largestShift(signal.empty() || signal.front().place == Place::Chest ? 0.05 : 0.0);
    Signal even;
    const bool isStored =
        std::ranges::any_of(signal, [](const SampleBlock& segment) { return segment.stored.count > 0; });
    SampleAppender appender(isStored ? 0 : SIZE_MAX);
    bool wasInterpolated = false;
    for (std::size_t i = 0; i < signal.size(); ++i) {
        const SampleBlock& segment = signal[i];
        const bool continues =
            !even.empty() && (segment.follows(signal[i - 1].end()) || segment.start < even.back().end());
        const Seconds start =
            continues ? even.back().end() : static_cast<double>(samplesIn(segment.start, rate)) / rate;
        const bool fits = abs(start + static_cast<double>(segment.size()) / rate - segment.end()) <
                              std::max(largestShift, rate.period()) &&
                          std::abs(segment.rate / rate - 1.0) < 0.02;
        wasInterpolated = wasInterpolated || !fits;
        if (!continues) {
            even.push_back({segment.stream, segment.unit, start, rate, {}, segment.place, segment.site});
        }
        if (!fits) {
            appendInterpolated(even.back(), segment, appender);
        } else if (isStored && signal.size() == 1) {
            even.back().stored = segment.stored;
        } else {
            appender.append(even.back(), segment);
        }
        if (even.back().size() == 0) {
            even.pop_back();
        }
    }
    if (wasInterpolated) {
        notes.push_back(fmt::format(
            "the {} was interpolated to the {:.6g} Hz that this format can hold; CSV keeps every sample as it is",
            nameInText(signal.front().stream, signal.front().place), rate.count()));
    }
    return even;
}

Digitiser::Digitiser(const Signal& signal, double factor, double finest, int largest)
    : m_signal(&signal), m_factor(factor), m_step(finest) {
    if (signal.empty()) {
        return;
    }
    const auto [low, high] = rangeOf(signal);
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
    for (; m_segment < m_signal->size(); ++m_segment, m_reader.reset()) {
        const SampleBlock& segment = (*m_signal)[m_segment];
        const std::size_t first = samplesIn(segment.start, segment.rate);
        if (index < first) {
            break;
        }
        if (index < first + segment.size()) {
            SampleReader& values = m_reader ? *m_reader : m_reader.emplace(segment);
            return static_cast<int>(
                std::lround((values[(index - first) * segment.channels() + channel] * m_factor - m_centre) / m_step));
        }
    }
    return std::nullopt;
}

double finestEcgStep(const Signal& ecg, double fineness) {
    if (ecg.empty() || unitOf(ecg) == Unit::Millivolts) {
        return 1.0 / fineness;
    }
    bool isWhole = true;
    for (const SampleBlock& segment : ecg) {
        forEachSlice(segment, [&isWhole](const SampleBlock& slice) {
            isWhole =
                isWhole && std::ranges::all_of(slice.values, [](float value) { return value == std::floor(value); });
        });
    }
    return isWhole ? 1.0 : 1e-7 / fineness;
}

} // namespace ecgait
