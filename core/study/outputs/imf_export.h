#pragma once
#include "core/study/analysis.h"

#include <filesystem>

namespace ecgait {

/// The ECG of a range. It points into the recording, since a resampled copy of a long one would be large.
struct EcgToDecompose {
    const Signal* signal = nullptr;
    TimeSpan span;
    std::vector<std::size_t> segmentRows; ///< what each unbroken segment gives at 200 Hz; 0 for one that is too short

    [[nodiscard]] std::size_t rows() const;
};

/// Throws `Error` if there is no ECG, or it is flat or very short.
[[nodiscard]] EcgToDecompose ecgToDecompose(const Recording& recording, const Range& range,
                                            std::vector<std::string>& warnings);

/// Writes `time_s,imf1,...,residue`, in the ECG's unit. A gap shows as a jump in time.
void writeImfCsv(const EcgToDecompose& ecg, const EemdSettings& settings, WorkerPool& pool,
                 const std::filesystem::path& path, const Progress& progress = {}, const std::stop_token& stop = {});

} // namespace ecgait
