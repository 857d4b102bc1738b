#include "core/study/recording_analysis.h"

#include "core/counting/corrections.h"
#include "core/counting/span_counting.h"
#include "core/files/annotations/annotation_store.h"
#include "core/files/open_recording.h"
#include "core/motion/legs/step_reference.h"
#include "core/study/replayed_count.h"

namespace ecgait {
namespace {

constexpr Seconds sameEdge{0.06};

/// A force plate or a camera may have watched only a part of the recording.
ReferenceCount countOfTimes(const std::vector<Seconds>& times, TimeSpan whole) {
    ReferenceCount count;
    if (!times.empty()) {
        count.times = times;
        // Any more, and the steps before the first and after the last would count as extra ones.
        const Seconds step = (times.back() - times.front()) / std::max(static_cast<double>(times.size()) - 1.0, 1.0);
        const Seconds margin = std::clamp(step, Seconds(0.2), longestStepTime) / 2.0;
        count.addCounted(whole.sharedWith({times.front() - margin, times.back() + margin}));
    }
    return count;
}

bool correctsAlike(const Annotations& one, const Annotations& other) {
    return one.rulings == other.rulings && one.beats == other.beats && one.steps == other.steps &&
           one.fileSteps == other.fileSteps;
}

} // namespace

/// What no edit can change.
struct RecordingAnalysis::OfSamples {
    OfSamples(std::shared_ptr<const Recording> opened, bool shown)
        : recording(std::move(opened)), windows(countedEcg(*recording), shown), isShown(shown) {}

