#pragma once

#include "core/files/export.h"

namespace ecgait {

/// `files` are those of `filesOfExport`.
void writeCsv(const Recording& recording, std::span<const std::filesystem::path> files, const ExportOptions& options);
void writeWfdb(const Recording& recording, std::span<const std::filesystem::path> files, const ExportOptions& options,
               std::vector<std::string>& notes);
void writeEdf(const Recording& recording, const std::filesystem::path& path, bool asBdf, const ExportOptions& options,
              std::vector<std::string>& notes);

/// With only the characters that WFDB allows.
[[nodiscard]] std::string wfdbRecordName(const std::filesystem::path& path);

} // namespace ecgait
