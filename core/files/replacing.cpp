#include "core/files/replacing.h"

#include "core/files/input_file.h"
#include "core/files/open_recording.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {

IsOwnOutput startingWith(std::string_view ownStart) {
    return [own = std::string(ownStart)](std::string_view start) { return start.starts_with(own); };
}

std::vector<std::filesystem::path> inputsOf(std::vector<std::filesystem::path> files, const ReadOptions& options) {
    if (options.accelerationFile) {
        files.emplace_back(*options.accelerationFile);
    }
    return files;
}

void checkOutput(const std::filesystem::path& output, const std::vector<std::filesystem::path>& inputs,
                 const IsOwnOutput& isOwn, bool hasConsent) {
    std::error_code ignored;
    if (!exists(output, ignored)) {
        return;
    }
    const std::string name = printable(output.string());
    const auto isOutput = [&](const std::filesystem::path& file) { return equivalent(file, output, ignored); };
    if (std::ranges::any_of(inputs, isOutput)) {
        throw Error(name + ": this is an input, such as the recording itself; choose another name for the output");
    }
    for (const std::filesystem::path& input : inputs) {
        if (std::ranges::any_of(companionsOf(input), isOutput)) {
            throw Error(fmt::format("{}: this is an input, as it belongs to {}; choose another name for the output",
                                    name, printable(input.filename().string())));
        }
    }
    if (hasConsent) {
        return;
    }
    // A device, a pipe or an empty file holds nothing that could be lost.
    const std::string start = isOwn && is_regular_file(output, ignored) ? InputFile(output).read(0, 4096) : "";
    if (!isOwn || !(start.empty() || isOwn(start))) {
        throw Error(name + ": it exists already; choose another name", Remedy::AllowReplacing);
    }
}

} // namespace ecgait
