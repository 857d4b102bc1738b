#include "core/counting/emd/sliding_eemd.h"

#include "core/counting/emd/ensemble.h"

#include <algorithm>

namespace ecgait {
namespace {

/// The noise is a share of the window's standard deviation, but what has been sifted keeps the noise that it had.
constexpr double mostChangeOfSpread = 1.5;

/// How far an end of the signal disturbs this IMF, in samples at the full rate: about seven of its cycles.
std::int64_t reachOf(std::size_t imf) {
    constexpr std::int64_t least = 64;
    return std::max(least, std::int64_t{12} << std::min<std::size_t>(imf, 30));
}

/// One step of an update, on the grid of what is left after some IMF. Samples are numbered as in `SiftGrid::first`.
struct Stage {
    std::int64_t newFrom;    ///< earlier samples stay as they were
    std::int64_t fadeUntil;  ///< up to here the old ones fade into the new
    std::int64_t siftedFrom; ///< for the next IMF
    std::int64_t keptFrom;   ///< for the next update
    std::int64_t end;
};

std::size_t samplesBetween(std::int64_t from, std::int64_t to) { return static_cast<std::size_t>(to - from); }

std::int64_t endOf(const SiftGrid& grid) { return grid.first + static_cast<std::int64_t>(grid.samples); }

/// `before` is empty for a fresh start.
std::vector<Stage> stagesOf(std::span<const SiftGrid> grids, std::span<const SiftGrid> before) {
    std::vector<Stage> stages;
    std::int64_t stride = 1;
    for (std::size_t imf = 0; imf < grids.size(); ++imf) {
        const SiftGrid& grid = grids[imf];
        stride *= grid.halved ? 2 : 1;
        const std::int64_t oldEnd = before.empty() ? grid.first : endOf(before[imf]);
        const std::int64_t reach = imf == 0 ? 0 : reachOf(imf) / stride;
        const std::int64_t needed = 2 * reachOf(imf + 1) / stride;
        const auto inWindow = [&](std::int64_t sample) { return std::max(grid.first, sample); };
        stages.push_back({inWindow(oldEnd - reach), inWindow(oldEnd - reach + reach / 4), inWindow(oldEnd - needed),
                          inWindow(endOf(grid) - needed), endOf(grid)});
    }
    return stages;
}

} // namespace

/// What one group of members had left after one IMF, lately.
struct SlidingEemd::KeptRests {
    /// `sifted` ends where the stage does. It gets the fade too, as its sum is taken afterwards.
    void update(const Stage& stage, std::span<float> sifted, std::size_t members) {
        const std::span<float> fresh = sifted.last(samplesBetween(stage.newFrom, stage.end) * members);
        const std::size_t unchanged = values.empty() ? 0 : samplesBetween(first, stage.newFrom) * members;
        const std::size_t fade = samplesBetween(stage.newFrom, stage.fadeUntil);
        for (std::size_t sample = 0; sample < fade; ++sample) {
            const float share = static_cast<float>(fade - sample) / static_cast<float>(fade + 1);
            for (std::size_t i = sample * members; i < (sample + 1) * members; ++i) {
                fresh[i] += share * (values[unchanged + i] - fresh[i]);
            }
        }
        first = values.empty() ? stage.newFrom : first;
        values.resize(unchanged);
        values.insert(values.end(), fresh.begin(), fresh.end());
    }

    void forgetBefore(std::int64_t sample, std::size_t members) {
        values.erase(values.begin(),
                     values.begin() + static_cast<std::ptrdiff_t>(samplesBetween(first, sample) * members));
        first = sample;
        if (values.capacity() > 8 * values.size()) {
            values.shrink_to_fit();
        }
    }

