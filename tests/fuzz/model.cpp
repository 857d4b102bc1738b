#include "core/motion/activity/model.h"

#include "core/signal/error.h"

#include <cmath>
#include <cstdlib>

namespace {

using namespace ecgait;

/// With as many features as real ones have, so that an index beyond them shows. Their sizes differ widely, which leads
/// them down different branches.
std::vector<FeatureWindow> madeUpWindows(const FeatureSet& set) {
    const std::size_t count = set.count() * (set.classifier == Classifier::Cnn ? Network::columns : 1);
    std::vector<FeatureWindow> windows;
    Seconds start{};
    for (const float size : {-1e31F, -1000.0F, -1.0F, 0.0F, 0.01F, 0.3F, 1.0F, 100.0F, 1e31F, NAN}) {
        windows.push_back({{start, start + activityWindow},
                           std::vector<float>(count, size),
                           Vector3{0.0, start.count(), 30.0}.direction(),
                           {1.0, 0.0, 0.0},
                           Activity::Walking});
        start += activityWindow;
    }
    return windows;
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    ActivityModel model;
    try {
        model = ActivityModel::parsed({data, size});
    } catch (const Error&) {
        return 0; // a refusal is a sound answer
    }
    const std::vector<FeatureWindow> windows = madeUpWindows(model.features);
    if (model.classify(windows).windows.size() != windows.size()) {
        std::abort();
    }
    // The second forest is asked only if the first finds a walk.
    for (const std::vector<float>& row :
         withLean(windows, std::vector<std::optional<Activity>>(windows.size(), Activity::Walking))) {
        static_cast<void>(model.leaning.vote(row));
    }
    if (const std::string saved = model.text(); ActivityModel::parsed(saved).text() != saved) {
        std::abort();
    }
    return 0;
}
