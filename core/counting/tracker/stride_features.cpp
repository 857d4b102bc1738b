#include "core/counting/tracker/stride_features.h"

#include <fmt/format.h>

#include <functional>

namespace ecgait {
namespace {

struct StrideFeature {
    std::string name;
    std::function<void(const FrameSpectra&, PerStride&)> fill; ///< which is all 0 before
};

/// A feature is the sum of a view at these multiples of the stride frequency.
using Comb = std::vector<double>;

struct ViewCombs {
    View view;
    std::string_view name;
    std::vector<Comb> combs;
};

std::vector<ViewCombs> combsByView() {
    using enum View;
    return {{Clean, "clean", {{1}, {2}, {3}, {4}, {5}, {6}, {8}, {7, 9, 11}, {10, 12, 14}}},
            // Lines at these belong to half the stride, or to two thirds of it. Breathing that locks to it has them.
            {Clean, "clean", {{0.5}, {1.5, 2.5, 3.5, 4.5}, {2 / 3.0, 4 / 3.0, 8 / 3.0, 10 / 3.0}}},
            {CleanShort, "clean_short", {{1, 3, 5}, {2}, {4, 6, 8}}},
            {CleanLong, "clean_long", {{1}, {2}, {3, 5, 7}, {4}, {6, 8}, {10, 12, 14}}},
            {CleanSize, "clean_size", {{1}, {2}, {3}, {4}, {6}}},
            {CleanShare, "clean_share", {{1, 3, 5}, {2, 4, 6, 8}}},
            {CleanSteady, "clean_steady", {{1, 2, 3}, {4, 5, 6, 7, 8, 10, 12}}},
            {Residual, "residual", {{1}, {2}, {3, 5}, {4}, {6, 8, 10}}},
            {Whole, "whole", {{1}, {2}, {3, 5, 7}, {4}, {6, 8}}},
            {WholeShort, "whole_short", {{1, 3, 5}, {2, 4, 6}}},
            {WholeShare, "whole_share", {{1, 2, 3, 4, 5, 6}}},
            {Bursts, "bursts", {{1, 3}, {2}, {4, 6}}},
            {Envelope, "envelope", {{1, 3}, {2}, {4, 6}}},
            {Sidebands, "sidebands", {{1, 3, 5, 7}, {2}, {4, 6, 8}}},
            {Heart, "heart", {{1}, {2}, {3, 5}, {4, 6, 8}}},
            {QrsSizes, "qrs_sizes", {{1}, {2}}},
            {Intervals, "intervals", {{1, 2}}},
            {Radio, "radio", {{1, 3, 5}, {2}, {4, 6, 8}}}};
}

/// For each stride frequency that the spectrum reaches.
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

StrideFeature combFeature(const ViewCombs& of, const Comb& comb) {
    std::vector<std::vector<std::uint16_t>> teeth;
    std::ranges::transform(comb, std::back_inserter(teeth), binsAt);
    return {fmt::format("{}.{:.3g}", of.name, fmt::join(comb, "+")),
            [view = of.view, teeth](const FrameSpectra& frame, PerStride& sums) {
                const Bins& values = frame[view];
                const float weight = 1.0F / std::sqrt(static_cast<float>(teeth.size()));
                for (const std::vector<std::uint16_t>& bins : teeth) {
                    for (std::size_t i = 0; i < bins.size(); ++i) {
                        sums[i] += weight * values[bins[i]];
                    }
                }
            }};
}

/// Highest where the heart beats this many times in a stride, and 0 a few per cent away.
StrideFeature closenessToHeart(int beats) {
    return {fmt::format("near_heart.{}", beats), [beats](const FrameSpectra& frame, PerStride& closeness) {
                const Hertz stride(std::max(frame.heartBpm, 1.0) / 60.0 / beats);
                const auto place = static_cast<float>(std::log(stride / slowestStride) / strideSpacing);
                for (int i = 0; i < int{strideCount}; ++i) {
                    const float distance = (static_cast<float>(i) - place) / 2.75F;
                    closeness[static_cast<std::size_t>(i)] = 1.5F / (1.0F + distance * distance);
                }
            }};
}

StrideFeature ofPace(std::string name, float (*shape)(float)) {
    PerStride values{};
    std::ranges::generate(values, [&, i = 0.0F]() mutable { return shape(3.2F * (i++ / strideCount - 0.5F)); });
    return {std::move(name), [values](const FrameSpectra&, PerStride& filled) { filled = values; }};
}

const std::vector<StrideFeature>& strideFeatures() {
    static const std::vector<StrideFeature> table = [] {
        std::vector<StrideFeature> all{closenessToHeart(1), closenessToHeart(2),
                                       ofPace("pace", [](float pace) { return pace; }),
                                       ofPace("pace_squared", [](float pace) { return pace * pace - 0.7F; })};
        for (const ViewCombs& view : combsByView()) {
            std::ranges::transform(view.combs, std::back_inserter(all), std::bind_front(combFeature, view));
        }
        for (std::size_t kind = 0; const char* name : {"stride_before", "stride_after", "step_before", "step_after"}) {
            all.push_back(
                {fmt::format("repeats.{}", name),
                 [place = kind++](const FrameSpectra& frame, PerStride& values) { values = frame.repeats.at(place); }});
        }
        return all;
    }();
    return table;
}

} // namespace

const std::vector<std::string>& strideFeatureNames() {
    static const std::vector<std::string> names = [] {
        std::vector<std::string> all;
        std::ranges::transform(strideFeatures(), std::back_inserter(all), &StrideFeature::name);
        return all;
    }();
    return names;
}

std::vector<PerStride> strideFeaturesOf(const FrameSpectra& frame) {
    std::vector<PerStride> values(strideFeatures().size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        strideFeatures()[i].fill(frame, values[i]);
    }
    return values;
}

} // namespace ecgait
