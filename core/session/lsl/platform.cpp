#include "core/session/lsl/library.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <dlfcn.h>

#include <clocale>
#include <cstdlib>

namespace ecgait::lsl {
namespace {

void* loadLibrary() {
    const char* named = std::getenv("ECGAIT_LIBLSL");
    const bool isNamed = named != nullptr && *named != '\0';
    for (const char* name : {"liblsl.so.2", "liblsl.so.1", "liblsl.so"}) {
        if (void* library = dlopen(isNamed ? named : name, RTLD_NOW | RTLD_LOCAL)) {
            return library;
        }
        // conda-forge's needs a newer C++ library than the one that is loaded, and brings it along.
        if (void* library = dlmopen(LM_ID_NEWLM, isNamed ? named : name, RTLD_NOW | RTLD_LOCAL)) {
            return library;
        }
    }
    throw Error("Lab Streaming Layer needs liblsl: install a release from github.com/sccn/liblsl, or conda-forge's "
                "liblsl, and set ECGAIT_LIBLSL to its liblsl.so if that is not among the system's libraries (" +
                printable(dlerror()) + ')');
}

} // namespace

void* symbolNamed(const char* name) {
    static void* const library = loadLibrary(); // NOLINT(*-non-const-global-variables)
    // A C library of its own does not know our threads, and has no tables of characters for them until this is called.
    [[maybe_unused]] thread_local const locale_t before =
        reinterpret_cast<decltype(&uselocale)>(dlsym(library, "uselocale"))(LC_GLOBAL_LOCALE);
    void* symbol = dlsym(library, name);
    if (symbol == nullptr) {
        throw Error(std::string("this liblsl lacks ") + name + "; install version 1.14 or later");
    }
    return symbol;
}

} // namespace ecgait::lsl
