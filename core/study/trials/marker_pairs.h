#pragma once

#include "core/signal/recording.h"

namespace ecgait {

/// Nothing shorter is made a trial: such markers label beats or steps.
constexpr Seconds shortestMadeTrial{3.0};

/// Whether it has a word such as "end" or "stop".
[[nodiscard]] bool endsSomething(const Marker& marker);

/// A marker with a length is a trial. If some of the others end something, each of those closes the start of the same
/// name, or else the latest start, or else the latest marker. If none does, they pair up in their order. Markers that
/// are left over go into `notes`.
[[nodiscard]] std::vector<Trial> trialsBetween(std::span<const Marker> markers, TimeSpan whole,
                                               std::vector<std::string>& notes);

/// As exports and MNE mark what is left out.
[[nodiscard]] inline bool marksBadData(const Marker& marker) { return marker.text.starts_with("BAD"); }

} // namespace ecgait
