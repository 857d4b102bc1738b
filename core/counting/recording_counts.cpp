#include "core/counting/recording_counts.h"

#include "core/counting/reference_counter.h"
#include "core/counting/tracker/tracked_pieces.h"
#include "core/signal/error.h"
#include "core/signal/unowned.h"

#include <fmt/core.h>

#include <mutex>

namespace ecgait {
namespace {

std::shared_ptr<const Signal> withoutSettling(const Signal& signal, const Recording& recording) {
    return recording.settling.empty() ? unowned(signal)
                                      : std::make_shared<const Signal>(without(signal, recording.settling));
}

/// Takes what the threads find in any order, and joins it in that of time.
class CountsInPieces {
public:
    CountsInPieces(std::span<const TimeSpan> pieces, const WholeCounting& how)
        : m_pieces(pieces), m_how(&how), m_waiting(pieces.size()) {
        // Growing would hold a day's seconds twice.
        m_joiner.joined.tracking.seconds.reserve(pieces.size() * samplesIn(1.05 * how.pieceLength, Hertz(1.0)));
    }

    void addPiece(std::size_t index, Tracking tracked) {
        const std::scoped_lock lock(m_mutex);
        m_waiting[index] = std::move(tracked);
        const std::size_t before = m_joined;
        for (; m_joined < m_waiting.size() && m_waiting[m_joined]; m_waiting[m_joined++].reset()) {
            m_joiner.append(*m_waiting[m_joined], m_pieces[m_joined]);
        }
        if (m_how->onPiece && m_joined > before) {
            RecordingCounts soFar = take();
            m_how->onPiece(soFar, static_cast<double>(m_joined) / static_cast<double>(m_pieces.size()));
            m_joiner.joined = {std::move(soFar.tracker), std::move(soFar.tracking)};
        }
    }

    [[nodiscard]] RecordingCounts take() {
        return {std::exchange(m_joiner.joined.steps, {}), std::exchange(m_joiner.joined.tracking, {})};
    }

private:
    std::span<const TimeSpan> m_pieces;
    const WholeCounting* m_how;
    std::mutex m_mutex; // for all below
    std::vector<std::optional<Tracking>> m_waiting;
    std::size_t m_joined = 0;
    PieceJoiner m_joiner;
};

} // namespace

std::shared_ptr<const Signal> countedEcg(const Recording& recording) {
    return withoutSettling(recording.ecg, recording);
}

std::shared_ptr<const Signal> countedAcceleration(const Recording& recording) {
    return withoutSettling(recording.acceleration, recording);
}

ReferenceCount countAccelerometer(const Recording& recording, const std::stop_token& stop) {
    const std::shared_ptr<const Signal> acceleration = countedAcceleration(recording);
    return {countReference(*acceleration, {Seconds{}, recording.duration()}, stop), watchMovement(*acceleration, stop)};
}

RecordingCounts trackRecording(const Recording& recording, WorkerPool& pool, const WholeCounting& how,
                               const std::stop_token& stop) {
    checkEcgRate(recording.ecg);
    const TimeSpan whole{Seconds{}, recording.duration()};
    const std::shared_ptr<const Signal> ecg = countedEcg(recording);
    const std::vector<TimeSpan> pieces = piecesToTrack(*ecg, whole, how.pieceLength);
    if (pieces.size() == 1) {
        TrackerCount tracked = countByTracker(*ecg, whole, stop, {}, how.models);
        return {std::move(tracked.steps), std::move(tracked.tracking)};
    }
    CountsInPieces counts(pieces, how);
    pool.forEach(pieces.size(),
                 [&](std::size_t i) { counts.addPiece(i, trackPiece(*ecg, pieces[i], how.models, stop)); });
    return counts.take();
}

RecordingCounts countRecording(const Recording& recording, const std::stop_token& stop) {
    WorkerPool alone(1);
    RecordingCounts counts = trackRecording(recording, alone, {}, stop);
    counts.reference = countAccelerometer(recording, stop);
    return counts;
}

void checkEcgRate(const Signal& ecg) {
    constexpr Hertz lowest{20.0};
    if (!ecg.empty() && ecg.front().rate < lowest) {
        throw Error(fmt::format("an ECG at {:g} Hz is too coarse to analyse; at least {:g} Hz are needed",
                                ecg.front().rate.count(), lowest.count()));
    }
}

} // namespace ecgait
