#include "core/sources/capture/capture_writer.h"

#include "core/signal/error.h"
#include "core/signal/platform/private_file.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <cerrno>
#include <filesystem>
#include <utility>

namespace ecgait {

CaptureWriter::CaptureWriter(const SourceAddress& belt, const BeltOptions& options, std::string_view version) {
    checkCapturePath(options.capture);
    m_file.reset(createPrivateFile(options.capture));
    if (!m_file) {
        const std::string reason = std::generic_category().message(errno);
        throw Error(fmt::format("the capture {} cannot be written: {}", printable(options.capture), reason));
    }
    m_pending = m_text.header(belt, options, version);
    m_thread = std::jthread([this](const std::stop_token& stop) { writeUntil(stop); });
}

CaptureWriter::~CaptureWriter() {
    const std::scoped_lock lock(m_mutex);
    m_pending += m_text.lastLine(); // the thread writes it before it is joined
}

void CaptureWriter::add(const LinkEvent& event) {
    const std::string line = m_text.line(event);
    const std::scoped_lock lock(m_mutex);
    if (m_problem.empty()) {
        m_pending += line;
        m_changed.notify_one();
    }
}

std::string CaptureWriter::problem() const {
    const std::scoped_lock lock(m_mutex);
    return m_problem;
}

void CaptureWriter::writeUntil(const std::stop_token& stop) {
    std::unique_lock lock(m_mutex);
    while (m_changed.wait(lock, stop, [this] { return !m_pending.empty(); })) {
        const std::string text = std::exchange(m_pending, {});
        lock.unlock();
        const bool isWritten =
            std::fwrite(text.data(), 1, text.size(), m_file.get()) == text.size() && std::fflush(m_file.get()) == 0;
        const int cause = errno;
        lock.lock();
        if (!isWritten) {
            m_problem = "the capture has stopped: " + std::generic_category().message(cause);
            return;
        }
    }
}

void checkCapturePath(const std::string& path) {
    if (path.empty()) {
        throw Error("a capture needs a file name");
    }
    std::error_code ignored;
    if (std::filesystem::exists(std::filesystem::symlink_status(path, ignored))) {
        throw Error(
            fmt::format("{} exists, and a capture never replaces a file: choose another name", printable(path)));
    }
    if (!std::filesystem::is_directory(std::filesystem::absolute(path, ignored).parent_path(), ignored)) {
        throw Error(fmt::format("the folder for the capture {} does not exist", printable(path)));
    }
}

} // namespace ecgait
