#include "core/counting/emd/eemd.h"

#include "core/counting/emd/member_pair.h"
#include "core/signal/error.h"
#include "core/signal/statistics.h"

#include <atomic>
#include <cmath>
#include <optional>

namespace ecgait {
namespace {

using Workspaces = std::vector<std::optional<SiftWorkspace>>;

std::vector<std::vector<double>> restSumsOf(const Workspaces& workspaces, std::span<const SiftGrid> grids) {
    std::vector<std::vector<double>> sums;
    for (std::size_t i = 0; i < grids.size(); ++i) {
        std::vector<double>& sum = sums.emplace_back(grids[i].samples);
        for (const auto& workspace : workspaces) {
            if (workspace) {
                std::transform(sum.begin(), sum.end(), workspace->restSums[i].data(), sum.begin(), std::plus());
            }
        }
    }
    return sums;
}

} // namespace

Decomposition eemd(std::span<const float> signal, const EemdSettings& settings, WorkerPool& pool,
                   std::int64_t firstSample, const std::stop_token& stop) {
    if (settings.ensemble < 1 || settings.sifts < 1 || settings.imfs < 1 || !std::isfinite(settings.noise)) {
        throw Error("EEMD needs at least one member, one sift and one IMF, and a finite noise");
    }
    if (signal.size() > maxEemdSamples) {
        throw Error("the signal is too long to decompose in one piece");
    }
    const double centre = mean(signal);
    const double spread = standardDeviation(signal);
    if (!std::isfinite(centre) || !std::isfinite(spread)) {
        throw Error("the signal holds values that are not finite numbers");
    }

    // At a standard deviation of 1, neither gain nor offset costs precision.
    PaddedArray<float> standardised(signal.size());
    const int pairs = spread > 0.0 ? (settings.ensemble + 1) / 2 : 0;
    if (pairs > 0) {
        std::ranges::transform(signal, standardised.data(),
                               [=](float value) { return static_cast<float>((value - centre) / spread); });
    }

    const std::vector<SiftGrid> grids = siftGrids(signal.size(), firstSample, settings);
    Workspaces workspaces(pool.size());
    std::atomic<int> nextPair = 0;
    pool.forEach(workspaces.size(), [&](std::size_t worker) {
        std::optional<SiftWorkspace>& workspace = workspaces[worker];
        for (int pair = nextPair++; pair < pairs; pair = nextPair++) {
            throwIfStopped(stop);
            if (!workspace) {
                workspace.emplace(grids);
            }
            addMemberPair({standardised, settings, grids, firstSample, pair}, *workspace);
        }
    });
    return decompositionOf(signal, restSumsOf(workspaces, grids), grids, spread / settings.ensemble);
}

} // namespace ecgait
