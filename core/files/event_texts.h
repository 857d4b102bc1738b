#pragma once

#include "core/signal/recording.h"

namespace ecgait {

/// Lines such as "subject: S01", for formats that have only free text to hold them.
[[nodiscard]] std::vector<std::string> metadataOf(const Recording& recording);
/// Returns false if the text is no such line.
bool applyFact(std::string_view text, Recording& recording);

enum class TrialNames : std::uint8_t {
    Once,
    AlsoAlone, ///< a trial that is not discarded gets a second annotation, of its name alone, by which epochs can be
               ///< cut
};

/// Markers, trials, gaps and metadata as annotations, in order of time. A text of more than `longest` bytes goes on in
/// further ones that start with "...".
[[nodiscard]] std::vector<Marker> annotationsOf(const Recording& recording, std::size_t longest,
                                                TrialNames names = TrialNames::Once);
/// Annotations that say where a signal that is stored up to `stored` has only filling. `label` is any of its channels'.
[[nodiscard]] std::vector<Marker> fillingOf(const Signal& signal, std::string_view label, Seconds stored);

/// What such annotations cover, by their text.
using Fillings = std::map<std::string, std::vector<TimeSpan>>;

/// The way back, for a file that ecgait wrote: its markers become trials and metadata again.
Fillings interpretAnnotations(Recording& recording);
[[nodiscard]] Signal withoutFilling(Signal signal, std::string_view label, const Fillings& fillings);

} // namespace ecgait
