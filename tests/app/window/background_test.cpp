#include "app/window/latest_job.h"
#include "core/files/open_recording.h"
#include "core/sources/paced_source.h"
#include "tests/app/window/driver.h"
#include "widgets/views/dashboard.h"

#include <QAction>
#include <QCoreApplication>
#include <QDeadlineTimer>
#include <QLineEdit>
#include <QPushButton>
#include <QToolButton>

#include <future>

namespace ecgait::test {
namespace {

/// Holds other threads until it is opened, or until it goes.
class Gate {
public:
    [[nodiscard]] std::function<void()> waiter() const {
        return [opened = m_opened, arrivals = m_arrivals] {
            ++*arrivals;
            opened.wait();
        };
    }
    [[nodiscard]] bool wasReached() const { return *m_arrivals > 0; }
    void open() { m_opening.set_value(); }

private:
    std::promise<void> m_opening;
    std::shared_future<void> m_opened = m_opening.get_future();
    std::shared_ptr<std::atomic<int>> m_arrivals = std::make_shared<std::atomic<int>>();
};

/// A belt that calls `onStart` before it starts, and `onStop` before it stops.
class WatchedBelt : public PacedSource {
public:
    WatchedBelt(std::function<void()> onStart, std::function<void()> onStop)
        : PacedSource(
              {"Watched belt", true, true, false},
              [belt = std::make_shared<SimulatedBelt>(4.5)] { return belt->next().ecg; }, 20.0),
          m_onStart(std::move(onStart)), m_onStop(std::move(onStop)) {}
    ~WatchedBelt() override { WatchedBelt::stop(); }

    [[nodiscard]] SourceStatus status() const override { return {.seemsAbandoned = true}; }
    void start(SourceListener& listener) override {
        m_onStart();
        PacedSource::start(listener);
    }
    void stop() override {
        m_onStop();
        PacedSource::stop();
    }

private:
    std::function<void()> m_onStart;
    std::function<void()> m_onStop;
};

std::unique_ptr<Source> beltThatStopsAt(const Gate& gate) {
    return std::make_unique<WatchedBelt>([] {}, gate.waiter());
}

} // namespace

TEST_CASE("the window goes on while a belt is slow to stop") {
    const Driver driver;
    Gate gate;
    driver.window().watch(beltThatStopsAt(gate));
    driver.find<QToolButton>("stopBelt").click();
    waitUntil([&] { return gate.wasReached(); });
    CHECK(driver.find<Dashboard>().shownScene().running);
    gate.open();
    waitUntil([&] { return driver.text("status").find("ended at") != std::string::npos; });
}

TEST_CASE("a file opens while the belt before it is still stopping") {
    const Driver driver;
    const Gate gate;
    driver.window().watch(beltThatStopsAt(gate));
    driver.window().openFile(driver.writeEdf("walk.edf", simulate(4.5, 30s).recording));
    waitUntil([&] { return gate.wasReached() && driver.figure("reference") == near(54.0, 2.0); });
}

TEST_CASE("a belt starts only when the one before has stopped") {
    std::atomic<bool> hasStarted = false;
    const Driver driver;
    Gate gate;
    driver.window().watch(beltThatStopsAt(gate));
    driver.window().watch(std::make_unique<WatchedBelt>([&] { hasStarted = true; }, [] {}));
    waitUntil([&] { return gate.wasReached(); });
    CHECK_FALSE(hasStarted);
    gate.open();
    waitUntil([&] { return hasStarted.load(); });
}

TEST_CASE("closing the window finishes the session file, without waiting for the belt") {
    Driver driver;
    const std::filesystem::path folder = driver.scratch() / "sessions";
    const auto recorded = [&] { return openRecording(folder / "S1.ecgait"); };
    std::atomic<bool> markerCameFirst = false;
    const auto waitForMarker = [&] {
        const QDeadlineTimer patience(2min);
        while (!markerCameFirst && !patience.hasExpired()) {
            std::this_thread::sleep_for(10ms);
            markerCameFirst = recorded().markers.size() == 1;
        }
    };
    driver.window().watch(std::make_unique<WatchedBelt>([] {}, waitForMarker), 20.0);
    driver.trigger("record");
    driver.find<QLineEdit>("code").setText("S1");
    driver.find<QLineEdit>("folder").setText(QString::fromStdString(folder));
    driver.find<QLineEdit>("fileName").setText("S1");
    driver.find<QPushButton>("ok").click();
    waitUntil([&] { return driver.text("status").find("recording 0:1") != std::string::npos; });
    driver.trigger("marker");
    driver.restart();

    CHECK(markerCameFirst);
    const Recording found = recorded();
    CHECK(found.duration() >= found.markers.at(0).time - 1ms);
    CHECK(found.gaps().empty());
}

TEST_CASE("a job's owner goes without waiting for it, and the job is told to stop") {
    startQt();
    std::atomic<bool> wasStopped = false;
    bool wasDelivered = false;
    {
        const BackgroundScope scope;
        const Gate gate;
        LatestJob job;
        job.start(
            [&, wait = gate.waiter()](const auto&, const std::stop_token& stop) {
                wait();
                return wasStopped = stop.stop_requested();
            },
            [&](bool) { wasDelivered = true; });
        waitUntil([&] { return gate.wasReached(); });
    }
    QCoreApplication::processEvents();
    CHECK(wasStopped);
    CHECK_FALSE(wasDelivered);
}

TEST_CASE("what is slow to end does so on another thread, and is waited for at the last") {
    bool hasEnded = false;
    {
        const BackgroundScope scope;
        const Gate gate;
        const auto end = [&, wait = gate.waiter()] {
            wait();
            hasEnded = true;
        };
        deletedThrough(runInBackground, std::make_unique<WatchedBelt>([] {}, end)).reset();
        CHECK_FALSE(hasEnded);
    }
    CHECK(hasEnded);
}

} // namespace ecgait::test