    std::shared_ptr<const Recording> recording;
    ImfWindows windows;
    bool isShown;
    TrackerModels models;
    ComputedOnce<RecordingCounts> tracked;
    ComputedOnce<RecordingCounts> replayed;
    ComputedOncePer<StepReference, ReferenceCount> references;
    ComputedOncePer<std::pair<TimeSpan, Ruling::Kind>, TrackerCount> guided;
    ComputedOncePer<TimeSpan, SignalState> signals;
    std::mutex mutex; // for `soFar`
    std::shared_ptr<const RecordingCounts> soFar;
};

struct RecordingAnalysis::OfCorrections {
    ComputedOnce<RecordingCounts> tracked;
    ComputedOnce<ReferenceCount> fromFile;
    ComputedOncePer<StepReference, StepCount> steps;
};

RecordingAnalysis::RecordingAnalysis(std::shared_ptr<const Recording> recording, Annotations annotations,
                                     WorkerPool pool, bool isShown)
    : m_ofSamples(std::make_shared<OfSamples>(std::move(recording), isShown)),
      m_annotations(std::make_shared<Annotations>(std::move(annotations))),
      m_ofCorrections(std::make_shared<OfCorrections>()), m_pool(std::move(pool)) {}

RecordingAnalysis RecordingAnalysis::open(const std::filesystem::path& path, const ReadOptions& options,
                                          WorkerPool pool, std::vector<std::string>& warnings) {
    const auto recording = std::make_shared<const Recording>(openInPieces(path, options));
    const AnnotationStore store(recording, path, options.annotationFolder);
    warnings.insert(warnings.end(), recording->notes.begin(), recording->notes.end());
    warnings.insert(warnings.end(), store.warnings().begin(), store.warnings().end());
    return {recording, store.annotations(), std::move(pool)};
}

RecordingAnalysis RecordingAnalysis::with(Annotations annotations) const {
    RecordingAnalysis next = *this;
    if (!correctsAlike(annotations, *m_annotations)) {
        next.m_ofCorrections = std::make_shared<OfCorrections>();
        next.m_motion = std::make_shared<ComputedOnce<Motion>>();
    }
    next.m_annotations = std::make_shared<Annotations>(std::move(annotations));
    return next;
}

RecordingAnalysis RecordingAnalysis::with(const AnalysisSettings& settings) const {
    RecordingAnalysis next = *this;
    next.m_settings = settings;
    return next;
}

RecordingAnalysis RecordingAnalysis::with(const MotionSettings& settings) const {
    RecordingAnalysis next = *this;
    if (std::exchange(next.m_motionSettings, settings) != settings) {
        next.m_sensed = std::make_shared<ComputedOnce<SensedMotion>>();
        next.m_motion = std::make_shared<ComputedOnce<Motion>>();
    }
    return next;
}

RecordingAnalysis RecordingAnalysis::with(TrackerModels models) const {
    RecordingAnalysis next = *this;
    next.m_ofSamples = std::make_shared<OfSamples>(m_ofSamples->recording, m_ofSamples->isShown);
    next.m_ofSamples->models = std::move(models);
    next.m_ofCorrections = std::make_shared<OfCorrections>();
    next.m_motion = std::make_shared<ComputedOnce<Motion>>();
    return next;
}

RecordingAnalysis RecordingAnalysis::against(std::optional<StepReference> reference) const {
    RecordingAnalysis next = *this;
    next.m_reference = reference;
    return next;
}

RecordingAnalysis RecordingAnalysis::asIfLive() const {
    RecordingAnalysis next = *this;
    next.m_isLive = true;
    next.m_ofCorrections = std::make_shared<OfCorrections>();
    next.m_motion = std::make_shared<ComputedOnce<Motion>>();
    return next;
}

RecordingAnalysis RecordingAnalysis::inBackground() const {
    RecordingAnalysis next = *this;
    next.m_pool = m_pool.inBackground();
    return next;
}

const Recording& RecordingAnalysis::recording() const { return *m_ofSamples->recording; }

ImfWindows& RecordingAnalysis::windows() const { return m_ofSamples->windows; }

Trial RecordingAnalysis::trialOver(TimeSpan span) const {
    Trial stretch;
    for (const Trial& trial : annotations().trials) {
        if (abs(trial.span.start - span.start) < sameEdge && abs(trial.span.end - span.end) < sameEdge) {
            stretch = trial;
            break;
        }
        if (trial.span.start <= span.start && span.end <= trial.span.end) {
            stretch = {.speedKmh = trial.speedKmh, .inclinePercent = trial.inclinePercent};
        }
    }
    stretch.span = span;
    return stretch;
}

std::optional<StepReference> RecordingAnalysis::chosenReference(const Trial& trial) const {
    return m_reference ? m_reference : (trial.reference ? trial.reference : annotations().reference);
}

StepReference RecordingAnalysis::referenceOf(const Trial& trial) const {
    return chosenReference(trial).value_or(usualReference(recording()));
}

const RecordingCounts& RecordingAnalysis::tracked(const std::stop_token& stop, const Progress& progress) const {
    OfSamples& kept = *m_ofSamples;
    const auto onPiece = [&](const RecordingCounts& soFar, double share) {
        if (kept.isShown) {
            auto copy = share < 1.0 ? std::make_shared<const RecordingCounts>(soFar) : nullptr;
            const std::scoped_lock lock(kept.mutex);
            kept.soFar.swap(copy);
        }
        if (progress) {
            progress(share);
        }
    };
    return (m_isLive ? kept.replayed : kept.tracked).get(stop, [&] {
        WorkerPool patient = m_pool.inBackground();
        RecordingCounts counts =
            m_isLive ? trackAsIfLive(recording(), kept.models, m_pool, progress, stop)
                     : trackRecording(recording(), patient, {.onPiece = onPiece, .models = kept.models}, stop);
        counts.tracking.dropNoise();
        return counts;
    });
}

void RecordingAnalysis::track(const Progress& progress, const std::stop_token& stop) const {
    m_pool.forEach(m_isLive ? 1 : 2, [&](std::size_t task) {
        task == 0 ? static_cast<void>(tracked(stop, progress)) : static_cast<void>(reference(referenceOf({}), stop));
    });
}

const RecordingCounts& RecordingAnalysis::trackedAndCorrected(const std::stop_token& stop) const {
    if (annotations().rulings.empty() && annotations().beats.size() == 0) {
        return tracked(stop);
    }
    const auto recount = [&](const Ruling& ruling) -> const TrackerCount& {
        return m_ofSamples->guided[{ruling.span, ruling.kind}].get(stop, [&] {
            return countByTracker(windows().ecg(), ruling.span, stop, knowledgeIn(ruling), m_ofSamples->models);
        });
    };
    return m_ofCorrections->tracked.get(stop, [&] { return correctedTracker(tracked(stop), annotations(), recount); });
}

const ReferenceCount& RecordingAnalysis::reference(StepReference source, const std::stop_token& stop) const {
    if (source == StepReference::File) {
        return m_ofCorrections->fromFile.get(stop, [&] { return countOfTimes(annotations().fileSteps, whole()); });
    }
    if (source == StepReference::Accelerometer && m_isLive) {
        return tracked(stop).reference;
    }
    return m_ofSamples->references[source].get(stop, [&] {
        return source == StepReference::Accelerometer
                   ? countAccelerometer(recording(), stop)
                   : ReferenceCount{source == StepReference::Feet ? countByFeet(recording(), stop) : StepCount()};
    });
}

const StepCount& RecordingAnalysis::correctedSteps(StepReference source, const std::stop_token& stop) const {
    return m_ofCorrections->steps[source].get(
        stop, [&] { return correctedReference(reference(source, stop), annotations(), source); });
}

std::optional<Results> RecordingAnalysis::countSoFar(TimeSpan span, const std::stop_token& stop) const {
    std::unique_lock lock(m_ofSamples->mutex);
    const std::shared_ptr<const RecordingCounts> soFar = m_ofSamples->soFar;
    lock.unlock();
    if (!soFar || soFar->tracking.end() <= span.start) {
        return std::nullopt;
    }
    // Time that is not counted yet must not pass for doubtful.
    const StepReference source = referenceOf(trialOver(span));
    Results results =
        readSpan(*soFar, reference(source, stop), {span.start, std::min(span.end, soFar->tracking.end())});
    results.referenceSource = source;
    return results;
}

Results RecordingAnalysis::quickCount(const Trial& trial, const std::stop_token& stop) const {
    const TimeSpan span = trial.span;
    const StepReference source = referenceOf(trial);
    const RecordingCounts& automatic = tracked(stop);
    Results results = readSpan(automatic, reference(source, stop), span);
    results.referenceSource = source;
    if (source == StepReference::ByEye && trial.countedSteps) {
        results.stepsByEye = std::llround(std::clamp(*trial.countedSteps, 0.0, 1e9));
    }
    const std::vector<Ruling> rulings = annotations().rulingsWithin(span);
    Corrected corrected{.stretches = rulings.size(),
                        .beatEdits = annotations().beats.within(span).size(),
                        .stepEdits = annotations().stepEditsOf(source).within(span).size()};
    if (corrected.stretches + corrected.beatEdits + corrected.stepEdits > 0) {
        corrected.steps = trackedAndCorrected(stop).tracker.within(span);
        corrected.tracking = trackedAndCorrected(stop).tracking.within(span);
        corrected.reference = correctedSteps(source, stop).within(span);
        for (const Ruling& ruling : rulings) {
            corrected.leftOut += ruling.kind == Ruling::Kind::LeftOut ? ruling.span.length() : Seconds{};
        }
        results.corrected = std::make_shared<Corrected>(std::move(corrected));
    }
    return results;
}

Results RecordingAnalysis::quickCount(TimeSpan span, const std::stop_token& stop) const {
    return quickCount(trialOver(span), stop);
}

Results RecordingAnalysis::count(TimeSpan span, std::optional<Method> only, const Progress& progress,
                                 const std::stop_token& stop) const {
    Results results = quickCount(span, stop);
    runCounters({windows(), span, m_settings, m_pool, progress, stop}, results, only);
    return results;
}

Results RecordingAnalysis::count(const Trial& trial, const std::stop_token& stop) const {
    Results results = quickCount(trial, stop);
    runCounters({windows(), trial.span, m_settings, m_pool, {}, stop}, results);
    return results;
}

const SensedMotion& RecordingAnalysis::sensed(const std::stop_token& stop) const {
    return m_sensed->get(stop, [&] {
        return senseMotion(recording(), reference(StepReference::Accelerometer, stop), m_motionSettings, stop);
    });
}

void RecordingAnalysis::sense(const std::stop_token& stop) const { static_cast<void>(sensed(stop)); }

std::shared_ptr<const Motion> RecordingAnalysis::motion(const std::stop_token& stop) const {
    return {m_motion, &m_motion->get(stop, [&] {
                SensedMotion found = sensed(stop);
                found.motion.steps = against(usualReference(recording())).timedSteps({.span = whole()}, stop);
                return withTracking(std::move(found), recording(), trackedAndCorrected(stop).tracking,
                                    annotations().rulings);
            })};
}

StepCount RecordingAnalysis::timedSteps(const Trial& trial, const std::stop_token& stop) const {
    const StepReference chosen = referenceOf(trial);
    const bool hasTimes = chosen != StepReference::ByEye && chosen != StepReference::None;
    const StepReference source = hasTimes ? chosen : usualReference(recording());
    const ReferenceCount& automatic = reference(source, stop);
    ReferenceDoubt doubt;
    doubt.add(automatic.movement, automatic, trial.span);
    return doubt.isDoubtful() ? StepCount() : correctedSteps(source, stop).within(trial.span);
}

Gait RecordingAnalysis::gaitOf(const Trial& trial, const std::stop_token& stop) const {
    return ecgait::gaitOf(*motion(stop), timedSteps(trial, stop), trial,
                          {recording().treadmill, annotations().subject.massKg, &recording().acceleration});
}

Heart RecordingAnalysis::heartOf(const Trial& trial, const std::stop_token& stop) const {
    const StepCount steps = timedSteps(trial, stop);
    return ecgait::heartOf(*motion(stop), steps, ecgait::gaitOf(*motion(stop), steps, trial, {recording().treadmill}));
}

std::vector<Gait> RecordingAnalysis::gaitTable(TimeSpan span, const std::stop_token& stop) const {
    std::vector<Gait> rows;
    for (Trial trial : annotations().trials) {
        trial.span = trial.span.sharedWith(span);
        if (trial.span.length() > Seconds{} && !trial.isDiscarded) {
            rows.push_back(gaitOf(trial, stop));
        }
    }
    if (rows.empty()) {
        rows.emplace_back(gaitOf(trialOver(span), stop)).name.clear();
    }
    return rows;
}

TrialCounts RecordingAnalysis::totalsOf(const Trial& trial, const std::stop_token& stop) const {
    const SignalState& signals =
        m_ofSamples->signals[trial.span].get(stop, [&] { return signalStateOf(recording(), trial.span); });
    TrialCounts counts = ecgait::totalsOf(signals, count(trial, stop));
    counts.isReferenceChosen = chosenReference(trial).has_value();
    return counts;
}

TrialResult RecordingAnalysis::resultOf(const Trial& trial, const std::stop_token& stop) const {
    TrialResult result{trial, totalsOf(trial, stop)};
    const std::shared_ptr<const Motion> moved = motion(stop);
    result.motion = TrialMotion{gaitOf(trial, stop), timeInActivities(*moved, recording(), trial.span)};
    result.motion->heart = ecgait::heartOf(*moved, timedSteps(trial, stop), result.motion->gait);
    if (recording().legs.contains(Place::LeftFoot) || recording().legs.contains(Place::RightFoot)) {
        result.motion->phases = moved->legs.phasesWithin(trial.span);
    }
    return result;
}

} // namespace ecgait
