#pragma once

#include "app/window/background.h"
#include "core/signal/error.h"

#include <stop_token>

namespace ecgait {

/// Runs work away from the GUI thread. A new job stops the one before, whose result is then never delivered.
/// Nothing here waits for a job, not even the destructor, so work must own what it uses.
class LatestJob : public QObject {
    Q_OBJECT

public:
    using Progress = std::function<void(double)>;

    using QObject::QObject;
    ~LatestJob() override;

    /// `work()`, `work(stop)` or `work(progress, stop)` runs in the background; `use` gets its result on this object's
    /// thread.
    template <typename Work, typename Use> void start(Work work, Use use) {
        launch([work = std::move(work), use = std::move(use)](const Progress& progress, const std::stop_token& stop) {
            auto result = std::make_shared<decltype(run(work, progress, stop))>(run(work, progress, stop));
            return std::function<void()>([use, result] { use(std::move(*result)); });
        });
    }
    void cancel();
    [[nodiscard]] bool isRunning() const { return m_running; }

Q_SIGNALS:
    void progressed(int percent);
    void failed(const QString& cause);

private:
    using Task = std::function<std::function<void()>(const Progress&, const std::stop_token&)>;

    template <typename Work> static auto run(const Work& work, const Progress& progress, const std::stop_token& stop) {
        if constexpr (std::invocable<const Work&>) {
            return work();
        } else if constexpr (std::invocable<const Work&, const std::stop_token&>) {
            return work(stop);
        } else {
            return work(progress, stop);
        }
    }
    void launch(Task task);

    bool m_running = false;
    std::stop_source m_stop; // of the latest job
    std::shared_ptr<Mailbox> m_mailbox = std::make_shared<Mailbox>(*this);
};

} // namespace ecgait
