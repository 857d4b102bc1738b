#pragma once
#include "core/signal/remedy.h"

#include <stdexcept>
#include <stop_token>

namespace ecgait {

/// A failure that the user can act on. Its text is one line that names the cause.
class Error : public std::runtime_error {
public:
    explicit Error(const std::string& cause, Remedy remedy = Remedy::None, const std::string& detail = {});

    /// Puts the file's name before the text.
    void nameFile(std::string_view file);
    [[nodiscard]] bool namesFile() const { return m_causeStart > 0; }
    [[nodiscard]] std::string_view withoutFile() const { return std::string_view(what()).substr(m_causeStart); }
    /// Without the file, the remedy and the detail.
    [[nodiscard]] std::string_view cause() const { return withoutFile().substr(0, m_causeLength); }
    [[nodiscard]] Remedy remedy() const { return m_remedy; }

private:
    std::size_t m_causeStart = 0;
    std::size_t m_causeLength;
    Remedy m_remedy;
};

/// Runs `work`, and puts the file's name before any error, which keeps its kind.
template <typename Work> auto withFileName(std::string_view file, Work work) {
    try {
        return work();
    } catch (Error& error) {
        error.nameFile(file);
        throw;
    }
}

/// Thrown by long work that was asked to stop.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("cancelled") {}
};

inline void throwIfStopped(const std::stop_token& stop) {
    if (stop.stop_requested()) {
        throw Cancelled();
    }
}

} // namespace ecgait
