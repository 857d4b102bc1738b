// What an operator types in while a session goes on.
#pragma once

#include "core/session/live_session.h"

#include <QWidget>

namespace ecgait {

/// The latest trial that has ended and has columns of the user's own.
[[nodiscard]] std::optional<std::size_t> trialWithValues(const SessionState& state);
/// The names of those that are still empty, for a button.
[[nodiscard]] QString awaitedValues(const SessionState& state);

void askForValues(const std::shared_ptr<LiveSession>& session, std::optional<std::size_t> chosen, QWidget* parent);
void askForCount(const std::shared_ptr<LiveSession>& session, std::size_t trial, QWidget* parent);
/// The marker is set at once.
void askForMarkersName(const std::shared_ptr<LiveSession>& session, QWidget* parent);

} // namespace ecgait
