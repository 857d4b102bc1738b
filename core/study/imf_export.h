#pragma once
#include "core/study/analysis.h"

#include <filesystem>

namespace ecgait {

/// The ECG of a range at 200 Hz, ready to decompose. Throws `Error` if there is none, or it is flat or very short.
[[nodiscard]] Track ecgToDecompose(const Recording& recording, const Range& range, std::vector<std::string>& warnings);

/// Writes `time_s,imf1,...,residue`, in the ECG's unit. A gap shows as a jump in time.
void writeImfCsv(const Track& ecg, const EemdSettings& settings, WorkerPool& pool, const std::filesystem::path& path,
                 const Progress& progress = {}, const std::stop_token& stop = {});

} // namespace ecgait
