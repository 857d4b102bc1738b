#pragma once

#include "core/counting/counter.h"
#include "core/files/read_options.h"
#include "core/signal/annotations.h"
#include "core/study/trial_result.h"

#include <filesystem>

namespace ecgait {

/// All that ecgait can say of one recording, worked out when it is first asked for. It is a value that is cheap to
/// copy: copies share what has been worked out, and a change recomputes only what it touches. Any thread may ask.
class RecordingAnalysis {
public:
    /// `isShown` also keeps what only a display needs.
    RecordingAnalysis(std::shared_ptr<const Recording> recording, Annotations annotations, WorkerPool pool,
                      bool isShown = false);
    /// With the user's work on it. What the reader or that work's file have to say is added to `warnings`.
    [[nodiscard]] static RecordingAnalysis open(const std::filesystem::path& path, const ReadOptions& options,
                                                WorkerPool pool, std::vector<std::string>& warnings);

    [[nodiscard]] RecordingAnalysis with(Annotations annotations) const;
    [[nodiscard]] RecordingAnalysis with(const AnalysisSettings& settings) const;
    [[nodiscard]] RecordingAnalysis with(const MotionSettings& settings) const;
    /// Nothing that has been worked out is kept.
    [[nodiscard]] RecordingAnalysis with(TrackerModels models) const;
    /// This reference beats those in the annotations.
    [[nodiscard]] RecordingAnalysis against(std::optional<StepReference> reference) const;
    /// With the tracker and the accelerometer fed block by block, as from a belt.
    [[nodiscard]] RecordingAnalysis asIfLive() const;
    /// For work that gives way to what is live or in view.
    [[nodiscard]] RecordingAnalysis inBackground() const;

    [[nodiscard]] const Recording& recording() const;
    [[nodiscard]] TimeSpan whole() const { return {Seconds{}, recording().duration()}; }
    [[nodiscard]] const Annotations& annotations() const { return *m_annotations; }
    [[nodiscard]] const AnalysisSettings& settings() const { return m_settings; }
    [[nodiscard]] const MotionSettings& motionSettings() const { return m_motionSettings; }
    [[nodiscard]] WorkerPool& pool() const { return m_pool; }
    [[nodiscard]] ImfWindows& windows() const;
    /// The trial that covers just this span, or else a nameless one with the conditions of one that it lies within.
    [[nodiscard]] Trial trialOver(TimeSpan span) const;
    [[nodiscard]] StepReference referenceOf(const Trial& trial) const;

    /// The one pass of the tracker and of the reference over the whole recording. All that follows waits for it.
    void track(const Progress& progress, const std::stop_token& stop) const;
    /// If it is shown: the part of the span that this pass has done of a long recording.
    [[nodiscard]] std::optional<Results> countSoFar(TimeSpan span, const std::stop_token& stop) const;
    /// The tracker, the reference and the corrections, which decompose nothing.
    [[nodiscard]] Results quickCount(TimeSpan span, const std::stop_token& stop = {}) const;
    /// Every method or, with `only`, that one and those that come with it at no cost.
    [[nodiscard]] Results count(TimeSpan span, std::optional<Method> only = {}, const Progress& progress = {},
                                const std::stop_token& stop = {}) const;
    [[nodiscard]] Results count(const Trial& trial, const std::stop_token& stop = {}) const;

    /// The part of `motion` that needs no ECG, for a thread that is free while another tracks.
    void sense(const std::stop_token& stop) const;
    /// Of the whole recording, as corrected.
    [[nodiscard]] std::shared_ptr<const Motion> motion(const std::stop_token& stop = {}) const;
    /// A trial's corrected reference, or the usual one in place of one that has no times. Empty if it is in doubt.
    [[nodiscard]] StepCount timedSteps(const Trial& trial, const std::stop_token& stop = {}) const;
    [[nodiscard]] Gait gaitOf(const Trial& trial, const std::stop_token& stop = {}) const;
    [[nodiscard]] Heart heartOf(const Trial& trial, const std::stop_token& stop = {}) const;
    /// For what lies in the span of each trial that was not discarded or, without any, for the span.
    [[nodiscard]] std::vector<Gait> gaitTable(TimeSpan span, const std::stop_token& stop = {}) const;

    [[nodiscard]] TrialCounts totalsOf(const Trial& trial, const std::stop_token& stop = {}) const;
    /// Those, with the figures of its motion.
    [[nodiscard]] TrialResult resultOf(const Trial& trial, const std::stop_token& stop = {}) const;

private:
    struct OfSamples;
    struct OfCorrections;

    [[nodiscard]] std::optional<StepReference> chosenReference(const Trial& trial) const;
    [[nodiscard]] const RecordingCounts& tracked(const std::stop_token& stop, const Progress& progress = {}) const;
    [[nodiscard]] const RecordingCounts& trackedAndCorrected(const std::stop_token& stop) const;
    [[nodiscard]] const ReferenceCount& reference(StepReference source, const std::stop_token& stop) const;
    [[nodiscard]] const StepCount& correctedSteps(StepReference source, const std::stop_token& stop) const;
    [[nodiscard]] const SensedMotion& sensed(const std::stop_token& stop) const;
    [[nodiscard]] Results quickCount(const Trial& trial, const std::stop_token& stop) const;

    std::shared_ptr<OfSamples> m_ofSamples;
    std::shared_ptr<const Annotations> m_annotations;
    std::shared_ptr<OfCorrections> m_ofCorrections;
    AnalysisSettings m_settings;
    MotionSettings m_motionSettings;
    std::shared_ptr<ComputedOnce<SensedMotion>> m_sensed = std::make_shared<ComputedOnce<SensedMotion>>();
    std::shared_ptr<ComputedOnce<Motion>> m_motion = std::make_shared<ComputedOnce<Motion>>();
    std::optional<StepReference> m_reference;
    bool m_isLive = false;
    mutable WorkerPool m_pool;
};

} // namespace ecgait
