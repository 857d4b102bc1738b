#include "core/files/text/named_rows.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

std::vector<NamedRow> stagesIn(std::string_view text) {
    return readNamedRows(text, {"name", "seconds"}, {}, OtherColumns::Ignored);
}

} // namespace

TEST_CASE("a row that starts with # is read, and a comment is not") {
    std::vector<std::string> names;
    for (const NamedRow& row : stagesIn("# by us, 2026\nname,seconds\n#1 Warm up,60\n# Put aside,60\n#then, uphill\n"
                                        "# 2 Hill,90\n#N/A,30\n")) {
        names.push_back(row.text("name"));
    }
    CHECK(names == std::vector<std::string>{"#1 Warm up", "# 2 Hill", "#N/A"});
    CHECK(stagesIn("#,name,seconds\n1,Walk,60\n").at(0).text("name") == "Walk");
}

TEST_CASE("a point that may group thousands is not taken for a decimal point") {
    const auto secondsIn = [](std::string_view text) { return stagesIn(text).at(0).number("seconds", 0, 86400); };
    CHECK_THROWS_WITH(secondsIn("name;seconds\nA;1.216\nB;2,5\n"), Contains("line 2") && Contains("\"1.216\""));
    CHECK_THROWS_WITH(secondsIn("name;seconds\nA;1.216\n"), Contains("thousands or decimals"));
    CHECK_THROWS_WITH(secondsIn("name;seconds;day\nA;1.216;15.03.2024\n"), Contains("thousands or decimals"));
    CHECK(secondsIn("name;seconds\nA;1.216\nB;2.5\n") == 1.216);
    CHECK(secondsIn("name,seconds\nA,1.216\n") == 1.216);
    CHECK(secondsIn("name;seconds\nA;1.216,5\n") == 1216.5);
}

TEST_CASE("no-break spaces count as blanks, and a column of remarks is let through") {
    const std::vector<NamedRow> rows = readNamedRows("name\u00A0,seconds,Remarks\n\u00A0Warm\u00A0up,60,slowly\n",
                                                     {"name", "seconds"}, {}, OtherColumns::Kept);
    CHECK(rows.at(0).text("name") == "Warm up");
}

} // namespace ecgait::test
