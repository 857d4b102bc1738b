#include "app/common/arguments.h"

#include "core/signal/text.h"

#include <CLI/CLI.hpp>

/// Each line is one argument.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    std::vector<std::string> lastFirst;
    for (std::string_view text(data, size); !text.empty();) {
        lastFirst.emplace(lastFirst.begin(), ecgait::cutAt(text, "\n"));
    }
    ecgait::ReadOptions read;
    CLI::App app;
    ecgait::addReadOptions(app, read);
    try {
        app.parse(lastFirst);
    } catch (const std::runtime_error&) {
        return 0; // a refusal is a sound answer
    }
    return 0;
}
