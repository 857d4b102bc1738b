#include "app/window/latest_job.h"

#include "widgets/controls/labels.h"

namespace ecgait {

LatestJob::~LatestJob() {
    cancel();
    m_mailbox->close();
}

void LatestJob::cancel() {
    m_running = false;
    m_stop.request_stop();
}

void LatestJob::launch(Task task) {
    cancel();
    m_running = true;
    m_stop = {};
    // The job may outlive this object, so only what it posts may touch `this`.
    runInBackground([this, task = std::move(task), mailbox = m_mailbox, stop = m_stop.get_token()] {
        const auto post = [&](std::function<void()> call) {
            mailbox->post([call = std::move(call), stop] {
                if (!stop.stop_requested()) {
                    call();
                }
            });
        };
        int shown = -1;
        const Progress progress = [&](double share) {
            if (const auto percent = static_cast<int>(100.0 * share); percent > shown) {
                shown = percent;
                post([this, percent] { Q_EMIT progressed(percent); });
            }
        };
        std::function<void()> deliver;
        try {
            deliver = task(progress, stop);
        } catch (const std::exception& error) {
            deliver = [this, cause = toQt(error.what())] { Q_EMIT failed(cause); };
        }
        post([this, deliver = std::move(deliver)] {
            m_running = false;
            deliver();
        });
    });
}

} // namespace ecgait
