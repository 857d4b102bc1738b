#pragma once

#include "core/signal/error.h"
#include "core/study/analysis_run.h"
#include "core/study/json/json_values.h"

// From Python's keywords to the core's choices. They throw `Error` for a value that makes no sense.
namespace ecgait::python {

/// A path comes as a list of its bytes, which need not be UTF-8.
[[nodiscard]] std::string pathIn(const Json& bytes);
[[nodiscard]] RunChoices choicesIn(const Json& request);
[[nodiscard]] AnalysisRequest requestIn(const Json& request);

} // namespace ecgait::python
