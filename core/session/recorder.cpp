#include "core/session/recorder.h"

#include "core/signal/segment_joiner.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

constexpr std::chrono::milliseconds writeInterval{250};
constexpr std::size_t largestBlock = 1U << 14U;

void appendUpdate(SessionUpdate& update, SessionUpdate later) {
    std::ranges::move(later.blocks, std::back_inserter(update.blocks));
    std::ranges::move(later.gaps, std::back_inserter(update.gaps));
    std::ranges::move(later.treadmill, std::back_inserter(update.treadmill));
    if (later.metadata) {
        update.metadata = std::move(later.metadata);
    }
}

} // namespace

Recorder::Recorder(std::unique_ptr<SessionWriter> writer, Recording metadata, std::optional<Seconds> end,
                   std::function<void()> onWrite)
    : m_onWrite(std::move(onWrite)), m_writer(std::move(writer)), m_earlierEnd(end),
      m_state{.path = m_writer->path(), .savedUntil = end.value_or(Seconds{})} {
    setMetadata(std::move(metadata));
    m_thread = std::jthread([this](const std::stop_token& stop) { run(stop); });
}

void Recorder::add(const SampleBlock& block) {
    if (block.values.empty()) {
        return;
    }
    const std::scoped_lock lock(m_mutex);
    const auto channelOf = [](const SampleBlock& each) { return std::tuple(each.place, each.stream, each.site); };
    const auto known = m_ends.find(channelOf(block));
    if (const std::optional<Seconds> end = known != m_ends.end() ? known->second : m_earlierEnd;
        end && !block.follows(*end)) {
        m_update.gaps.push_back({block.stream, {*end, block.start}, block.place, block.site});
    }
    m_ends[channelOf(block)] = block.end();
    const auto last = std::find_if(m_update.blocks.rbegin(), m_update.blocks.rend(),
                                   [&](const SampleBlock& each) { return channelOf(each) == channelOf(block); });
    if (last != m_update.blocks.rend() && last->size() < largestBlock && continuesExactly(*last, block)) {
        last->values.insert(last->values.end(), block.values.begin(), block.values.end());
    } else {
        m_update.blocks.push_back(block);
    }
}

void Recorder::add(const TreadmillSetting& setting) {
    const std::scoped_lock lock(m_mutex);
    m_update.treadmill.push_back(setting);
}

void Recorder::setMetadata(Recording metadata) {
    const std::scoped_lock lock(m_mutex);
    m_update.metadata = m_metadata = std::move(metadata);
}

void Recorder::moveTo(std::filesystem::path path) {
    const std::scoped_lock lock(m_mutex);
    m_newPath = std::move(path);
    m_state.isMoving = true;
    m_woken.notify_one();
}

RecorderState Recorder::state() const {
    const std::scoped_lock lock(m_mutex);
    RecorderState state = m_state;
    state.isAllSaved = state.isAllSaved && m_update.empty() && !state.isMoving;
    return state;
}

void Recorder::move(const std::filesystem::path& path, SessionUpdate& unsaved) {
    std::string note;
    try {
        auto writer = std::make_unique<SessionWriter>(path, m_writer.get());
        if (!writer->isCopy()) {
            note = fmt::format("the first {:.0f} s could not be copied, and stay in {}", state().savedUntil.count(),
                               printable(m_writer->path().string()));
        }
        m_writer = std::move(writer);
    } catch (const std::exception& error) { // whatever it is, the samples stay for the next try
        note = error.what();
    }
    const std::scoped_lock lock(m_mutex);
    unsaved.metadata = m_metadata;
    m_state.path = m_writer->path();
    m_state.note = std::move(note);
}

void Recorder::run(const std::stop_token& stop) {
    SessionUpdate unsaved;
    for (bool isLast = false; !isLast;) {
        std::unique_lock lock(m_mutex);
        m_woken.wait_for(lock, stop, writeInterval, [this] { return m_newPath.has_value(); });
        isLast = stop.stop_requested();
        appendUpdate(unsaved, std::exchange(m_update, {}));
        const std::optional<std::filesystem::path> newPath = std::exchange(m_newPath, std::nullopt);
        m_state.isAllSaved = unsaved.empty();
        lock.unlock();

        if (newPath) {
            move(*newPath, unsaved);
        }
        std::string failure;
        try {
            if (!unsaved.empty()) {
                m_writer->write(unsaved);
            }
        } catch (const std::exception& error) { // whatever it is, the samples stay for the next try
            failure = error.what();
        }

        lock.lock();
        if (failure.empty()) {
            for (const SampleBlock& block : std::exchange(unsaved, {}).blocks) {
                m_state.savedUntil = std::max(m_state.savedUntil, block.end());
            }
        }
        m_state.isAllSaved = failure.empty();
        m_state.failure = std::move(failure);
        m_state.isMoving = m_newPath.has_value();
        lock.unlock();
        if (m_onWrite) {
            m_onWrite();
        }
    }
}

} // namespace ecgait
