#pragma once

#include <QObject>

#include <functional>
#include <memory>
#include <mutex>

namespace ecgait {

/// Starts `work` on another thread. It must not throw.
void runInBackground(std::function<void()> work);
/// The same, but after all earlier work of this kind: a belt takes one link at a time.
void runInTurn(std::function<void()> work);

/// The same for writing the user's work, so that a later state is never overtaken by an earlier one.
void runInOrderOfEdits(std::function<void()> work);
/// For another thread that is about to read that work.
void waitForEdits();

/// For what waits for a thread or a disk as it goes: whoever lets go of it last, `run` destroys it.
template <typename Thing>
[[nodiscard]] std::shared_ptr<Thing> deletedThrough(void (*run)(std::function<void()>), std::unique_ptr<Thing> thing) {
    return {thing.release(), [run](const Thing* ending) { run([ending] { delete ending; }); }};
}

/// Its destructor waits for all background work. Declare it after what that work uses, and before what starts it.
class BackgroundScope {
public:
    BackgroundScope() = default;
    BackgroundScope(const BackgroundScope&) = delete;
    BackgroundScope& operator=(const BackgroundScope&) = delete;
    ~BackgroundScope();
};

/// Lets other threads reach an object that may go before they end.
class Mailbox {
public:
    explicit Mailbox(QObject& owner) : m_owner(&owner) {}

    /// `call` runs on the owner's thread, unless the owner has gone by then.
    void post(std::function<void()> call);
    /// The owner's destructor must call this.
    void close();

private:
    std::mutex m_mutex;
    QObject* m_owner;
};

} // namespace ecgait
