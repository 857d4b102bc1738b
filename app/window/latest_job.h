#pragma once

#include "core/base/error.h"

#include <QObject>

#include <functional>
#include <list>
#include <thread>

namespace ecgait {

/// Runs work away from the GUI thread. A new job stops the one before, whose result is then never delivered.
class LatestJob : public QObject {
    Q_OBJECT

public:
    using Progress = std::function<void(double)>;

    using QObject::QObject;

    /// `work(progress, stop)` runs on a thread of its own; `use` gets its result on this object's.
    template <typename Work, typename Use> void start(Work work, Use use) {
        launch([work = std::move(work), use = std::move(use)](const Progress& progress, const std::stop_token& stop) {
            auto result = std::make_shared<decltype(work(progress, stop))>(work(progress, stop));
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

    void launch(Task task);
    void run(const Task& task, const std::stop_token& stop);

    bool m_running = false;
    std::list<std::jthread> m_threads; // the last is the current one; the others are winding down
};

} // namespace ecgait
