#include "core/session/lsl/lab_link.h"

#include "core/session/lsl/library.h"
#include "core/session/lsl/streams.h"
#include "core/signal/text.h"

#include <utility>

namespace ecgait {
namespace {

LslPublisher::Form markerForm() { return {"ecgait Markers", "Markers"}; }

LslPublisher::Form formOf(const SampleBlock& block) {
    if (block.stream == Stream::Ecg) {
        return {"ecgait ECG",
                "ECG",
                block.rate.count(),
                {{"ECG", block.unit == Unit::Millivolts ? "millivolts" : "counts"}}};
    }
    return {
        "ecgait Accelerometer", "Accelerometer", block.rate.count(), {{"Acc X", "g"}, {"Acc Y", "g"}, {"Acc Z", "g"}}};
}

LslPublisher::Form resultForm() {
    return {"ecgait Results",
            "Gait",
            0.0,
            {{"steps", "steps"},
             {"reference_steps", "steps"},
             {"steps_per_min", "1/min"},
             {"heart_bpm", "1/min"},
             {"confidence", ""}}};
}

} // namespace

void LabLink::setPublishing(bool isOn) {
    std::unique_ptr<LslPublisher> other = isOn ? std::make_unique<LslPublisher>(m_source->info().simulated) : nullptr;
    if (other) {
        other->push(markerForm(), {});
        other->push(resultForm(), {});
    }
    const std::scoped_lock lock(m_mutex); // it ends before the old publisher does
    m_publisher.swap(other);
}

void LabLink::takeMarkersFrom(std::string stream) {
    lsl::libraryVersion();
    m_listener = std::jthread([this, stream = std::move(stream)](const std::stop_token& stop) {
        try {
            listen(stream, stop);
        } catch (const std::exception& error) {
            const std::scoped_lock lock(m_mutex);
            m_markerProblem = error.what();
        }
    });
    const std::scoped_lock lock(m_mutex);
    m_takesMarkers = true;
}

void LabLink::listen(const std::string& stream, const std::stop_token& stop) {
    constexpr double usualSearch = 5.0;
    const LslSearch search;
    std::optional<LslInlet> inlet;
    double createdAt = 0.0;
    for (double heardAt = lsl::localClock(); !stop.stop_requested();
         std::this_thread::sleep_for(std::chrono::milliseconds(20))) {
        // Markers are rare, so only the search tells of a computer that has gone without a word.
        const std::optional<LslStream> found = search.named(stream, {});
        if (!inlet || inlet->isLost() || (found && found->createdAt > createdAt)) {
            if (found && found->rate > 0.0 && !found->isText) {
                throw Error("the stream \"" + printable(stream) + "\" holds a signal, and no markers");
            }
            inlet = found ? LslInlet::open(*found) : std::nullopt;
            createdAt = found ? found->createdAt : 0.0;
        }
        const std::vector<LslInlet::Sample> samples = inlet ? inlet->pull(true) : std::vector<LslInlet::Sample>();
        heardAt = inlet && found ? lsl::localClock() : heardAt;
        const std::scoped_lock lock(m_mutex);
        for (const LslInlet::Sample& sample : samples) {
            // One that its program has stamped by another clock is put where it arrived.
            const double now = lsl::localClock();
            m_markers.push_back({Seconds(std::abs(sample.time - now) < 3600.0 ? sample.time : now), {}, sample.text});
        }
        m_markerProblem = lsl::localClock() - heardAt > usualSearch
                              ? "the stream of markers \"" + printable(stream) + "\" is not there; looking for it"
                              : "";
    }
}

bool LabLink::isPublishing() const {
    const std::scoped_lock lock(m_mutex);
    return m_publisher && m_publisher->problem().empty();
}

std::string LabLink::problem() const {
    const std::scoped_lock lock(m_mutex);
    return m_publisher && m_markerProblem.empty() ? m_publisher->problem() : m_markerProblem;
}

/// Delays only ever add, so the least is the truest. Stamps are eased towards it, and stay nearly even.
void LabLink::followClock(const SampleBlock& block) {
    constexpr double mostEasing = 2e-3;
    if (block.end() > m_minuteEnd) {
        m_minuteEnd = block.end() + std::chrono::minutes(1);
        m_leastOffsets = {HUGE_VAL, m_leastOffsets[0]};
    }
    const std::optional<Seconds> origin = m_source->info().lslOrigin;
    m_leastOffsets[0] = origin ? origin->count() : std::min(m_leastOffsets[0], lsl::localClock() - block.end().count());
    const double least = std::ranges::min(m_leastOffsets);
    const double easing = mostEasing * std::max(0.0, (block.end() - m_now).count());
    // A hurried source runs away from the clock, and is left to.
    const double before = m_offset.value_or(least);
    m_isHurried = m_isHurried || before - least > 1.0;
    m_offset = m_isHurried ? before : std::clamp(least, before - easing, before + easing);
}

void LabLink::tell(const SampleBlock& block) {
    const std::scoped_lock lock(m_mutex);
    if (block.place != Place::Chest) {
        return;
    }
    if (m_publisher || m_takesMarkers) {
        followClock(block);
    }
    m_now = std::max(m_now, block.end());
    if (!m_publisher) {
        return;
    }
    LslPublisher::Chunk chunk{{}, block.values};
    for (std::size_t i = 0; i < block.size(); ++i) {
        chunk.stamps.push_back(stampOf(block.timeOf(static_cast<double>(i))));
    }
    m_publisher->push(formOf(block), std::move(chunk));
}

void LabLink::tell(const Results& results) {
    const std::scoped_lock lock(m_mutex);
    const TrackedSecond* now = results.latestSecond();
    if (m_publisher && m_offset && now != nullptr) {
        const std::array<double, 5> figures{
            static_cast<double>(results.ecg[Method::Tracker].steps),
            results.reference.history.counted.empty() ? NAN : static_cast<double>(results.reference.steps),
            now->state == GaitState::Unknown ? NAN : stepsPerMinute(now->stride), now->heartBpm.value_or(NAN),
            now->confidence};
        LslPublisher::Chunk chunk{{stampOf(m_now)}};
        for (const double figure : figures) {
            chunk.values.push_back(static_cast<float>(figure));
        }
        m_publisher->push(resultForm(), std::move(chunk));
    }
}

void LabLink::tell(const std::string& event, std::optional<Seconds> time) {
    const std::scoped_lock lock(m_mutex);
    if (m_publisher) {
        m_publisher->push(markerForm(), {{m_offset ? stampOf(time.value_or(m_now)) : lsl::localClock()}, {}, event});
    }
}

std::vector<Marker> LabLink::takeMarkers() {
    const std::scoped_lock lock(m_mutex);
    std::vector<Marker> markers = m_offset ? std::exchange(m_markers, {}) : std::vector<Marker>();
    for (Marker& marker : markers) {
        marker.time -= Seconds(std::ranges::min(m_leastOffsets));
    }
    return markers;
}

} // namespace ecgait
