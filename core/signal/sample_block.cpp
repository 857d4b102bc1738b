#include "core/signal/sample_block.h"

#include "core/signal/stored/sample_reader.h"

#include <algorithm>
#include <utility>

namespace ecgait {

std::string_view symbolOf(Unit unit) {
    constexpr std::array symbols{"mV", "counts", "g"};
    return symbols.at(static_cast<std::size_t>(unit));
}

std::string_view keyOf(Place place) {
    constexpr std::array keys{"chest", "left-thigh", "right-thigh", "left-foot", "right-foot"};
    return keys.at(static_cast<std::size_t>(place));
}

std::string_view titleOf(Place place) {
    constexpr std::array titles{"Chest", "Left thigh", "Right thigh", "Left foot", "Right foot"};
    return titles.at(static_cast<std::size_t>(place));
}

std::size_t SampleBlock::indexAt(Seconds time) const {
    constexpr double roundingSlack = 1e-6;
    const double index = std::ceil((time - start) * rate - roundingSlack);
    return static_cast<std::size_t>(std::clamp(index, 0.0, static_cast<double>(size())));
}

SampleBlock SampleBlock::slice(std::size_t first, std::size_t last) const {
    SampleBlock block = part(first, last);
    if (const StoredValues where = std::exchange(block.stored, {}); where.store) {
        block.values.resize(where.count);
        where.store->read(where.first, block.values);
    }
    return block;
}

SampleBlock SampleBlock::part(std::size_t first, std::size_t last) const {
    SampleBlock block{stream, unit, timeOf(static_cast<double>(first)), rate, {}, place, site, isSettling};
    const std::size_t count = (std::max(first, last) - first) * channels();
    if (stored.store) {
        block.stored = {stored.store, stored.first + first * channels(), count};
    } else {
        const auto kept = std::span(values).subspan(first * channels(), count);
        block.values.assign(kept.begin(), kept.end());
    }
    return block;
}

bool SampleBlock::follows(Seconds previousEnd) const { return (start - previousEnd) * rate < 0.5; }

Unit unitOf(const Signal& signal) {
    const bool isMixed = std::ranges::adjacent_find(signal, std::not_equal_to(), &SampleBlock::unit) != signal.end();
    return signal.empty() || isMixed ? Unit::Counts : signal.front().unit;
}

std::size_t sampleCount(const Signal& signal) {
    std::size_t count = 0;
    for (const SampleBlock& segment : signal) {
        count += segment.size();
    }
    return count;
}

Signal without(const Signal& signal, std::span<const TimeSpan> spans) {
    std::vector<TimeSpan> holes(spans.begin(), spans.end());
    std::ranges::sort(holes, {}, &TimeSpan::start);
    Signal kept;
    for (const SampleBlock& segment : signal) {
        std::size_t first = 0;
        for (const TimeSpan& hole : holes) {
            const std::size_t from = segment.indexAt(hole.start);
            if (const std::size_t to = segment.indexAt(hole.end); from < to) {
                if (first < from) {
                    kept.push_back(segment.part(first, from));
                }
                first = std::max(first, to);
            }
        }
        if (first < segment.size()) {
            kept.push_back(segment.part(first, segment.size()));
        }
    }
    return kept;
}

Signal splitAtMissing(SampleBlock block) {
    Signal segments;
    std::size_t first = 0;
    for (std::size_t i = 0; i < block.values.size(); ++i) {
        if (std::isnan(block.values[i])) {
            const std::size_t missing = i / block.channels();
            if (first < missing) {
                segments.push_back(block.slice(first, missing));
            }
            first = missing + 1;
        }
    }
    if (first < block.size()) {
        segments.push_back(first == 0 ? std::move(block) : block.slice(first, block.size()));
    }
    return segments;
}

std::vector<float> interleaved(const std::array<std::vector<float>, 3>& axes) {
    std::vector<float> values(3 * std::min({axes[0].size(), axes[1].size(), axes[2].size()}));
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = axes.at(i % 3)[i / 3];
    }
    return values;
}

SampleBlock magnitudeOf(const SampleBlock& acceleration) {
    SampleBlock magnitude{Stream::Magnitude, acceleration.unit, acceleration.start, acceleration.rate, {}};
    magnitude.place = acceleration.place;
    magnitude.isSettling = acceleration.isSettling;
    magnitude.values.resize(acceleration.size());
    SampleReader axes(acceleration);
    for (std::size_t i = 0; i < magnitude.values.size(); ++i) {
        const float x = axes[3 * i];
        const float y = axes[3 * i + 1];
        magnitude.values[i] = std::hypot(x, y, axes[3 * i + 2]);
    }
    return magnitude;
}

Signal magnitudesOf(const Signal& acceleration) {
    Signal magnitudes(acceleration.size());
    std::ranges::transform(acceleration, magnitudes.begin(), magnitudeOf);
    return magnitudes;
}

} // namespace ecgait
