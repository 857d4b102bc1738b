// Opens a belt as the programs do, and prints its blocks and each new status as lines of JSON, until it is
// interrupted or gives up.
#include "app/common/arguments.h"
#include "app/common/belt_arguments.h"
#include "app/common/platform/platform.h"
#include "app/common/remedies.h"
#include "ble/belt_source.h"
#include "ble/doctor.h"
#include "core/sources/belts/status_text.h"

#include <CLI/CLI.hpp>
#include <nlohmann/json.hpp>

#include <atomic>
#include <mutex>

namespace ecgait::test {
namespace {

class Printer : public SourceListener {
public:
    void onBlock(const SampleBlock& block) override {
        const std::string stream = block.stream == Stream::Pressure ? "pressure " + std::to_string(block.site)
                                   : block.stream == Stream::Ecg    ? "ecg"
                                                                    : "acc";
        print({{"event", (block.place == Place::Chest ? "" : std::string(keyOf(block.place)) + ' ') + stream},
               {"settling", block.isSettling},
               {"unit", symbolOf(block.unit)},
               {"start", block.start.count()},
               {"rate", block.rate.count()},
               {"values", block.values}});
    }
    void onEnd() override { ended = true; }

    void printStatus(const Source& source) {
        const SourceStatus status = source.status();
        const nlohmann::json now{{"event", "status"},
                                 {"name", source.info().name},
                                 {"problem", status.problem},
                                 {"failed", status.hasFailed},
                                 {"firmware", status.firmware},
                                 {"stale", status.stalePairing},
                                 {"figures", describeFigures(status)},
                                 {"trouble", describeTrouble(status)}};
        if (std::exchange(m_status, now.dump()) != now.dump()) {
            print(now);
        }
    }

    std::atomic<bool> ended = false;

private:
    void print(const nlohmann::json& line) {
        const std::scoped_lock lock(m_mutex);
        std::cout << line << std::endl;
    }

    std::mutex m_mutex;
    std::string m_status;
};

int probe(int argc, char** argv) {
    std::atomic<bool> interrupted = false;
    const InterruptWatcher watcher([&interrupted] { interrupted = true; });
    CLI::App app("Prints what a belt delivers", "belt-probe");
    SourceAddress address;
    double speed = 1.0;
    ReadOptions read;
    BeltOptions options;
    addSourceOptions(app, address, speed);
    addReadOptions(app, read);
    addBeltOptions(app, options);
    LinkTimes& times = options.times;
    times.retry = Seconds(0.1);
    for (const auto& [name, time] : {std::pair{"--search-s", &times.search},
                                     {"--connect-s", &times.connect},
                                     {"--first-sample-s", &times.firstSample},
                                     {"--stall-s", &times.stall},
                                     {"--answer-s", &times.answer}}) {
        addNumber(app, name, "S", "", {0.01, 600}, [target = time](double seconds) { *target = Seconds(seconds); });
    }
    std::string sysfs;
    app.add_option("--doctor", sysfs, "Only check the set-up, with this folder for /sys");
    if (const std::optional<int> status = parseArguments(app, argc, argv)) {
        return *status;
    }
    if (!sysfs.empty()) {
        for (const Finding& finding : checkSetUp(address, sysfs)) {
            std::cout << nlohmann::json{{"event", finding.key}, {"fine", finding.isFine}, {"text", finding.text}}
                      << '\n';
        }
        return 0;
    }
    Printer printer;
    const std::unique_ptr<Source> source = openBelt(address, options, speed);
    source->start(printer);
    while (!interrupted && !printer.ended) {
        printer.printStatus(*source);
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    source->stop();
    printer.printStatus(*source);
    return 0;
}

} // namespace
} // namespace ecgait::test

int main(int argc, char** argv) {
    ecgait::setRemedyWording(ecgait::remedyInTerminal);
    return ecgait::runReportingErrors("belt-probe", [&] { return ecgait::test::probe(argc, argv); });
}
