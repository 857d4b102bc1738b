#include "core/files/annotations/annotation_text.h"
#include "core/files/step_file.h"
#include "core/signal/error.h"
#include "tests/fuzz/fuzz_folder.h"

/// The stored annotations if it starts like JSON, and otherwise a file of step times.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    static const ecgait::FuzzFolder folder;
    const std::string text(data, size);
    try {
        if (text.starts_with('{')) {
            static_cast<void>(ecgait::annotationText(ecgait::annotationsIn(text, {}), {}, ecgait::stampIn(text)));
        } else {
            static_cast<void>(ecgait::readStepFile(folder.write("steps.csv", text).path(), ecgait::Seconds(600.0)));
        }
    } catch (const ecgait::Error&) {
        return 0; // a refusal is a sound answer
    }
    return 0;
}
