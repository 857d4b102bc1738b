#include "app/common/remedies.h"
#include "core/signal/error.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

[[maybe_unused]] const bool isWordedForAllTests = (setRemedyWording(remedyInTerminal), true);

Error errorWordedBy(std::string_view (*wording)(Remedy)) {
    setRemedyWording(wording);
    Error error("no ECG", Remedy::PickOtherLead, ". It holds X");
    setRemedyWording(remedyInTerminal);
    return error;
}

} // namespace

TEST_CASE("each program words a remedy, and the library leaves it out") {
    CHECK(errorWordedBy(remedyInTerminal).withoutFile() == "no ECG; --ecg-channel picks another. It holds X");
    CHECK(errorWordedBy(remedyInWindow).withoutFile() == "no ECG; \"Open with options\" picks another. It holds X");
    CHECK(errorWordedBy(nullptr).withoutFile() == "no ECG. It holds X");
}

TEST_CASE("the terminal has words for every remedy, and the window names no flag") {
    for (int number = 1; number <= static_cast<int>(Remedy::ListPorts); ++number) {
        CHECK_FALSE(remedyInTerminal(static_cast<Remedy>(number)).empty());
        CHECK_THAT(std::string(remedyInWindow(static_cast<Remedy>(number))), !Contains("--"));
    }
}

TEST_CASE("an error keeps its cause and its remedy when its file is named") {
    try {
        withFileName("a.csv", [] { throw Error("the rate is unknown", Remedy::GiveRate); });
        FAIL("nothing was thrown");
    } catch (const Error& error) {
        CHECK(std::string(error.what()) == "a.csv: the rate is unknown; give it with --rate HZ");
        CHECK(error.cause() == "the rate is unknown");
        CHECK(error.remedy() == Remedy::GiveRate);
    }
}

} // namespace ecgait::test
