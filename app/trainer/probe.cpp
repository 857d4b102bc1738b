// The product's own reading, features and decoder, as the Python module `probe` for the trainer.
#include "core/counting/caveats.h"
#include "core/counting/heart/qrs_network.h"
#include "core/counting/reference_counter.h"
#include "core/counting/tracker/stride_features.h"
#include "core/counting/tracker/stride_tracker.h"
#include "core/files/open_recording.h"
#include "core/signal/filters/resampler.h"
#include "core/sources/simulated_belt.h"

#include <pybind11/numpy.h>
#include <pybind11/stl.h>

namespace ecgait {
namespace {

namespace py = pybind11;
using namespace pybind11::literals;
using Samples = py::array_t<float, py::array::c_style | py::array::forcecast>;

std::span<const float> spanOf(const Samples& samples) {
    return {samples.data(), static_cast<std::size_t>(samples.size())};
}

template <typename Items, typename Of = std::identity> auto arrayOf(const Items& items, Of of = {}) {
    py::array_t<std::remove_cvref_t<std::invoke_result_t<Of, typename Items::value_type>>> array(std::ssize(items));
    std::ranges::transform(items, array.mutable_data(), of);
    return array;
}

double secondsOf(Seconds time) { return time.count(); }

std::vector<float> atBeatRate(std::span<const float> samples, Hertz rate) {
    Resampler resampler(rate, beatRate);
    std::vector<float> resampled;
    resampler.push(samples, resampled);
    resampler.finish(resampled);
    return resampled;
}

py::dict read(const std::string& path, std::optional<int> lead) {
    const Recording recording = openRecording(path, {.ecgColumn = lead});
    const SampleBlock ecg = recording.ecg.empty() ? SampleBlock{.rate = beatRate} : recording.ecg.front();
    const SampleBlock shaking =
        recording.acceleration.empty() ? SampleBlock{.rate = beatRate} : magnitudeOf(recording.acceleration.front());
    return py::dict("ecg"_a = arrayOf(atBeatRate(ecg.values, ecg.rate)),
                    "acceleration"_a = arrayOf(atBeatRate(shaking.values, shaking.rate)),
                    "steps"_a = arrayOf(countReference(recording.acceleration, {Seconds{}, recording.duration()}).times,
                                        secondsOf));
}

/// With a speed for each second.
py::tuple simulate(const std::vector<double>& speeds, std::uint32_t seed) {
    SimulatedBelt belt(speeds.at(0), seed);
    std::vector<float> ecg;
    std::vector<Seconds> steps;
    std::vector<Seconds> beats;
    for (std::size_t second = 0; second < speeds.size(); second = ecg.size() / FrameAnalyser::length) {
        belt.setSpeed(speeds[second]);
        const SimulatedBelt::Tick tick = belt.next();
        std::ranges::copy(tick.ecg.values, std::back_inserter(ecg));
        std::ranges::copy(tick.steps, std::back_inserter(steps));
        std::ranges::copy(tick.beats, std::back_inserter(beats));
    }
    ecg.resize(speeds.size() * FrameAnalyser::length);
    return py::make_tuple(arrayOf(ecg), arrayOf(steps, secondsOf), arrayOf(beats, secondsOf));
}

GaitSignals signalsOf(std::span<const float> ecg, std::vector<double>& beats) {
    constexpr std::size_t piece = 100; // as the tracker takes it
    GaitSignals signals;
    for (std::size_t first = 0; first < ecg.size(); first += piece) {
        std::ranges::copy(signals.push(ecg.subspan(first, std::min(piece, ecg.size() - first))),
                          std::back_inserter(beats));
    }
    std::ranges::copy(signals.finish(), std::back_inserter(beats));
    return signals;
}

/// The beats, the slope without them, and each second's QRS height and likeness of the beats.
py::tuple separate(const Samples& ecg) {
    std::vector<double> beats;
    const GaitSignals signals = signalsOf(spanOf(ecg), beats);
    std::vector<HeartWindow> hearts;
    for (std::int64_t centre = FrameAnalyser::centreOf(0); centre < ecg.size(); centre += FrameAnalyser::length) {
        hearts.emplace_back(signals, centre - FrameAnalyser::reach, centre + FrameAnalyser::reach);
    }
    return py::make_tuple(arrayOf(beats), arrayOf(signals.residual().between(0, ecg.size())),
                          arrayOf(hearts, &HeartWindow::height), arrayOf(hearts, &HeartWindow::similarity));
}

/// By second, feature and stride; and by second and feature.
py::tuple strideFeatures(const Samples& ecg) {
    std::vector<double> beats;
    const GaitSignals signals = signalsOf(spanOf(ecg), beats);
    const py::ssize_t seconds = ecg.size() / FrameAnalyser::length;
    Samples strides({seconds, std::ssize(strideFeatureNames()), py::ssize_t{strideCount}});
    Samples context({seconds, std::ssize(contextFeatureNames())});
    FrameAnalyser analyser;
    for (py::ssize_t second = 0; second < seconds; ++second) {
        const FrameSpectra& frame = analyser.next(signals);
        std::ranges::copy(frame.context, context.mutable_data(second));
        for (float* place = strides.mutable_data(second); const PerStride& feature : strideFeaturesOf(frame)) {
            place = std::ranges::copy(feature, place).out;
        }
    }
    return py::make_tuple(strides, context);
}

/// For each range, a row of its steps, the ends of their interval, and whether it is doubtful.
py::dict track(const Samples& ecg, const TrackerModels& models, bool isLive,
               const std::vector<std::pair<double, double>>& ranges) {
    StrideTracker tracker(isLive ? StrideTracker::Mode::Live : StrideTracker::Mode::File, models);
    tracker.extendSegment({Stream::Ecg, Unit::Counts, {}, beatRate, {spanOf(ecg).begin(), spanOf(ecg).end()}});
    tracker.endSegment();
    const TrackerCount count = tracker.take();
    std::vector<std::tuple<std::size_t, std::size_t, std::size_t, bool>> counts;
    for (const auto& [from, to] : ranges) {
        const TimeSpan span{Seconds(from), Seconds(to)};
        const std::size_t steps = count.steps.within(span).times.size();
        Doubt doubt;
        doubt.add(count.tracking, span);
        counts.emplace_back(steps, doubt.interval(steps).first, doubt.interval(steps).second, doubt.isDoubtful());
    }
    const std::vector<TrackedSecond>& seconds = count.tracking.seconds;
    return py::dict(
        "steps"_a = arrayOf(count.steps.times, secondsOf), "counts"_a = counts,
        "confidence"_a = arrayOf(seconds, &TrackedSecond::confidence),
        "cadence"_a = arrayOf(seconds, [](const TrackedSecond& second) { return stepsPerMinute(second.stride); }),
        "is_known"_a =
            arrayOf(seconds, [](const TrackedSecond& second) { return second.state != GaitState::Unknown; }));
}

/// The beats, and a row for each peak: its sample, its evidence and its features. Without a model, the height judges.
py::tuple searchBeats(const Samples& ecg, const TrackerModels* models) {
    std::vector<float> rows;
    BeatDetector detector([&](const QrsPeak& peak, const QrsFeatures& features) {
        const float evidence =
            models != nullptr ? models->beats().evidenceOf(features) : 4.0F * features.front() + 4.0F;
        rows.insert(rows.end(), {static_cast<float>(peak.sample), evidence});
        rows.insert(rows.end(), features.begin(), features.end());
        return evidence;
    });
    std::vector<double> beats = detector.push(spanOf(ecg));
    std::ranges::copy(detector.finish(), std::back_inserter(beats));
    return py::make_tuple(arrayOf(beats), arrayOf(rows).reshape({py::ssize_t{-1}, 2 + std::ssize(qrsFeatureNames())}));
}

void defineProbe(py::module_& module) {
    std::vector<double> cadences(strideCount);
    std::ranges::generate(cadences, [place = 0.0]() mutable { return stepsPerMinute(strideAt(place++)); });
    module.attr("CADENCES") = cadences;
    module.attr("STRIDE_FEATURES") = strideFeatureNames();
    module.attr("CONTEXT_FEATURES") = contextFeatureNames();
    module.attr("QRS_FEATURES") = qrsFeatureNames();
    py::class_<TrackerModels>(module, "Models").def(py::init()).def("use", &TrackerModels::use);
    module.def("read", read, "path"_a, "lead"_a = py::none());
    module.def("resample",
               [](const Samples& samples, double hz) { return arrayOf(atBeatRate(spanOf(samples), Hertz(hz))); });
    module.def("simulate", simulate).def("separate", separate).def("stride_features", strideFeatures);
    module.def("track", track).def("search_beats", searchBeats);
}

} // namespace
} // namespace ecgait

PYBIND11_MODULE(probe, module) { ecgait::defineProbe(module); } // NOLINT: the macro's own code
