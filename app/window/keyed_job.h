#pragma once

#include "app/window/latest_job.h"

#include <optional>

namespace ecgait {

/// Background work that is done once for each key. One that runs is left to finish, or a steady stream of new keys
/// would never let any end; then the latest that was asked for follows.
template <typename Key> class KeyedJob : private LatestJob {
public:
    explicit KeyedJob(std::function<void(const QString&)> onFailure) {
        connect(this, &LatestJob::failed, this, [this, onFailure = std::move(onFailure)](const QString& cause) {
            startNext();
            onFailure(cause);
        });
    }

    /// See `LatestJob::start`.
    template <typename Work, typename Use> void want(const Key& key, Work work, Use use) {
        if (m_wanted && *m_wanted == key) {
            return;
        }
        m_wanted = key;
        m_next = [this, work = std::move(work), use = std::move(use)] {
            start(work, [this, use](auto&& result) {
                startNext();
                use(std::forward<decltype(result)>(result));
            });
        };
        if (!isRunning()) {
            startNext();
        }
    }
    /// For work whose result has become worthless.
    void forget() {
        cancel();
        m_wanted.reset();
        m_next = {};
    }
    [[nodiscard]] const std::optional<Key>& wanted() const { return m_wanted; }
    using LatestJob::isRunning;

private:
    void startNext() {
        if (const std::function<void()> next = std::exchange(m_next, {})) {
            next();
        }
    }

    std::optional<Key> m_wanted;
    std::function<void()> m_next;
};

} // namespace ecgait
