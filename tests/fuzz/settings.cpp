#include "core/study/named_settings.h"

#include "core/signal/error.h"
#include "tests/fuzz/fuzz_folder.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    static const ecgait::FuzzFolder folder;
    const std::filesystem::path file = folder.write("input.json", {data, size}).path();
    try {
        static_cast<void>(ecgait::NamedSettings(file.parent_path()).load("input"));
    } catch (const ecgait::Error&) {
        return 0; // a refusal is a sound answer
    }
    return 0;
}
