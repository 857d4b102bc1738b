#pragma once

#include "core/files/open_recording.h"
#include "tests/support/scratch.h"

namespace ecgait::test {

/// Opens a file with these bytes, under a name that tells nothing.
[[nodiscard]] inline Recording read(std::string_view bytes, const ReadOptions& options = {}) {
    return openRecording(Scratch().write("recording", bytes), options);
}

[[nodiscard]] inline std::string notesOf(const Recording& recording) {
    std::string all;
    for (const std::string& note : recording.notes) {
        all += note + '\n';
    }
    return all;
}

} // namespace ecgait::test
