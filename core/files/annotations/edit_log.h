#pragma once
#include "core/signal/annotations.h"

namespace ecgait {

/// The entries whose values may be personal are called so; that of a column goes on with its name.
constexpr std::string_view loggedSubject = "subject";
constexpr std::string_view loggedColumn = "column ";

/// `after`, with the log of `before` and an entry for each thing in which the two differ.
[[nodiscard]] Annotations logged(const Annotations& before, Annotations after, const std::string& reason,
                                 std::chrono::system_clock::time_point now = std::chrono::system_clock::now());

/// Such as "60.00 to 72.50 s left out (strap slipped)".
[[nodiscard]] std::string inWords(const Ruling& ruling);

} // namespace ecgait
