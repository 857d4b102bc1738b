#include "core/signal/text.h"
#include "tests/support/testing.h"

#include <rapidcheck/catch.h>

namespace ecgait::test {

TEST_CASE("a number is the whole text, and finite") {
    CHECK(toNumber("-1.5e2") == -150.0);
    CHECK(toNumber("+3") == 3.0);
    CHECK_FALSE(toNumber(GENERATE("", "nan", "inf", "1e999", "1.5x", "1,5", "0x10", "+-1")));
}

TEST_CASE("text from a file is safe to show") {
    CHECK(printable("caf\xE9") == "café");
    CHECK(printable("café") == "café");
    rc::prop("for any bytes", [](const std::string& bytes) {
        const std::string shown = printable(bytes);
        RC_ASSERT(isUtf8(shown));
        RC_ASSERT(shown.find_first_of("\n\r\x1b") == std::string::npos);
    });
}

} // namespace ecgait::test
