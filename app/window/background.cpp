#include "app/window/background.h"

#include <QThreadPool>

namespace ecgait {
namespace {

/// Not Qt's global pool: painting borrows that one, and would wait behind our work.
struct Lanes {
    Lanes() {
        constexpr int moreThanEverRun = 256; // no job may have to wait for another
        sideBySide.setMaxThreadCount(moreThanEverRun);
        inTurn.setMaxThreadCount(1);
    }

    QThreadPool sideBySide;
    QThreadPool inTurn;
};

Lanes& lanes() {
    static Lanes instance;
    return instance;
}

} // namespace

void runInBackground(std::function<void()> work) { lanes().sideBySide.start(std::move(work)); }

void runInTurn(std::function<void()> work) { lanes().inTurn.start(std::move(work)); }

BackgroundScope::~BackgroundScope() {
    lanes().inTurn.waitForDone(); // first, as what a source lets go of ends in the other lane
    lanes().sideBySide.waitForDone();
}

void Mailbox::post(std::function<void()> call) {
    const std::scoped_lock lock(m_mutex);
    if (m_owner != nullptr) {
        QMetaObject::invokeMethod(m_owner, std::move(call), Qt::QueuedConnection);
    }
}

void Mailbox::close() {
    const std::scoped_lock lock(m_mutex);
    m_owner = nullptr;
}

} // namespace ecgait
