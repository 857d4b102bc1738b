#pragma once
#include "core/sources/capture/capture_format.h"

#include <condition_variable>
#include <cstdio>
#include <memory>
#include <mutex>
#include <thread>

namespace ecgait {

/// Writes a capture as it happens, so that a crash leaves all but the last moment. Its own thread waits for the disk.
class CaptureWriter {
public:
    /// Makes the file that the options name. Throws `Error` if it exists or cannot be made.
    CaptureWriter(const SourceAddress& belt, const BeltOptions& options, std::string_view version);
    /// Writes the rest, and the last line.
    ~CaptureWriter();

    void add(const LinkEvent& event);
    /// Empty while all could be written.
    [[nodiscard]] std::string problem() const;

private:
    void writeUntil(const std::stop_token& stop);

    std::unique_ptr<std::FILE, int (*)(std::FILE*)> m_file{nullptr, std::fclose};
    CaptureText m_text;
    mutable std::mutex m_mutex; // for the next two
    std::string m_pending;
    std::string m_problem;
    std::condition_variable_any m_changed;
    std::jthread m_thread;
};

/// Throws `Error` if a capture plainly could not be made there.
void checkCapturePath(const std::string& path);

} // namespace ecgait
