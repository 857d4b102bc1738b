#pragma once

#include "core/study/json/json_values.h"

#include <span>
#include <stop_token>

namespace ecgait::python {

/// One call from Python. Arrays travel beside the JSON, in both directions.
struct Call {
    Json request;
    std::span<const float> given;
    std::vector<float> found;
    std::stop_source stop;
};

/// Carries out the request's `call`, and returns its answer as JSON.
[[nodiscard]] std::string answer(Call& call);

} // namespace ecgait::python
