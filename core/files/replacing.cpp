#include "core/files/replacing.h"

#include "core/files/channels.h"
#include "core/files/open_recording.h"
#include "core/files/text/text_input.h"
#include "core/signal/text.h"

namespace ecgait {
namespace {

Error existsAlready(const std::filesystem::path& path) {
    return Error{printable(path.string()) + ": it exists already; choose another name, or replace it with --force"};
}

/// Empty if there is nothing to lose.
std::string startOf(const std::filesystem::path& path) {
    std::error_code ignored;
    return is_regular_file(path, ignored) ? InputFile(path).read(0, 4096) : std::string();
}

bool couldBeRecording(const std::filesystem::path& path) {
    try {
        static_cast<void>(openRecording(path, {.mostRows = 1000}));
        return true;
    } catch (const NeedsChoice&) {
        return true;
    } catch (const Error&) {
        return false;
    }
}

} // namespace

void checkIsNotInput(const std::filesystem::path& output, const std::filesystem::path& input) {
    if (std::error_code ignored; equivalent(input, output, ignored)) {
        throw Error(printable(output.string()) +
                    ": this is an input, such as the recording itself; choose another name for the output");
    }
}

void checkIsNew(const std::filesystem::path& output) {
    if (std::error_code ignored; exists(output, ignored)) {
        throw existsAlready(output);
    }
}

void checkReplaceable(const std::filesystem::path& output, std::string_view ownStart) {
    if (const std::string start = startOf(output); !start.empty() && !start.starts_with(ownStart)) {
        throw existsAlready(output);
    }
}

void checkIsNoRecording(const std::filesystem::path& output, bool (*isOwn)(std::string_view start)) {
    // Samples that happen to look like text are known only by their ending.
    if (const std::string start = startOf(output);
        !start.empty() && !isOwn(start) &&
        (!looksLikeText(start) || output.extension() == ".dat" || couldBeRecording(output))) {
        throw Error(printable(output.string()) +
                    ": it may hold a recording; choose another name, or replace it with --force");
    }
}

} // namespace ecgait
