#include "core/study/outputs/outputs.h"

#include "core/signal/error.h"
#include "tests/fuzz/fuzz_folder.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    static const ecgait::FuzzFolder folder;
    const std::filesystem::path file = folder.write("input.csv", {data, size}).path();
    for (const ecgait::Output& output : ecgait::allOutputs()) {
        try {
            output.check(file, {}, false); // reads the file's start, to tell an earlier output
        } catch (const ecgait::Error&) {
            continue; // a refusal is a sound answer
        }
    }
    return 0;
}
