#include "core/counting/recording_counts.h"

#include "core/counting/reference_counter.h"
#include "core/counting/tracker/tracked_pieces.h"
#include "core/signal/error.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

std::shared_ptr<const Signal> withoutSettling(const Signal& signal, const Recording& recording) {
    return recording.settling.empty() ? std::shared_ptr<const Signal>(std::shared_ptr<const Signal>(), &signal)
                                      : std::make_shared<const Signal>(without(signal, recording.settling));
}

RecordingCounts withTracker(RecordingCounts counts, TrackerCount tracked) {
    counts.tracker = std::move(tracked.steps);
    counts.tracking = std::move(tracked.tracking);
    return counts;
}

/// Takes what the threads find in any order, and joins it in that of time.
class CountsInPieces {
public:
    CountsInPieces(std::span<const TimeSpan> pieces, const WholeCounting& how)
        : m_pieces(pieces), m_how(&how), m_waiting(pieces.size()) {
        // Growing would hold a day's seconds twice.
        m_joiner.joined.tracking.seconds.reserve(pieces.size() * samplesIn(1.05 * how.pieceLength, Hertz(1.0)));
    }

    void addReference(RecordingCounts reference) {
        const std::scoped_lock lock(m_mutex);
        m_reference = std::move(reference);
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
            m_reference = std::move(soFar);
        }
    }

    [[nodiscard]] RecordingCounts take() {
        return withTracker(std::exchange(m_reference, {}), std::exchange(m_joiner.joined, {}));
    }

private:
    std::span<const TimeSpan> m_pieces;
    const WholeCounting* m_how;
    std::mutex m_mutex; // for all below
    std::vector<std::optional<Tracking>> m_waiting;
    std::size_t m_joined = 0;
    PieceJoiner m_joiner;
    RecordingCounts m_reference;
};

} // namespace

std::shared_ptr<const Signal> countedEcg(const Recording& recording) {
    return withoutSettling(recording.ecg, recording);
}

std::shared_ptr<const Signal> countedAcceleration(const Recording& recording) {
    return withoutSettling(recording.acceleration, recording);
}

RecordingCounts countRecording(const Recording& recording, WorkerPool& pool, const WholeCounting& how,
                               const std::stop_token& stop) {
    checkEcgRate(recording.ecg);
    const TimeSpan whole{Seconds{}, recording.duration()};
    const std::shared_ptr<const Signal> ecg = countedEcg(recording);
    const auto reference = [&] {
        const std::shared_ptr<const Signal> acceleration = countedAcceleration(recording);
        return RecordingCounts{.reference = countReference(*acceleration, whole, stop),
                               .movement = watchMovement(*acceleration, stop)};
    };
    const std::vector<TimeSpan> pieces = piecesToTrack(*ecg, whole, how.pieceLength);
    if (pieces.size() == 1) {
        return withTracker(reference(), countByTracker(*ecg, whole, stop));
    }
    CountsInPieces counts(pieces, how);
    pool.forEach(pieces.size() + 1, [&](std::size_t task) {
        if (task == 0) {
            counts.addReference(reference());
        } else {
            counts.addPiece(task - 1, trackPiece(*ecg, pieces[task - 1], stop));
        }
    });
    return counts.take();
}

RecordingCounts countRecording(const Recording& recording, const std::stop_token& stop) {
    WorkerPool alone(1);
    return countRecording(recording, alone, {}, stop);
}

void checkEcgRate(const Signal& ecg) {
    constexpr Hertz lowest{20.0};
    if (!ecg.empty() && ecg.front().rate < lowest) {
        throw Error(fmt::format("an ECG at {:g} Hz is too coarse to analyse; at least {:g} Hz are needed",
                                ecg.front().rate.count(), lowest.count()));
    }
}

} // namespace ecgait
