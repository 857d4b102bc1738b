#include "core/study/reference_choice.h"

#include "core/files/step_file.h"
#include "core/motion/legs/step_reference.h"
#include "core/signal/text.h"

#include <fmt/format.h>

namespace ecgait {

ReferenceChoice ReferenceChoice::of(std::string_view text) {
    constexpr std::string_view prefix = "file:";
    if (const std::optional<StepReference> named = referenceNamed(text)) {
        return {named, {}};
    }
    if (text.starts_with(prefix) && text.size() > prefix.size()) {
        return {StepReference::File, std::string(text.substr(prefix.size()))};
    }
    if (std::error_code ignored; std::filesystem::is_regular_file(text, ignored)) {
        return {StepReference::File, std::string(text)};
    }
    throw Error(fmt::format("--reference must be accelerometer, feet, eye, none, file or file:PATH, not \"{}\"",
                            printable(text)));
}

std::filesystem::path ReferenceChoice::fileFor(const std::filesystem::path& recording) const {
    return replaced(path, "{}", recording.stem().string());
}

RecordingAnalysis ReferenceChoice::appliedTo(const RecordingAnalysis& analysis) const {
    const Recording& recording = analysis.recording();
    if (source == StepReference::Feet && !hasBothFeet(recording.legs)) {
        throw Error("the feet can be the reference only with a sensor on each foot");
    }
    Annotations annotations = analysis.annotations();
    if (!path.empty()) {
        try {
            annotations.fileSteps = readStepFile(fileFor(recording.files.at(0)), recording.duration());
        } catch (const Error& error) {
            throw Error(fmt::format("its file of steps, {}: {}",
                                    printable(fileFor(recording.files.at(0)).filename().string()),
                                    error.withoutFile()));
        }
        annotations.steps.erase(StepReference::File); // those edits were of other times
    } else if (source == StepReference::File && annotations.fileSteps.empty()) {
        throw Error("no file of steps was chosen for it in the window; name one, as in --reference file:steps.csv");
    }
    return analysis.with(std::move(annotations)).against(source);
}

} // namespace ecgait
