#include "core/emd/eemd.h"

#include "core/base/error.h"
#include "core/emd/member_pair.h"
#include "core/signal/statistics.h"

#include <atomic>
#include <cmath>
#include <optional>

namespace ecgait {
namespace {

using Workspaces = std::vector<std::optional<SiftWorkspace>>;

std::vector<float> scaledSum(const Workspaces& workspaces, std::size_t imf, std::size_t samples, double scale) {
    std::vector<double> sum(samples);
    for (const auto& workspace : workspaces) {
        if (workspace) {
            std::transform(sum.begin(), sum.end(), workspace->sums[imf].data(), sum.begin(), std::plus());
        }
    }
    std::vector<float> result(samples);
    std::ranges::transform(sum, result.begin(), [scale](double value) { return static_cast<float>(value * scale); });
    return result;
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

    Workspaces workspaces(pool.size());
    std::atomic<int> nextPair = 0;
    pool.forEach(workspaces.size(), [&](std::size_t worker) {
        std::optional<SiftWorkspace>& workspace = workspaces[worker];
        for (int pair = nextPair++; pair < pairs; pair = nextPair++) {
            throwIfStopped(stop);
            if (!workspace) {
                workspace.emplace(signal.size(), settings.imfs);
            }
            addMemberPair({standardised, settings, firstSample, pair}, *workspace);
        }
    });

    Decomposition result{{}, {signal.begin(), signal.end()}};
    for (std::size_t number = 0; number < static_cast<std::size_t>(settings.imfs); ++number) {
        const auto& imf =
            result.imfs.emplace_back(scaledSum(workspaces, number, signal.size(), spread / settings.ensemble));
        std::ranges::transform(result.residue, imf, result.residue.begin(), std::minus());
    }
    return result;
}

} // namespace ecgait