    std::int64_t first = 0;
    std::vector<float> values;
};

struct SlidingEemd::State {
    [[nodiscard]] bool leadsTo(std::span<const SiftGrid> next, const EemdSettings& nextSettings, double spread) const {
        const auto follows = [](const SiftGrid& earlier, const SiftGrid& later) {
            return earlier.halved == later.halved && earlier.first <= later.first && later.first < endOf(earlier) &&
                   endOf(earlier) <= endOf(later);
        };
        return nextSettings == settings && groupSize == MemberGroup::size() &&
               spread < standardiser.spread * mostChangeOfSpread && spread > standardiser.spread / mostChangeOfSpread &&
               std::ranges::equal(grids, next, follows);
    }

    void addSums(std::span<const SiftGrid> next, std::span<const Stage> stages, const RestSums& fresh) {
        for (std::size_t i = 0; i < grids.size(); ++i) {
            sums[i].resize(samplesBetween(grids[i].first, stages[i].newFrom));
            sums[i].erase(sums[i].begin(), sums[i].begin() + (next[i].first - grids[i].first));
        }
        sums.resize(next.size());
        for (std::size_t i = 0; i < next.size(); ++i) {
            sums[i].insert(sums[i].end(), fresh[i].begin(), fresh[i].end());
        }
        grids.assign(next.begin(), next.end());
    }

    EemdSettings settings;
    Standardiser standardiser;
    std::size_t groupSize = MemberGroup::size();
    std::vector<SiftGrid> grids;
    RestSums sums;
    std::vector<std::vector<KeptRests>> ofGroups;
};

SlidingEemd::SlidingEemd() = default;

SlidingEemd::~SlidingEemd() = default;

void SlidingEemd::reset() { m_state.reset(); }

Decomposition SlidingEemd::decompose(std::span<const float> window, const EemdSettings& settings, WorkerPool& pool,
                                     std::int64_t firstSample, const std::stop_token& stop) {
    // An update that is stopped half way leaves nothing to go on from.
    std::unique_ptr<State> state = std::move(m_state);
    const Standardiser current(window, settings);
    if (current.spread == 0.0) {
        return eemd(window, settings, pool, firstSample, stop);
    }
    const std::vector<SiftGrid> grids = siftGrids(window.size(), firstSample, settings);
    if (!state || !state->leadsTo(grids, settings, current.spread)) {
        state = std::make_unique<State>(State{settings, current});
    }
    const std::vector<Stage> stages = stagesOf(grids, state->grids);
    RestSums zeros;
    std::size_t mostSamples = 0;
    for (const Stage& stage : stages) {
        zeros.emplace_back(samplesBetween(stage.newFrom, stage.end));
        mostSamples = std::max(mostSamples, samplesBetween(stage.siftedFrom, stage.end));
    }
    const std::vector<float> newSamples = state->standardiser(window.last(zeros.front().size()));
    const double noise = settings.noise * (current.spread / state->standardiser.spread);
    const auto members = static_cast<std::size_t>(settings.ensemble);
    const std::size_t size = state->groupSize;
    state->ofGroups.resize((members + size - 1) / size, std::vector<KeptRests>(stages.size()));

    const GroupWork update = [&](std::size_t firstMember, MemberGroup& group, RestSums& sums) {
        std::vector<KeptRests>& kept = state->ofGroups[firstMember / size];
        group.start(newSamples, stages.front().newFrom, settings.seed, noise, firstMember);
        for (std::size_t imf = 0; imf < stages.size(); ++imf) {
            const Stage& stage = stages[imf];
            kept[imf].update(stage, group.rests(), size);
            group.addRests(members - firstMember, sums[imf]);
            if (imf + 1 < stages.size()) {
                group.resume(std::span(kept[imf].values).last(samplesBetween(stage.siftedFrom, stage.end) * size));
                group.removeImf(imf + 1, settings.sifts);
                if (grids[imf + 1].halved) {
                    group.halve(stage.siftedFrom % 2 == 0 ? 0 : 1);
                }
            }
            kept[imf].forgetBefore(stage.keptFrom, size);
        }
    };
    state->addSums(grids, stages, sumOverGroups(members, mostSamples, zeros, update, pool, stop));
    m_state = std::move(state);
    return decompositionOf(window, m_state->sums, grids, m_state->standardiser.spread / settings.ensemble);
}

} // namespace ecgait
