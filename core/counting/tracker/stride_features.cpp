#include "core/counting/tracker/stride_features.h"

#include <algorithm>
#include <cassert>

namespace ecgait {
namespace {

/// A feature is the sum of a view at these multiples of the stride frequency.
using Comb = std::vector<double>;

struct ViewCombs {
    View view;
    std::vector<Comb> combs;
};

/// In the order of the network's inputs.
std::vector<ViewCombs> combsByView() {
    using enum View;
    return {{Clean, {{1}, {2}, {3}, {4}, {5}, {6}, {8}, {7, 9, 11}, {10, 12, 14}}},
            // Lines at these belong to half the stride, or to two thirds of it.
            {Clean, {{0.5, 1.5, 2.5, 3.5, 4.5}, {2 / 3.0, 4 / 3.0, 8 / 3.0, 10 / 3.0}}},
            {CleanShort, {{1, 3, 5}, {2}, {4, 6, 8}}},
            {CleanLong, {{1}, {2}, {3, 5, 7}, {4}, {6, 8}, {10, 12, 14, 16}}},
            {CleanSize, {{1}, {2}, {3}, {4}, {6, 8}}},
            {CleanShare, {{1, 3, 5}, {2, 4, 6, 8}}},
            {CleanSteady, {{1, 2, 3}, {4, 5, 6, 7, 8, 10, 12}}},
            {Residual, {{1}, {2}, {3, 5}, {4}, {6, 8, 10}}},
            {ResidualShort, {{2, 4, 6}}},
            {Whole, {{1}, {2}, {3, 5, 7}, {4}, {6, 8}}},
            {WholeShort, {{1, 3, 5}, {2, 4, 6}}},
            {WholeShare, {{1, 2, 3, 4, 5, 6}}},
            {Bursts, {{1, 3}, {2}, {4, 6}}},
            {Envelope, {{1, 3}, {2}, {4, 6}}},
            {Sidebands, {{1, 3, 5, 7}, {2}, {4, 6, 8}}},
            {Heart, {{1}, {2}, {3, 5}, {4, 6, 8}}},
            {QrsSizes, {{2}}},
            {Radio, {{1, 3, 5}, {2}, {4, 6, 8}}}};
}

/// One multiple of one comb, with its bin for each stride frequency that the spectrum reaches.
struct Tooth {
    std::size_t feature = 0;
    View view{};
    float weight = 0.0F;
    std::vector<std::uint16_t> bins;
};

std::vector<std::uint16_t> binsAt(double multiple) {
    std::vector<std::uint16_t> bins;
    for (std::size_t i = 0; i < strideCount; ++i) {
        const std::int64_t bin = std::llround(multiple * (strideAt(static_cast<double>(i)) / binWidth));
        if (bin < std::int64_t{std::tuple_size_v<Bins>}) {
            bins.push_back(static_cast<std::uint16_t>(bin));
        }
    }
    return bins;
}

std::vector<Tooth> teeth() {
    std::vector<Tooth> all;
    for (std::size_t feature = 0; const auto& [view, combs] : combsByView()) {
        for (const Comb& comb : combs) {
            for (const double multiple : comb) {
                all.push_back({feature, view, 1.0F / std::sqrt(static_cast<float>(comb.size())), binsAt(multiple)});
            }
            ++feature;
        }
    }
    return all;
}

/// 1 at the given place on the grid, and 0 a few per cent away.
PerStride closenessTo(Hertz stride) {
    const auto place = static_cast<float>(std::log(stride / slowestStride) / strideSpacing);
    PerStride closeness{};
    for (int i = 0; i < int{strideCount}; ++i) {
        const float distance = (static_cast<float>(i) - place) / 5.0F;
        closeness[static_cast<std::size_t>(i)] = 1.5F / (1.0F + distance * distance);
    }
    return closeness;
}

} // namespace

StrideFeatures featuresOf(const FrameSpectra& frame) {
    static const std::vector<Tooth> all = teeth();
    StrideFeatures features{.context = frame.context};
    for (const Tooth& tooth : all) {
        const Bins& view = frame[tooth.view];
        PerStride& sums = features.perStride[tooth.feature];
        for (std::size_t i = 0; i < tooth.bins.size(); ++i) {
            sums[i] += tooth.weight * view[tooth.bins[i]];
        }
    }
    const auto others = std::span(features.perStride).last<4>();
    assert(all.back().feature + 1 + others.size() == strideFeatureCount);
    const double heart = std::max(frame.heartBpm, 1.0) / 60.0;
    others[0] = closenessTo(Hertz(heart));
    others[1] = closenessTo(Hertz(heart / 2.0));
    for (int i = 0; i < int{strideCount}; ++i) {
        const float pace = 3.0F * (static_cast<float>(i) / strideCount - 0.55F);
        others[2][static_cast<std::size_t>(i)] = pace;
        others[3][static_cast<std::size_t>(i)] = pace * pace - 0.7F;
    }
    return features;
}

} // namespace ecgait
