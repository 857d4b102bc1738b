#include "core/counting/tracker/stride_features.h"

#include <algorithm>
#include <cassert>

namespace ecgait {
namespace {

/// The sum of a view at some multiples of the stride frequency.
struct Comb {
    View view;
    std::vector<double> multiples;
};

std::vector<Comb> combs() {
    using enum View;
    return {{Clean, {1}},
            {Clean, {2}},
            {Clean, {3}},
            {Clean, {4}},
            {Clean, {5}},
            {Clean, {6}},
            {Clean, {8}},
            {Clean, {7, 9, 11}},
            {Clean, {10, 12, 14}},
            // Lines at these belong to half the stride, or to two thirds of it.
            {Clean, {0.5, 1.5, 2.5, 3.5, 4.5}},
            {Clean, {2 / 3.0, 4 / 3.0, 8 / 3.0, 10 / 3.0}},
            {CleanShort, {1, 3, 5}},
            {CleanShort, {2}},
            {CleanShort, {4, 6, 8}},
            {CleanLong, {1}},
            {CleanLong, {2}},
            {CleanLong, {3, 5, 7}},
            {CleanLong, {4}},
            {CleanLong, {6, 8}},
            {CleanLong, {10, 12, 14, 16}},
            {CleanSize, {1}},
            {CleanSize, {2}},
            {CleanSize, {3}},
            {CleanSize, {4}},
            {CleanSize, {6, 8}},
            {CleanShare, {1, 3, 5}},
            {CleanShare, {2, 4, 6, 8}},
            {CleanSteady, {1, 2, 3}},
            {CleanSteady, {4, 5, 6, 7, 8, 10, 12}},
            {Residual, {1}},
            {Residual, {2}},
            {Residual, {3, 5}},
            {Residual, {4}},
            {Residual, {6, 8, 10}},
            {ResidualShort, {2, 4, 6}},
            {Whole, {1}},
            {Whole, {2}},
            {Whole, {3, 5, 7}},
            {Whole, {4}},
            {Whole, {6, 8}},
            {WholeShort, {1, 3, 5}},
            {WholeShort, {2, 4, 6}},
            {WholeShare, {1, 2, 3, 4, 5, 6}},
            {Bursts, {1, 3}},
            {Bursts, {2}},
            {Bursts, {4, 6}},
            {Envelope, {1, 3}},
            {Envelope, {2}},
            {Envelope, {4, 6}},
            {Sidebands, {1, 3, 5, 7}},
            {Sidebands, {2}},
            {Sidebands, {4, 6, 8}},
            {Heart, {1}},
            {Heart, {2}},
            {Heart, {3, 5}},
            {Heart, {4, 6, 8}},
            {QrsSizes, {2}},
            {Radio, {1, 3, 5}},
            {Radio, {2}},
            {Radio, {4, 6, 8}}};
}

/// One multiple of one comb, with its bin for each stride frequency that the spectrum reaches.
struct Tooth {
    std::size_t feature = 0;
    View view{};
    float weight = 0.0F;
    std::vector<std::uint16_t> bins;
};

std::vector<Tooth> teeth() {
    std::vector<Tooth> all;
    for (std::size_t feature = 0; const Comb& comb : combs()) {
        for (const double multiple : comb.multiples) {
            Tooth tooth{feature, comb.view, 1.0F / std::sqrt(static_cast<float>(comb.multiples.size())), {}};
            for (std::size_t i = 0; i < strideCount; ++i) {
                const std::int64_t bin = std::llround(multiple * (strideAt(static_cast<double>(i)) / binWidth));
                if (bin < std::int64_t{std::tuple_size_v<Bins>}) {
                    tooth.bins.push_back(static_cast<std::uint16_t>(bin));
                }
            }
            all.push_back(std::move(tooth));
        }
        ++feature;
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

SpectrumPicture pictureOf(const FrameSpectra& frame) {
    const Bins& shown = frame[frame.heartIsClear ? View::Residual : View::Whole];
    SpectrumPicture picture{};
    std::ranges::transform(std::span(shown).first(picture.size()), picture.begin(), [](float line) {
        return static_cast<std::uint8_t>(std::clamp(100.0F * line, 0.0F, 255.0F));
    });
    return picture;
}

} // namespace ecgait
