#pragma once
// The stored form of the user's work, which docs/dev/file-rules.md describes.
#include "core/signal/annotations.h"

namespace ecgait {

constexpr int annotationFormat = 1;

/// What ties the work to its recording.
struct RecordingStamp {
    std::string file; ///< as it was called then
    Seconds duration{};
    /// Checksums. Either will do: a file can be saved anew with the same samples, and a later release may read the same
    /// bytes a little differently.
    std::string samples;
    std::string bytes;
};

/// The subject, trials and markers are stored only if they differ from those of `own`.
[[nodiscard]] std::string annotationText(const Annotations& annotations, const Annotations& own,
                                         const RecordingStamp& stamp);

/// These throw `Error` for a text that is damaged or from a newer release.
[[nodiscard]] RecordingStamp stampIn(const std::string& text);
[[nodiscard]] Annotations annotationsIn(const std::string& text, Annotations own);

} // namespace ecgait
