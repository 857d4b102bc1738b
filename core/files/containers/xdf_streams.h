#pragma once

#include "core/files/channels.h"
#include "core/files/containers/binary_numbers.h"
#include "core/files/input_file.h"

#include <functional>

namespace ecgait {

/// A sender's samples in an XDF file, by the specification 1.0 of the SCCN.
struct XdfStream {
    struct Chunk {
        std::uint64_t offset;
        std::uint64_t size;
        std::size_t offsetsBefore;
        std::uint64_t bytesLostBefore;
    };
    /// What takes a stamp to the recorder's clock, as measured at a time.
    struct ClockOffset {
        double time;
        double value;
        double slope = 0.0;
    };

    std::string name;
    bool holdsMarkers = false;
    std::optional<BinaryNumber> number; ///< none for text
    std::vector<ChannelInfo> channels;
    double rate = 0.0; ///< 0 if it has none
    std::vector<Chunk> chunks;
    std::vector<ClockOffset> offsets;
};

struct XdfContents {
    std::vector<XdfStream> streams; ///< those with samples
    std::string date;
};

struct XdfDamage {
    std::size_t chunks = 0;
    std::size_t untimedSamples = 0; ///< no stamp follows the damage, so the time that was lost before them is unknown
};

[[nodiscard]] XdfContents contentsOfXdf(InputFile& file, std::vector<std::string>& notes);
/// `use` gets each sample's time on the recorder's clock, and its values: their bytes, or their texts between blanks.
XdfDamage forEachXdfSample(InputFile& file, const XdfStream& stream,
                           const std::function<void(double, std::string_view)>& use);

} // namespace ecgait
