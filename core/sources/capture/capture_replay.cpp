#include "core/sources/capture/capture_replay.h"

#include "core/signal/error.h"
#include "core/sources/links/reception.h"

#include <condition_variable>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <thread>

namespace ecgait {
namespace {

class CaptureSource : public Source {
public:
    CaptureSource(Capture capture, double speed)
        : m_capture(std::move(capture)), m_speed(speed), m_reception(m_capture.belt, m_capture.options) {}

    [[nodiscard]] SourceInfo info() const override {
        const std::scoped_lock lock(m_mutex);
        SourceInfo captured = m_reception.info();
        captured.name = "Capture of " + captured.name;
        return captured;
    }

    [[nodiscard]] SourceStatus status() const override {
        const std::scoped_lock lock(m_mutex);
        SourceStatus captured = m_reception.status(m_now);
        captured.stalePairing.clear(); // it was another computer's
        if (!m_capture.isWhole) {
            captured.warnings.emplace_back("the capture lacks its last line, so it was cut short or edited");
        }
        return captured;
    }

    [[nodiscard]] std::vector<SampleBlock> undelivered() const override { return m_reception.undelivered(); }

    void start(SourceListener& listener) override {
        m_thread = std::jthread([this, &listener](const std::stop_token& token) { play(listener, token); });
    }
    void stop() override { m_thread = {}; }

private:
    void play(SourceListener& listener, const std::stop_token& token) {
        using Clock = std::chrono::steady_clock;
        const Clock::time_point began = Clock::now();
        std::condition_variable_any stoppableSleep;
        std::unique_lock lock(m_mutex);
        const auto deliver = [&] {
            const std::vector<SampleBlock> blocks = m_reception.takeBlocks();
            lock.unlock();
            for (const SampleBlock& block : blocks) {
                listener.onBlock(block);
            }
            lock.lock();
        };
        for (const LinkEvent& event : m_capture.events) {
            const auto due = began + std::chrono::duration_cast<Clock::duration>(event.time / m_speed);
            stoppableSleep.wait_until(lock, token, due, [] { return false; });
            if (token.stop_requested()) {
                break;
            }
            m_now = event.time;
            m_reception.take(event);
            deliver();
        }
        m_reception.finish();
        deliver();
        lock.unlock();
        listener.onEnd();
    }

    Capture m_capture;
    double m_speed;
    mutable std::mutex m_mutex; // for the next two
    Reception m_reception;
    Seconds m_now{};
    std::jthread m_thread;
};

} // namespace

Capture openCapture(const std::string& path) {
    return withFileName(path, [&] {
        std::error_code ignored;
        std::ifstream file(path, std::ios::binary);
        if (!file || std::filesystem::is_directory(path, ignored)) {
            throw Error(std::filesystem::exists(path, ignored) ? "it cannot be read as a file"
                                                               : "there is no such file");
        }
        return readCapture(file);
    });
}

std::vector<SampleBlock> blocksOf(const Capture& capture) {
    Reception reception(capture.belt, capture.options);
    for (const LinkEvent& event : capture.events) {
        reception.take(event);
    }
    reception.finish();
    return reception.takeBlocks();
}

std::unique_ptr<Source> captureSource(Capture capture, double speed) {
    return std::make_unique<CaptureSource>(std::move(capture), speed);
}

} // namespace ecgait
