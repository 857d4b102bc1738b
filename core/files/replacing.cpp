#include "core/files/replacing.h"

#include "core/files/channels.h"
#include "core/files/open_recording.h"
#include "core/files/text/text_input.h"
#include "core/signal/text.h"

namespace ecgait {
namespace {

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

Replaceable startingWith(std::string_view ownStart) {
    return {[own = std::string(ownStart)](std::string_view start) { return start.starts_with(own); }};
}

void checkOutput(const std::filesystem::path& output, const std::vector<std::filesystem::path>& inputs,
                 const Replaceable& unasked, bool hasConsent) {
    const std::string name = printable(output.string());
    std::error_code ignored;
    for (const std::filesystem::path& input : inputs) {
        if (equivalent(input, output, ignored)) {
            throw Error(name + ": this is an input, such as the recording itself; choose another name for the output");
        }
    }
    if (hasConsent || !exists(output, ignored)) {
        return;
    }
    const std::string start = unasked.isOwn && is_regular_file(output, ignored) ? InputFile(output).read(0, 4096) : "";
    if (unasked.isOwn && (start.empty() || unasked.isOwn(start))) {
        return;
    }
    if (!unasked.otherText) {
        throw Error(name + ": it exists already; choose another name", Remedy::AllowReplacing);
    }
    // Samples that happen to look like text are known only by their ending.
    if (!looksLikeText(start) || output.extension() == ".dat" || couldBeRecording(output)) {
        throw Error(name + ": it may hold a recording; choose another name", Remedy::AllowReplacing);
    }
}

} // namespace ecgait
