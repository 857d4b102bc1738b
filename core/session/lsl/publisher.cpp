#include "core/session/lsl/publisher.h"

#include "core/session/lsl/library.h"
#include "core/signal/version.h"

#include <fmt/format.h>

#include <random>
#include <utility>

namespace ecgait {
namespace {

class LslOutlet {
public:
    LslOutlet(const LslPublisher::Form& form, bool isSimulated) {
        // It tells nothing of the person or the belt, and lets no recorder join two people's streams as one.
        const std::string identity = fmt::format("ecgait-{:08x}", std::random_device()());
        const std::shared_ptr<void> info(
            lsl::createInfo(form.name.c_str(), form.type.c_str(), std::max(1, static_cast<int>(form.channels.size())),
                            form.rate, form.channels.empty() ? lsl::textFormat : lsl::floatFormat, identity.c_str()),
            lsl::destroyInfo);
        const lsl::Handle channels = lsl::appendChild(lsl::getDescription(info.get()), "channels");
        for (const ChannelInfo& each : form.channels) {
            const lsl::Handle channel = lsl::appendChild(channels, "channel");
            lsl::appendChildValue(channel, "label", each.label.c_str());
            lsl::appendChildValue(channel, "unit", each.unit.c_str());
            lsl::appendChildValue(channel, "type", form.type.c_str());
        }
        const lsl::Handle acquisition = lsl::appendChild(lsl::getDescription(info.get()), "acquisition");
        lsl::appendChildValue(acquisition, "manufacturer", "ecgait");
        lsl::appendChildValue(acquisition, "version", releaseVersion());
        lsl::appendChildValue(acquisition, "simulated", isSimulated ? "yes" : "no");
        constexpr int bufferedSeconds = 360;
        m_outlet = {lsl::createOutlet(info.get(), 0, bufferedSeconds), lsl::destroyOutlet};
        if (!m_outlet) {
            throw Error("Lab Streaming Layer cannot use this computer's network, so nothing is published");
        }
    }

    void hold(LslPublisher::Chunk chunk) {
        if (!chunk.stamps.empty()) {
            m_held.emplace_back(lsl::localClock(), std::move(chunk));
        }
    }
    /// A program that is started together with this one takes a moment to connect, and still gets the start.
    void send() {
        constexpr double longestWait = 5.0;
        m_wasHeard = m_wasHeard || isHeard();
        for (; !m_held.empty() && (m_wasHeard || m_held.front().first < lsl::localClock() - longestWait);
             m_held.pop_front()) {
            const auto& [stamps, values, text] = m_held.front().second;
            if (const lsl::Text line = text.c_str(); values.empty()) {
                lsl::pushText(m_outlet.get(), &line, stamps[0]);
            } else {
                lsl::pushChunk(m_outlet.get(), values.data(), values.size(), stamps.data());
            }
        }
    }
    [[nodiscard]] bool isHeard() const { return lsl::haveConsumers(m_outlet.get()) != 0; }

private:
    std::shared_ptr<void> m_outlet;
    std::deque<std::pair<double, LslPublisher::Chunk>> m_held;
    bool m_wasHeard = false;
};

} // namespace

LslPublisher::LslPublisher(bool isSimulated) : m_isSimulated(isSimulated) {
    lsl::libraryVersion();
    m_thread = std::jthread([this](const std::stop_token& stop) {
        try {
            run(stop);
        } catch (const std::exception& error) {
            const std::scoped_lock lock(m_mutex);
            m_problem = error.what();
        }
    });
}

void LslPublisher::push(Form form, Chunk chunk) {
    const std::scoped_lock lock(m_mutex);
    if (m_problem.empty()) {
        m_waiting.emplace_back(std::move(form), std::move(chunk));
        m_arrived.notify_one();
    }
}

std::string LslPublisher::problem() const {
    const std::scoped_lock lock(m_mutex);
    return m_problem;
}

void LslPublisher::run(const std::stop_token& stop) {
    std::map<std::string, LslOutlet> outlets;
    for (bool isLast = false; !isLast;) {
        std::unique_lock lock(m_mutex);
        m_arrived.wait_for(lock, stop, std::chrono::milliseconds(50), [this] { return !m_waiting.empty(); });
        isLast = stop.stop_requested();
        auto fresh = std::exchange(m_waiting, {});
        lock.unlock();
        for (auto& [form, chunk] : fresh) {
            outlets.try_emplace(form.name, form, m_isSimulated).first->second.hold(std::move(chunk));
        }
        std::ranges::for_each(outlets, [](auto& each) { each.second.send(); });
    }
    // liblsl drops what it has not sent, and cannot say when it has.
    if (std::ranges::any_of(outlets, [](const auto& each) { return each.second.isHeard(); })) {
        std::this_thread::sleep_for(std::chrono::seconds(1));
    }
}

} // namespace ecgait
