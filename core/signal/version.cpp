#include "core/signal/version.h"

namespace ecgait {

const char* releaseVersion() {
    return
#include "version.inc"
        ;
}

} // namespace ecgait
