#include "core/training/labels.h"

#include "core/signal/error.h"
#include "tests/fuzz/fuzz_folder.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    static const ecgait::FuzzFolder folder;
    try {
        static_cast<void>(ecgait::labelsIn(folder.write("input", {data, size}).path()));
    } catch (const ecgait::Error&) {
        return 0; // a refusal is a sound answer
    }
    return 0;
}
