#include "app/window/background.h"

#include <QThreadPool>

#include <future>

namespace ecgait {
namespace {

/// Not Qt's global pool: painting borrows that one, and would wait behind our work.
struct Lanes {
    Lanes() {
        constexpr int moreThanEverRun = 256; // no job may have to wait for another
        sideBySide.setMaxThreadCount(moreThanEverRun);
        inTurn.setMaxThreadCount(1);
        edits.setMaxThreadCount(1);
    }

    QThreadPool sideBySide;
    QThreadPool inTurn;
    QThreadPool edits;
};

Lanes& lanes() {
    static Lanes instance;
    return instance;
}

} // namespace

void runInBackground(std::function<void()> work) { lanes().sideBySide.start(std::move(work)); }

void runInTurn(std::function<void()> work) { lanes().inTurn.start(std::move(work)); }

void runInOrderOfEdits(std::function<void()> work) { lanes().edits.start(std::move(work)); }

void waitForEdits() {
    const auto reached = std::make_shared<std::promise<void>>();
    const std::future<void> done = reached->get_future();
    runInOrderOfEdits([reached] { reached->set_value(); });
    done.wait();
}

BackgroundScope::~BackgroundScope() {
    lanes().inTurn.waitForDone(); // first, as what a source lets go of ends in the other lane
    lanes().sideBySide.waitForDone();
    lanes().edits.waitForDone();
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
