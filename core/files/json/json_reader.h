#pragma once

#include "core/files/json/json_document.h"
#include "core/files/read_options.h"

namespace ecgait {

[[nodiscard]] Recording readJson(InputFile& file, const ReadOptions& options);
[[nodiscard]] std::vector<std::string> companionsOfJson(InputFile& file);
/// The main list gives a row for each item, with the lists of its length beside it. Single values go above it.
[[nodiscard]] TableInput rowsOfJson(const InputFile& file, const std::shared_ptr<const JsonDocument>& document);

} // namespace ecgait
