#include "core/signal/stored/sample_appender.h"

#include "core/signal/stored/sample_reader.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <random>
#include <utility>

namespace ecgait {
namespace {

/// Platform-specific: many systems keep /tmp in memory, and /var/tmp on a disk.
std::filesystem::path folderForLargeFiles() {
    std::error_code ignored;
    if (const char* chosen = std::getenv("TMPDIR"); chosen != nullptr && *chosen != '\0') {
        return chosen;
    }
    return std::filesystem::is_directory("/var/tmp", ignored) ? "/var/tmp"
                                                              : std::filesystem::temp_directory_path(ignored);
}

} // namespace

class SampleAppender::TemporaryStore : public SampleStore {
public:
    TemporaryStore() : m_folder(folderForLargeFiles() / fmt::format("ecgait-{:08x}", std::random_device()())) {
        // A folder of its own keeps the samples from other users.
        std::error_code error;
        if (!create_directory(m_folder, error)) {
            fail();
        }
        permissions(m_folder, std::filesystem::perms::owner_all, error);
        m_file.open(m_folder / "samples", std::ios::binary | std::ios::in | std::ios::out | std::ios::trunc);
        // Where an open file can lose its name, not even a crash leaves it behind.
        remove_all(m_folder, error);
    }
    ~TemporaryStore() override {
        m_file.close();
        std::error_code ignored;
        std::filesystem::remove(m_folder / "samples", ignored);
        std::filesystem::remove(m_folder, ignored);
    }

    [[nodiscard]] std::size_t size() const { return m_size; }

    void append(std::span<const float> values) {
        const std::scoped_lock lock(m_mutex);
        if (!std::exchange(m_isAtEnd, true)) {
            m_file.seekp(0, std::ios::end);
        }
        if (!m_file.write(reinterpret_cast<const char*>(values.data()),
                          static_cast<std::streamsize>(values.size_bytes()))) {
            fail();
        }
        m_size += values.size();
    }

    void read(std::size_t first, std::span<float> values) const override {
        const std::scoped_lock lock(m_mutex);
        m_isAtEnd = false;
        if (!m_file.seekg(static_cast<std::streamoff>(first * sizeof(float)))
                 .read(reinterpret_cast<char*>(values.data()), static_cast<std::streamsize>(values.size_bytes()))) {
            fail();
        }
    }

private:
    [[noreturn]] void fail() const {
        throw StoreError(fmt::format("so long a recording needs a temporary file, and {} is full or cannot be written; "
                                     "TMPDIR can name another folder",
                                     printable(m_folder.parent_path().string())));
    }

    std::filesystem::path m_folder;
    mutable std::mutex m_mutex;
    mutable std::fstream m_file;
    mutable bool m_isAtEnd = true;
    std::size_t m_size = 0;
};

void SampleAppender::append(SampleBlock& segment, std::span<const float> values) {
    if (!m_store && values.size() <= m_room) {
        m_room -= values.size();
        segment.values.insert(segment.values.end(), values.begin(), values.end());
        return;
    }
    if (!m_store) {
        m_store = std::make_shared<TemporaryStore>();
    }
    if (!segment.stored.store) {
        segment.stored = {m_store, m_store->size(), segment.values.size()};
        m_store->append(std::exchange(segment.values, std::vector<float>()));
    }
    m_store->append(values);
    segment.stored.count += values.size();
}

void SampleAppender::append(SampleBlock& segment, const SampleBlock& more) {
    if (more.stored.store) {
        forEachSlice(more, [&](const SampleBlock& slice) { append(segment, slice.values); });
    } else {
        append(segment, more.values);
    }
}

} // namespace ecgait
