#include "tests/support/tables.h"

#include <matio.h>

namespace ecgait::test {

TEST_CASE("MATLAB files of version 5 and 7.3 read alike") {
    const mat_ft version = GENERATE(MAT_FT_MAT5, MAT_FT_MAT73);
    const Scratch folder;
    std::vector<double> samples(3000);
    std::ranges::generate(samples, [i = 0]() mutable { return microvoltsAt(i++); });
    std::vector<double> rate{250.0};
    mat_t* file = Mat_CreateVer((folder / "a.mat").c_str(), nullptr, version);
    REQUIRE(file != nullptr);
    for (const auto& [name, values] : {std::pair("ecg_uv", &samples), std::pair("fs", &rate)}) {
        std::array<std::size_t, 2> size{1, values->size()};
        matvar_t* variable = Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, size.data(), values->data(), 0);
        Mat_VarWrite(file, variable, MAT_COMPRESSION_ZLIB);
        Mat_VarFree(variable);
    }
    Mat_Close(file);
    checkMadeUpEcg(openRecording(folder / "a.mat"));
    const std::string bytes = contentsOf(folder / "a.mat");
    CHECK_THROWS_WITH(read(bytes.substr(0, bytes.size() / 2)), Contains("cut off"));
}

} // namespace ecgait::test
