#pragma once

#include "core/files/companions.h"
#include "core/files/json/json_document.h"

namespace ecgait {

[[nodiscard]] Recording readJson(InputFile& file, const ReadOptions& options);
[[nodiscard]] std::vector<std::string> companionsOfJson(InputFile& file);
/// The main list gives a row for each item, with the lists of its length beside it. Single values go above it.
[[nodiscard]] TableInput rowsOfJson(const InputFile& file, const std::shared_ptr<const JsonDocument>& document);

[[nodiscard]] bool isFromMovesense(const JsonDocument& document);
[[nodiscard]] StampedRecording readMovesense(const JsonDocument& document, const ReadOptions& options);

} // namespace ecgait
