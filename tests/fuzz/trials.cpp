#include "core/study/report/study.h"

#include "core/signal/error.h"
#include "tests/fuzz/fuzz_folder.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    static const ecgait::FuzzFolder folder;
    if (std::string_view(data, size).find_first_of("/\\") != std::string_view::npos) {
        return 0; // the recordings that a table names are opened, so they must lie in the folder
    }
    const ecgait::StudyPlan plan = ecgait::planStudy({folder.write("input", {data, size}).path()});
    if (plan.tables.empty()) {
        return 0; // no table of trials or of subjects
    }
    try {
        ecgait::WorkerPool pool(1);
        static_cast<void>(ecgait::studyOf(plan, ecgait::countFiles(plan, {}, pool), {}));
    } catch (const ecgait::Error&) {
        return 0; // a refusal is a sound answer
    }
    return 0;
}
