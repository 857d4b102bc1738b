#include "core/counting/published/imf_counter.h"
#include "core/counting/published/live_imf_counter.h"

namespace ecgait {
namespace {

StepCounts countImfsInSpan(const CountRequest& request, Results& results) {
    ImfCounts found =
        countByImfs(request.ecg, request.span, request.settings, request.pool, request.progress, request.stop);
    results.windows = std::move(found.windows);
    StepCounts counts;
    for (const Method method : imfMethods) {
        counts.push_back(std::move(found.steps[method]));
    }
    return counts;
}

std::unique_ptr<LiveCounter> countImfsLive(const LiveCounter::Setup& setup) {
    return std::make_unique<LiveImfCounter>(setup.settings, setup.pool, setup.stop);
}

} // namespace

const Counter publishedCounter{.rate = imfRate,
                               .shortestEcg = shortestImfWindow,
                               .lateSteps = Seconds(1.5), // a stride's first step lies before its peak
                               .countSpan = countImfsInSpan,
                               .countLive = countImfsLive};

} // namespace ecgait
