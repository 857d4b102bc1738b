#include "app/common/refuges.h"

#include "core/files/output_file.h"
#include "core/signal/error.h"

#include <fmt/core.h>

namespace ecgait {

Refuges::Refuges(const std::filesystem::path& firstPath) : m_name(firstPath.filename()) {
    std::error_code ignored;
    m_untried = {std::filesystem::temp_directory_path(ignored)};
    if (const char* home = std::getenv("HOME")) {
        m_untried.emplace_back(home);
    }
}

void Refuges::shelter(LiveSession& session, const RecorderState& recorder) {
    if (!recorder.failure.empty() && !recorder.isMoving && !m_untried.empty()) {
        session.moveTo(unusedName(m_untried.back() / m_name));
        m_untried.pop_back();
    }
}

void Refuges::checkHope(const RecorderState& recorder) const {
    if (!recorder.failure.empty() && !recorder.isMoving && m_untried.empty()) {
        throw Error(fmt::format("{}; it holds the first {:.0f} s", recorder.failure, recorder.savedUntil.count()));
    }
}

} // namespace ecgait
