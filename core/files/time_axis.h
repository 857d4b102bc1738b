#pragma once

#include "core/signal/sample_block.h"

#include <optional>
#include <string>

namespace ecgait {

/// Rows that follow each other evenly.
struct RowSegment {
    std::size_t first = 0;
    std::size_t last = 0; ///< one past
    Seconds start{};
    Hertz rate;
};

/// Turns a stamp for each row into segments. Rows keep their order, whatever their stamps do. A stamp may be NaN or
/// repeat the one before, as within a packet.
///
/// A gap is a shift that lasts. Stamps that jitter or jump back and forth give their mean rate. Throws `Error` if the
/// stamps do not advance.
[[nodiscard]] std::vector<RowSegment> segmentsOfStamps(std::span<const double> seconds,
                                                       std::vector<std::string>& notes);

struct StampedAxis {
    std::vector<RowSegment> segments;
    bool isExact = false; ///< a sensor's stamps, and not times of arrival
};

/// The same, and what the stamps are like. If they are unrounded, as a counter's are, each skipped step is a gap.
[[nodiscard]] StampedAxis axisOfStamps(std::span<const double> seconds, bool isUnrounded,
                                       std::vector<std::string>& notes);

/// Rows that share a stamp, or arrive in a burst, are a packet, and that stamp belongs to its last sample. This leaves
/// each packet only the time of its first. A clock that merely ticks slowly stays as it is; `origin` is its time at
/// stamp 0, or NaN if they are no such clock's. Returns whether there were bursts, which only times of arrival have.
bool stampPacketsAtFirstSample(std::span<double> seconds, double origin, std::vector<std::string>& notes);
/// The usual time from one row to the next, in the stamps' own unit; nothing if they do not advance.
[[nodiscard]] std::optional<double> usualStep(std::span<const double> stamps);

/// `rows` holds a sample for each row, or NaN. A stream that fills only every few rows gets its own, lower rate.
[[nodiscard]] Signal signalOnSegments(SampleBlock rows, std::span<const RowSegment> segments);

/// From the rows in which it has a value, at their own times. Empty, with a note, if those do not advance.
[[nodiscard]] Signal signalOfFilledRows(SampleBlock rows, std::span<const double> seconds, bool areUnrounded,
                                        std::vector<std::string>& notes);

} // namespace ecgait
