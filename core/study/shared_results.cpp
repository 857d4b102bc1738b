#include "core/study/shared_results.h"

#include "core/counting/span_counting.h"
#include "core/signal/error.h"

#include <condition_variable>
#include <list>
#include <mutex>

namespace ecgait {
namespace {

template <typename Value> class ComputedOnce {
public:
    template <typename Compute> const Value& get(const std::stop_token& stop, Compute compute) {
        std::unique_lock lock(m_mutex);
        m_ended.wait(lock, stop, [this] { return !m_isComputing; });
        throwIfStopped(stop);
        if (!m_value) {
            m_isComputing = true;
            lock.unlock();
            std::exception_ptr failure;
            try {
                m_value = compute();
            } catch (...) {
                failure = std::current_exception();
            }
            lock.lock();
            m_isComputing = false;
            m_ended.notify_all();
            if (failure) {
                std::rethrow_exception(failure);
            }
        }
        return *m_value;
    }

private:
    std::mutex m_mutex;
    std::condition_variable_any m_ended;
    bool m_isComputing = false;
    std::optional<Value> m_value;
};

} // namespace

struct SharedResults::Kept {
    struct Span {
        TimeSpan span;
        AnalysisSettings settings;
        std::shared_ptr<ComputedOnce<Results>> results = std::make_shared<ComputedOnce<Results>>();
    };

    /// Keeps a caller of `counts` among the listeners.
    class Listening {
    public:
        Listening(Kept& kept, const Progress& progress) : m_kept(&kept) {
            const std::scoped_lock lock(kept.mutex);
            m_place = kept.listeners.insert(kept.listeners.end(), progress);
        }
        Listening(const Listening&) = delete;
        Listening& operator=(const Listening&) = delete;
        ~Listening() {
            const std::scoped_lock lock(m_kept->mutex);
            m_kept->listeners.erase(m_place);
        }

    private:
        Kept* m_kept;
        std::list<Progress>::iterator m_place;
    };

    void publish(std::shared_ptr<const RecordingCounts> counted, double share) {
        std::unique_lock soFarLock(soFarMutex);
        soFar.swap(counted);
        soFarLock.unlock();
        const std::scoped_lock lock(mutex);
        for (const Progress& listener : listeners) {
            if (listener) {
                listener(share);
            }
        }
    }

    ComputedOnce<RecordingCounts> counts;
    std::mutex soFarMutex;
    std::shared_ptr<const RecordingCounts> soFar;
    std::mutex mutex; // for all below
    std::list<Progress> listeners;
    std::vector<Span> spans;
    MotionSettings motionSettings;
    std::shared_ptr<ComputedOnce<Motion>> motion;
};

SharedResults::SharedResults(std::shared_ptr<const Recording> recording, std::optional<StepReference> reference)
    : m_recording(std::move(recording)), m_ecg(countedEcg(*m_recording)),
      m_reference(reference.value_or(usualReference(*m_recording))), m_kept(std::make_unique<Kept>()) {}

SharedResults::~SharedResults() = default;

const RecordingCounts& SharedResults::counts(const std::stop_token& stop, const Progress& progress) {
    Kept& kept = *m_kept;
    const Kept::Listening listening(kept, progress);
    return kept.counts.get(stop, [&] {
        const bool isByFeet = m_reference == StepReference::Feet;
        const StepCount byFeet = isByFeet ? countByFeet(*m_recording, stop) : StepCount();
        const auto publish = [&](const RecordingCounts& counted, double share) {
            auto copy = std::make_shared<RecordingCounts>(counted);
            if (isByFeet) {
                copy->reference = byFeet;
                copy->movement.clear();
            }
            kept.publish(std::move(copy), share);
        };
        WorkerPool pool; // its own, as a shared one would leave a quick job waiting for a thread
        RecordingCounts whole = countRecording(*m_recording, pool, {.onPiece = publish}, stop);
        if (isByFeet) {
            whole.reference = byFeet;
            whole.movement.clear();
        }
        const std::scoped_lock lock(kept.soFarMutex);
        kept.soFar.reset();
        return whole;
    });
}

std::shared_ptr<const RecordingCounts> SharedResults::countsSoFar() const {
    const std::scoped_lock lock(m_kept->soFarMutex);
    return m_kept->soFar;
}

Results SharedResults::ofSpan(TimeSpan span, const AnalysisSettings& settings, WorkerPool& pool,
                              const Progress& progress, const std::stop_token& stop) {
    const auto isLasting = [this](TimeSpan kept) {
        return kept == TimeSpan{Seconds{}, m_recording->duration()} ||
               std::ranges::count(m_recording->trials, kept, &Trial::span) > 0;
    };
    std::unique_lock lock(m_kept->mutex);
    std::vector<Kept::Span>& spans = m_kept->spans;
    std::erase_if(spans, [&](const Kept::Span& kept) {
        return kept.settings != settings || (kept.span != span && !isLasting(kept.span) && !isLasting(span));
    });
    const auto found = std::ranges::find(spans, span, &Kept::Span::span);
    const auto results = (found != spans.end() ? *found : spans.emplace_back(Kept::Span{span, settings})).results;
    lock.unlock();
    return results->get(stop, [&] { return countSpan(counts(stop), {*m_ecg, span, settings, pool, progress, stop}); });
}

std::shared_ptr<const Motion> SharedResults::motion(const MotionSettings& settings, const std::stop_token& stop) {
    std::unique_lock lock(m_kept->mutex);
    if (std::exchange(m_kept->motionSettings, settings) != settings || !m_kept->motion) {
        m_kept->motion = std::make_shared<ComputedOnce<Motion>>();
    }
    const auto motion = m_kept->motion;
    lock.unlock();
    const TimeSpan whole{Seconds{}, m_recording->duration()};
    return {motion, &motion->get(stop, [&] {
                return analyseMotion(*m_recording, whole, counts(stop).tracking, settings, stop);
            })};
}

} // namespace ecgait
