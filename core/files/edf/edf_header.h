#pragma once
#include "core/files/channels.h"
#include "core/files/input_file.h"

namespace ecgait {

struct EdfSignal {
    std::size_t samplesPerRecord = 0;
    std::size_t offset = 0; ///< of its bytes within a record
    bool isAnnotation = false;
    /// Physical value = digital × gain + bias. Unused signals often have no valid range, and so no gain.
    std::optional<double> gain;
    double bias = 0.0;
};

/// The header of an EDF, EDF+, BDF or BDF+ file (edfplus.info/specs), held against the file's size.
struct EdfHeader {
    bool isBdf = false;
    bool isPlus = false;
    bool isDiscontinuous = false;
    bool isOwn = false;          ///< ecgait wrote it
    std::optional<double> start; ///< seconds from 1970, by the clock on the wall
    std::size_t size = 0;
    std::size_t recordSize = 0;
    std::size_t records = 0; ///< whole ones that the file really holds
    Seconds recordDuration{};
    std::vector<ChannelInfo> channels;
    std::vector<EdfSignal> layout;

    [[nodiscard]] std::size_t bytesPerSample() const { return isBdf ? 3 : 2; }
};

[[nodiscard]] EdfHeader readEdfHeader(InputFile& file, std::vector<std::string>& notes);

} // namespace ecgait
