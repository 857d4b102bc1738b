#include "core/counting/settings.h"
#include "tests/support/testing.h"

#include <map>

namespace ecgait::test {

TEST_CASE("the default settings are the published ones, under their stored keys") {
    std::map<std::string_view, double> values;
    for (const Setting& setting : allSettings()) {
        values[setting.key] = setting.get({});
    }
    CHECK(values == decltype(values){{"ensemble", 100},
                                     {"sifts", 10},
                                     {"imfs", 9},
                                     {"noise", 0.2},
                                     {"seed", 1},
                                     {"split", 1.5},
                                     {"ths1", 2},
                                     {"ths2", 5},
                                     {"ths3", 0.5},
                                     {"ths4", 1},
                                     {"ths5", 2150},
                                     {"smoothing", 32}});
}

TEST_CASE("a senseless setting is refused by name") {
    for (const Setting& setting : allSettings()) {
        AnalysisSettings settings;
        for (const double value : {setting.lowest - 1.0, setting.highest + 1.0, std::nan("")}) {
            CHECK_THROWS_WITH(setting.set(settings, value), Contains(std::string(setting.key)));
        }
        CHECK(settings == AnalysisSettings());
    }
    CHECK_THROWS_WITH(checkForCounting({.eemd = {.imfs = 6}}), Contains("too few"));
    CHECK_THROWS_WITH(checkForCounting({.thresholds = {.lowRatio = 6}}), Contains("THS1"));
    CHECK_THROWS_WITH(checkForCounting({.thresholds = {.lowHz = 2}}), Contains("THS3"));
}

} // namespace ecgait::test
