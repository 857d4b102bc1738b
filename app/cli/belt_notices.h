#pragma once
#include "core/sources/source.h"

namespace ecgait {

/// Tells a terminal's user how a belt is doing: one line on standard error for each change. Call `update` a few times
/// a second. It has nothing to say of other sources.
class BeltNotices {
public:
    explicit BeltNotices(const Source& source) : m_source(&source) {}

    void update();
    /// Throws `Error` if the source has given up.
    void throwIfFailed() const;

private:
    const Source* m_source;
    std::string m_trouble;
    bool m_hasFlowed = false;
};

} // namespace ecgait
