#include "core/signal/recording.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
Signal partWhereItIs(const Signal& signal, TimeSpan span) {
    Signal part;
    for (const SampleBlock& segment : signal) {
        if (segment.indexAt(span.start) < segment.indexAt(span.end)) {
            part.push_back(segment.part(segment.indexAt(span.start), segment.indexAt(span.end)));
        }
    }
    return part;
}

std::string_view nameOf(StepReference reference) { return referenceNames.at(static_cast<std::size_t>(reference)); }

std::string_view titleOf(StepReference reference) {
    constexpr std::array titles{"Accelerometer", "Feet", "By eye", "File of steps", "No reference"};
    return titles.at(static_cast<std::size_t>(reference));
}

std::optional<StepReference> referenceNamed(std::string_view name) {
    const auto* found = std::ranges::find(referenceNames, name);
    return found == referenceNames.end() ? std::nullopt
                                         : std::optional(static_cast<StepReference>(found - referenceNames.begin()));
}

Signal partOf(const Signal& signal, TimeSpan span) {
    Signal part = partWhereItIs(signal, span);
    for (SampleBlock& segment : part) {
        if (segment.stored.store) {
            segment = segment.slice(0, segment.size());
        }
    }
    return part;
}

std::string StartTime::iso() const {
    using namespace std::chrono;
    const sys_time<milliseconds> moment(milliseconds(std::llround(1000.0 * std::clamp(onTheWall(), -1e10, 1e11))));
    const year_month_day date(floor<days>(moment));
    const hh_mm_ss time(moment - floor<days>(moment));
    const int zone = zoneOffset.value_or(0) / 60;
    return fmt::format(
        "{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}{}", static_cast<int>(date.year()),
        static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), time.hours().count(),
        time.minutes().count(), time.seconds().count(), time.subseconds().count(),
        zoneOffset ? fmt::format("{}{:02}:{:02}", zone < 0 ? '-' : '+', std::abs(zone) / 60, std::abs(zone) % 60) : "");
}

Seconds Recording::duration() const {
    const auto endOf = [](const Signal& signal) { return signal.empty() ? Seconds{} : signal.back().end(); };
    Seconds end = std::max(endOf(ecg), endOf(acceleration));
    for (const auto& [place, sensor] : legs) {
        end = std::max(end, endOf(sensor.acceleration));
        for (const PressureChannel& channel : sensor.pressure) {
            end = std::max(end, endOf(channel.signal));
        }
    }
    return end;
}

std::vector<TimeSpan> Recording::gaps() const { return gapsOf(ecg.empty() ? acceleration : ecg); }

void Recording::shiftBy(Seconds shift) {
    std::vector signals{&ecg, &acceleration};
    for (auto& [place, sensor] : legs) {
        signals.push_back(&sensor.acceleration);
        for (PressureChannel& channel : sensor.pressure) {
            signals.push_back(&channel.signal);
        }
    }
    for (TimeSpan& span : settling) {
        span = {span.start + shift, span.end + shift};
    }
    for (Signal* signal : signals) {
        for (SampleBlock& segment : *signal) {
            segment.start += shift;
        }
    }
    for (std::vector<Marker>* list : {&markers, &warnings}) {
        for (Marker& marker : *list) {
            marker.time += shift;
        }
    }
    for (Trial& trial : trials) {
        trial.span = {trial.span.start + shift, trial.span.end + shift};
    }
    for (TreadmillSetting& setting : treadmill) {
        setting.time += shift;
    }
    if (start) {
        start->seconds -= shift.count();
    }
}

Recording Recording::part(TimeSpan span) const {
    constexpr Seconds slack{0.05};
    Recording result{format,
                     partWhereItIs(ecg, span),
                     partWhereItIs(acceleration, span),
                     ecgOrigin,
                     accelerationOrigin,
                     timing,
                     markers,
                     notes,
                     start,
                     trials,
                     subject,
                     treadmill,
                     details,
                     settings,
                     isSimulated,
                     files};
    for (const auto& [place, sensor] : legs) {
        LegSensor& kept = result.legs[place] = {partOf(sensor.acceleration, span), {}, sensor.origin};
        for (const PressureChannel& channel : sensor.pressure) {
            kept.pressure.push_back({channel.name, partOf(channel.signal, span)});
        }
    }
    for (const TimeSpan& each : settling) {
        if (each.start < span.end && each.end > span.start) {
            result.settling.push_back({std::max(each.start, span.start), std::min(each.end, span.end)});
        }
    }
    std::erase_if(result.markers,
                  [&](const Marker& marker) { return marker.time < span.start || marker.time > span.end; });
    std::erase_if(result.trials, [&](const Trial& trial) {
        return trial.span.start < span.start - slack || trial.span.end > span.end + slack;
    });
    // The setting in force at the start was reported before it.
    if (const auto later = std::ranges::find_if(
            result.treadmill, [&](const TreadmillSetting& setting) { return setting.time > span.start; });
        later != result.treadmill.begin()) {
        std::prev(later)->time = span.start;
    }
    std::erase_if(result.treadmill, [&](const TreadmillSetting& setting) { return !span.contains(setting.time); });
    result.shiftBy(-span.start);
    return result;
}

Hertz usualRate(const Signal& signal) {
    return signal.empty() ? Hertz() : std::ranges::max_element(signal, {}, &SampleBlock::size)->rate;
}

std::vector<TimeSpan> gapsOf(const Signal& signal) {
    std::vector<TimeSpan> holes;
    for (std::size_t i = 1; i < signal.size(); ++i) {
        if (!signal[i].follows(signal[i - 1].end())) {
            holes.push_back({signal[i - 1].end(), signal[i].start});
        }
    }
    return holes;
}

} // namespace ecgait
