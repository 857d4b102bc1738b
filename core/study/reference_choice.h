#pragma once

#include "core/study/recording_analysis.h"

namespace ecgait {

/// A reference that is asked for in one run, and is not stored.
struct ReferenceChoice {
    /// From a reference's name or "file:PATH". Throws `Error`.
    [[nodiscard]] static ReferenceChoice of(std::string_view text);

    std::optional<StepReference> source;
    std::string path; ///< of step times, with {} for a recording's name; without it, those in the annotations

    [[nodiscard]] std::filesystem::path fileFor(const std::filesystem::path& recording) const;
    /// Throws `Error` if the recording cannot have this reference.
    [[nodiscard]] RecordingAnalysis appliedTo(const RecordingAnalysis& analysis) const;
};

} // namespace ecgait
