#pragma once
#include "core/signal/units.h"

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace ecgait {

enum class Stream : std::uint8_t {
    Ecg,
    Acceleration, ///< x, y and z, interleaved
    Magnitude,    ///< the length of the acceleration vector
    Pressure,     ///< under one part of a foot
};

enum class Unit : std::uint8_t { Millivolts, Counts, G };

/// Where on the body a sensor is worn.
enum class Place : std::uint8_t { Chest, LeftThigh, RightThigh, LeftFoot, RightFoot };

inline constexpr std::array legPlaces{Place::LeftThigh, Place::RightThigh, Place::LeftFoot, Place::RightFoot};

/// Such as "left-thigh": on the command line and in files, so never renamed.
[[nodiscard]] std::string_view keyOf(Place place);
/// Such as "Left thigh".
[[nodiscard]] std::string_view titleOf(Place place);

[[nodiscard]] std::string_view symbolOf(Unit unit);

/// Values that are read from the disk when they are needed, by any thread.
class SampleStore {
public:
    SampleStore() = default;
    SampleStore(const SampleStore&) = delete;
    SampleStore& operator=(const SampleStore&) = delete;
    virtual ~SampleStore() = default;

    /// Throws `Error` if the disk fails.
    virtual void read(std::size_t first, std::span<float> values) const = 0;
};

struct StoredValues {
    std::shared_ptr<const SampleStore> store;
    std::size_t first = 0;
    std::size_t count = 0;

    bool operator==(const StoredValues&) const = default;
};

/// Evenly spaced samples without a gap: what every source delivers, and what recordings are made of.
struct SampleBlock {
    Stream stream = Stream::Ecg;
    Unit unit = Unit::Millivolts;
    Seconds start{};
    Hertz rate;
    std::vector<float> values;
    Place place = Place::Chest;
    std::uint8_t site = 0;   ///< which of a foot's pressure channels
    bool isSettling = false; ///< from a source: the stream has only just started, so this is kept but not counted
    /// In place of `values`, for the chest's long segments in a file that was opened with `openInPieces`. Whatever
    /// takes such a recording reads its samples through `slice` or a `SampleReader`.
    StoredValues stored{};

    [[nodiscard]] std::size_t channels() const { return stream == Stream::Acceleration ? 3 : 1; }
    [[nodiscard]] std::size_t size() const { return (values.size() + stored.count) / channels(); }
    [[nodiscard]] Seconds timeOf(double index) const { return start + index / rate; }
    /// When the sample after the last is due.
    [[nodiscard]] Seconds end() const { return timeOf(static_cast<double>(size())); }
    [[nodiscard]] TimeSpan span() const { return {start, end()}; }

    /// The first sample at or after `time`, or `size()`.
    [[nodiscard]] std::size_t indexAt(Seconds time) const;
    /// With its values in memory.
    [[nodiscard]] SampleBlock slice(std::size_t first, std::size_t last) const;
    [[nodiscard]] SampleBlock slice(TimeSpan span) const { return slice(indexAt(span.start), indexAt(span.end)); }
    /// A slice whose values stay where they are stored, if they are.
    [[nodiscard]] SampleBlock part(std::size_t first, std::size_t last) const;
    /// Whether no sample is missing between a block that ended at `previousEnd` and this one.
    [[nodiscard]] bool follows(Seconds previousEnd) const;

    bool operator==(const SampleBlock&) const = default;
};

/// One stream: its gap-free segments, in order of time.
using Signal = std::vector<SampleBlock>;

[[nodiscard]] std::size_t sampleCount(const Signal& signal);
/// Counts, which promise no scale, unless all segments have the same unit.
[[nodiscard]] Unit unitOf(const Signal& signal);
/// Without the samples in these spans.
[[nodiscard]] Signal without(const Signal& signal, std::span<const TimeSpan> spans);
/// The segments between samples that hold a NaN.
[[nodiscard]] Signal splitAtMissing(SampleBlock block);
/// As long as the shortest axis.
[[nodiscard]] std::vector<float> interleaved(const std::array<std::vector<float>, 3>& axes);
[[nodiscard]] SampleBlock magnitudeOf(const SampleBlock& acceleration);
[[nodiscard]] Signal magnitudesOf(const Signal& acceleration);

} // namespace ecgait
