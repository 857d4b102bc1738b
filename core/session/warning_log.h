#pragma once
#include "core/signal/recording.h"

namespace ecgait {

/// Turns what is being warned of at each moment into a list of warnings and how long each lasted.
class WarningLog {
public:
    /// Returns whether the list is worth storing again.
    bool follow(const std::vector<std::string>& current, Seconds now, std::vector<Marker>& warnings);

private:
    std::map<std::string, std::size_t> m_open; // places in the list, by the text without its figures
    Seconds m_storedAt{};
};

} // namespace ecgait
