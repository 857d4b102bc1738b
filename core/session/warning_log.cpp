#include "core/session/warning_log.h"

#include "core/signal/text.h"

#include <utility>

namespace ecgait {

bool WarningLog::follow(const std::vector<std::string>& current, Seconds now, std::vector<Marker>& warnings) {
    constexpr Seconds storeEvery{5.0};
    constexpr std::size_t mostWarnings = 2000; // the list is written whole each time
    std::map<std::string, std::size_t> open;
    for (const std::string& text : current) {
        std::string kind = text;
        std::erase_if(kind, isDigit);
        if (const auto known = m_open.find(kind); known != m_open.end()) {
            open.insert(*known);
        } else if (warnings.size() < mostWarnings && open.emplace(kind, warnings.size()).second) {
            warnings.push_back({now, {}, text});
        }
    }
    for (const auto& [kind, place] : m_open) {
        warnings[place].duration = now - warnings[place].time;
    }
    const bool isWorthStoring = std::exchange(m_open, open) != open || (!open.empty() && now - m_storedAt > storeEvery);
    m_storedAt = isWorthStoring ? now : m_storedAt;
    return isWorthStoring;
}

} // namespace ecgait
