#include "core/files/session/session_remarks.h"

#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {

std::vector<std::string> remarksOnSession(const Recording& session) {
    struct Repeated {
        const Marker* first = nullptr;
        Seconds total{};
        std::size_t times = 0;
    };
    std::map<std::string_view, Repeated> byText;
    for (const Marker& warning : session.warnings) {
        Repeated& repeated = byText.try_emplace(warning.text, Repeated{&warning}).first->second;
        repeated.total += warning.duration;
        ++repeated.times;
    }
    std::vector<std::string> remarks;
    for (const Marker& warning : session.warnings) {
        if (const Repeated& repeated = byText[warning.text]; repeated.first == &warning) {
            remarks.push_back(fmt::format(
                "while it was recorded, {}from {:.0f} s on{}: {}",
                repeated.times > 1 ? fmt::format("{} times ", repeated.times) : "", std::max(0.0, warning.time.count()),
                repeated.total >= Seconds(1.0) ? fmt::format(" and for {:.0f} s", repeated.total.count()) : "",
                printable(warning.text)));
        }
    }
    const auto change = std::ranges::adjacent_find(session.ecg, std::not_equal_to(), &SampleBlock::unit);
    if (change != session.ecg.end()) {
        remarks.push_back(
            fmt::format("the ECG changes its unit from {} to {} at {:.1f} s, where the session was "
                        "continued with another scale; no one unit holds for it, so all of it is labelled "
                        "counts, and heights before and after cannot be compared",
                        symbolOf(change[0].unit), symbolOf(change[1].unit), change[1].start.count()));
    }
    return remarks;
}

} // namespace ecgait
