#pragma once
#include "core/counting/history/history.h"
#include "core/signal/computed_once.h"

#include <atomic>
#include <deque>

namespace ecgait {

/// What is kept of a decomposed window.
struct ImfDigest {
    ImfSelection selection; ///< by the published THS1 to THS5
    std::vector<Seconds> strides6;
    std::vector<Seconds> strides7;
    std::vector<ImfColumn> columns;
    std::vector<SampleBlock> outlines; ///< the extremes of each quarter second; only for a display
};

/// The IMFs, and then the residue.
[[nodiscard]] std::vector<SampleBlock> blocksOf(const ImfWindow& window);

/// A recorded ECG's windows of the published method. Each is decomposed once, whether it is counted, looked at or
/// exported, and whichever thread asks.
class ImfWindows {
public:
    /// More than the longest view in detail takes, with its margins and a selection's ends.
    static constexpr std::size_t mostKeptWhole = 16;

    /// `isShown` also keeps what only a display needs.
    explicit ImfWindows(std::shared_ptr<const Signal> ecg, bool isShown = false)
        : m_ecg(std::move(ecg)), m_isShown(isShown) {}

    [[nodiscard]] const Signal& ecg() const { return *m_ecg; }
    /// See `imfWindowsOf`.
    [[nodiscard]] const std::vector<TimeSpan>& within(TimeSpan span, const std::stop_token& stop);
    [[nodiscard]] std::shared_ptr<const ImfDigest> digest(TimeSpan window, const AnalysisSettings& settings,
                                                          WorkerPool& pool, const std::stop_token& stop);
    /// With all its samples. Only those that were looked at last are kept, so this may decompose it again.
    [[nodiscard]] std::shared_ptr<const ImfWindow> whole(TimeSpan window, const AnalysisSettings& settings,
                                                         WorkerPool& pool, const std::stop_token& stop);

    /// These two never wait, and give null for what is not there.
    [[nodiscard]] std::shared_ptr<const ImfDigest> knownDigest(TimeSpan window, const AnalysisSettings& settings);
    [[nodiscard]] std::shared_ptr<const ImfWindow> knownWhole(TimeSpan window, const AnalysisSettings& settings);

    [[nodiscard]] std::size_t decompositions() const { return m_decompositions; }

private:
    struct Shelf {
        AnalysisSettings settings;
        ComputedOncePer<TimeSpan, ImfDigest> digests;
        std::deque<std::pair<TimeSpan, std::shared_ptr<const ImfWindow>>> whole; // the latest looked at is the last
    };

    [[nodiscard]] std::shared_ptr<Shelf> shelfFor(const AnalysisSettings& settings);
    [[nodiscard]] std::shared_ptr<const ImfWindow> decompose(TimeSpan window, const Shelf& shelf, WorkerPool& pool,
                                                             const std::stop_token& stop);
    void keep(Shelf& shelf, TimeSpan window, std::shared_ptr<const ImfWindow> whole, bool isLookedAt);
    [[nodiscard]] ImfDigest digestOf(const ImfWindow& whole, TimeSpan window) const;

    std::shared_ptr<const Signal> m_ecg;
    bool m_isShown;
    ComputedOncePer<TimeSpan, std::vector<TimeSpan>> m_cuts;
    std::atomic<std::size_t> m_decompositions = 0;
    std::mutex m_mutex;                           // for the shelves, and their whole windows
    std::deque<std::shared_ptr<Shelf>> m_shelves; // of the latest settings
};

} // namespace ecgait
