#pragma once
#include "core/signal/error.h"
#include "core/signal/text.h"

namespace ecgait {

/// Runs `work`, and puts the file's name before any error.
template <typename Work> auto naming(std::string_view file, Work work) {
    try {
        return work();
    } catch (const Error& error) {
        throw Error(printable(file) + ": " + error.what());
    }
}

} // namespace ecgait
