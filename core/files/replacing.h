#pragma once
// The one rule for what an output may take the place of.
#include <cstdint>
#include <filesystem>
#include <functional>
#include <vector>

namespace ecgait {

/// What an output replaces without the user's consent.
struct Replaceable {
    /// Tells a result of the same kind, which can be made again, by its first bytes. Without it nothing is replaced.
    std::function<bool(std::string_view start)> isOwn;
    bool otherText = false; ///< also text that could be no recording
};

[[nodiscard]] Replaceable startingWith(std::string_view ownStart);

/// Throws `Error` if the output is one of the inputs, which no consent allows, or if it would take the place of more
/// than `unasked` without consent.
void checkOutput(const std::filesystem::path& output, const std::vector<std::filesystem::path>& inputs,
                 const Replaceable& unasked, bool hasConsent);

} // namespace ecgait
