#include "app/window/latest_job.h"

#include "widgets/labels.h"

namespace ecgait {

void LatestJob::cancel() {
    m_running = false;
    if (!m_threads.empty()) {
        m_threads.back().request_stop();
    }
}

void LatestJob::launch(Task task) {
    cancel();
    m_running = true;
    m_threads.emplace_back([this, task = std::move(task)](const std::stop_token& stop) { run(task, stop); });
}

void LatestJob::run(const Task& task, const std::stop_token& stop) {
    int shown = -1;
    const Progress progress = [&](double share) {
        if (const auto percent = static_cast<int>(100.0 * share); percent > shown && !stop.stop_requested()) {
            shown = percent;
            Q_EMIT progressed(percent);
        }
    };
    std::function<void()> deliver;
    try {
        deliver = task(progress, stop);
    } catch (const std::exception& error) {
        deliver = [this, cause = toQt(error.what())] { Q_EMIT failed(cause); };
    }
    QMetaObject::invokeMethod(this, [this, deliver, stop, id = std::this_thread::get_id()] {
        // Ask before the thread goes: its destructor requests a stop.
        const bool stillWanted = !stop.stop_requested();
        m_threads.remove_if([id](const std::jthread& thread) { return thread.get_id() == id; });
        if (stillWanted) {
            m_running = false;
            deliver();
        }
    });
}

} // namespace ecgait
