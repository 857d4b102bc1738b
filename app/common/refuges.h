#pragma once
#include "core/session/live_session.h"

namespace ecgait {

/// Where a recording goes on when its disk fails and nobody can be asked: the home folder, or else the temporary one.
class Refuges {
public:
    explicit Refuges(const std::filesystem::path& firstPath);

    /// Moves a session whose writes fail to the next folder.
    void shelter(LiveSession& session, const RecorderState& recorder);
    /// Throws `Error` if its writes fail and no folder is left.
    void checkHope(const RecorderState& recorder) const;

private:
    std::filesystem::path m_name;
    std::vector<std::filesystem::path> m_untried;
};

} // namespace ecgait
