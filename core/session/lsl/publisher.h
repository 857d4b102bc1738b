#pragma once

#include "core/files/channels.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace ecgait {

/// Offers streams to the network while it lives, from a thread of its own.
class LslPublisher {
public:
    struct Form {
        std::string name;
        std::string type;
        double rate = 0.0;
        std::vector<ChannelInfo> channels; ///< none for text
    };
    struct Chunk {
        std::vector<double> stamps;
        std::vector<float> values;
        std::string text;
    };

    /// Throws `Error` without liblsl.
    explicit LslPublisher(bool isSimulated);
    /// The first call for a name makes its stream, also with an empty chunk.
    void push(Form form, Chunk chunk);
    [[nodiscard]] std::string problem() const;

private:
    void run(const std::stop_token& stop);

    bool m_isSimulated;
    mutable std::mutex m_mutex;
    std::condition_variable_any m_arrived;
    std::deque<std::pair<Form, Chunk>> m_waiting;
    std::string m_problem;
    std::jthread m_thread;
};

} // namespace ecgait
