#include "core/counting/tracker/stride_tracker.h"
#include "core/signal/error.h"

#include <cmath>

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace ecgait;
    TrackerModels models;
    try {
        models.use({data, size}, "a model");
    } catch (const Error&) {
        return 0; // a refusal is a sound answer
    }
    SampleBlock ecg{Stream::Ecg, Unit::Counts, {}, StrideTracker::rate, std::vector<float>(2400)};
    std::ranges::generate(ecg.values, [angle = 0.0F]() mutable { return std::pow(std::sin(angle += 0.02F), 60.0F); });
    StrideTracker tracker(StrideTracker::Mode::File, models);
    tracker.extendSegment(ecg);
    tracker.endSegment();
    return 0;
}
