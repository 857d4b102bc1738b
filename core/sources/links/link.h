#pragma once
#include "core/sources/links/device_feed.h"
#include "core/sources/links/transport.h"

namespace ecgait {

/// Keeps one device connected, with one transport after another. It watches that data keeps coming, and stops the
/// streams before it lets go. It has no clock: time passes as its calls say.
///
/// Until the first data, the belt's link gives up when trying seems futile. After it none ever does, as a recording
/// may be at stake.
class Link {
public:
    /// Gets every event, the transport's and the link's own, with its role and time.
    using Listener = std::function<Reaction(const LinkEvent&)>;

    Link(Role role, const LinkTimes& times, TransportMaker makeTransport, Listener listener);

    /// The first call starts it.
    void tick(Seconds now);
    void take(LinkEvent event, Seconds now);
    /// It ends within a few seconds, whatever the device does.
    void stop(Seconds now);

    [[nodiscard]] bool hasFlowed() const { return m_hasFlowed; }
    [[nodiscard]] bool isStopping() const { return m_stopping; }
    [[nodiscard]] bool hasEnded() const { return m_stopping && !m_transport; }

private:
    enum class Stage : std::uint8_t { Opening, Running, Ending, Closing, Closed };

    struct Connection {
        Stage stage = Stage::Opening;
        Seconds openedAt{};
        Seconds answerDue{};
        std::map<Stream, Seconds> lastSamples;
        std::optional<Seconds> firstBytes;
        Seconds lastBytes{};
        std::size_t byteCount = 0;
        std::size_t rejected = 0;
        bool isWaiting = false;
        bool flows = false;
    };

    Reaction tell(LinkEvent event);
    void talk(LinkEvent event);
    void watch();
    void fail(const Failure& failure);
    void close();
    void release();
    [[nodiscard]] Seconds pause() const;

    Role m_role;
    LinkTimes m_times;
    TransportMaker m_makeTransport;
    Listener m_listener;
    std::unique_ptr<Transport> m_transport;
    Connection m_connection;
    Seconds m_now{};
    Seconds m_nextAttempt{};
    Seconds m_lastTick{};
    Seconds m_watchFrom{};
    int m_failures = 0; // in a row
    int m_misses = 0;   // attempts in a row that brought no data
    bool m_hasFlowed = false;
    bool m_stopping = false;
};

} // namespace ecgait
