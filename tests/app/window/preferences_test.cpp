#include "tests/app/window/driver.h"

namespace ecgait::test {
namespace {

QString written(const Scratch& scratch, const std::string& text) {
    return QString::fromStdString(scratch.write("ecgait.ini", text));
}

} // namespace

TEST_CASE("the preferences are their owner's alone, whether they are new or an earlier release made them") {
    const Scratch scratch;
    if (GENERATE(false, true)) {
        permissions(scratch.write("ecgait.ini", "[subject]\ncode=S1\n"), std::filesystem::perms::all);
    }
    Preferences(QString::fromStdString(scratch / "ecgait.ini")).setLastSubject({.code = "S2"});
    CHECK_THAT(contentsOf(scratch / "ecgait.ini"), Contains("S2"));
    CHECK(status(scratch / "ecgait.ini").permissions() ==
          (std::filesystem::perms::owner_read | std::filesystem::perms::owner_write));
}

TEST_CASE("preferences of format 1 open whole") {
    const Scratch scratch;
    const Preferences preferences(written(scratch, contentsOf(ECGAIT_FIXTURES "/preferences-1.ini")));
    QStringList problems;
    CHECK(preferences.analysis(problems) ==
          AnalysisSettings{{50, 12, 8, 0.25, 4000000000}, {1.4, 2.5, 6, 0.4, 1.1, 3000}, 30});
    CHECK(problems.isEmpty());
    CHECK(preferences.appearance() == Appearance::Dark);
    CHECK(preferences.recentFiles() == QStringList{"/data/b.edf", "/data/a, again.edf"});
}

TEST_CASE("a senseless stored setting is reported, and the others stay") {
    const Scratch scratch;
    const Preferences preferences(
        written(scratch, std::string("[analysis]\nsifts=12\nnoise=") + GENERATE("0,3", "-1", "nan", "")));
    QStringList problems;
    CHECK(preferences.analysis(problems) == AnalysisSettings{.eemd = {.sifts = 12}});
    CHECK_THAT(problems.join('\n').toStdString(), Contains("noise"));
}

} // namespace ecgait::test
