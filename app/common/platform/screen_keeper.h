#pragma once

#include <QString>

#include <optional>

namespace ecgait {

/// Keeps the screen on while it lives, through the desktop's screen-saver interface. Making and ending one wait for
/// the desktop. It has a connection of its own, so the desktop also lets go if the program is killed.
class ScreenKeeper {
public:
    ScreenKeeper();
    ScreenKeeper(const ScreenKeeper&) = delete;
    ScreenKeeper& operator=(const ScreenKeeper&) = delete;
    ~ScreenKeeper();

    [[nodiscard]] bool isKeeping() const { return m_cookie.has_value(); }

private:
    QString m_connection;
    std::optional<uint> m_cookie;
};

} // namespace ecgait
