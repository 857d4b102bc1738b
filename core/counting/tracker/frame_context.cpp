#include "core/counting/tracker/frame_context.h"

#include <functional>

namespace ecgait {
namespace {

using Facts = const FrameFacts&;

struct ContextFeature {
    std::string name;
    std::function<float(Facts)> of;
};

float logOf(float value) { return std::log(std::max(value, 1e-30F)); }
float logBpmOf(const HeartWindow& heart) { return logRatio(heart.bpm, 100.0F, 0.4F, 2.2F); }
float againstHeart(Facts f, float size) { return logRatio(size, f.window.heart.height, 1e-4F, 1.0F); }

/// The size in some seconds from the centre, against that in the whole window.
float around(Facts f, const std::vector<float>& signal, double from, double to) {
    const std::span<const float> part = f.window.part(signal, from, to);
    return part.empty() ? 0.0F : 1.5F * logRatio(meanSize(part), meanSize(signal), 0.05F, 4.0F);
}

HeartWindow::Part heartAround(Facts f, std::int64_t reach) {
    const std::int64_t centre = f.window.firstSample + 4 * f.window.centreIndex;
    return f.window.heart.partBetween(centre - reach, centre + reach);
}

std::vector<ContextFeature> ofTheHeart() {
    using Pulses = HeartWindow::Pulses;
    return {
        {"heart_rate", [](Facts f) { return 2.0F * logBpmOf(f.window.heart); }},
        {"heart_rate_in_window", [](Facts f) { return std::clamp(25.0F * f.window.heart.speedingUp(), -2.0F, 2.0F); }},
        {"heart_rate_lately",
         [](Facts f) { return std::clamp(15.0F * (logBpmOf(f.window.heart) - f.memory.bpm), -2.0F, 2.0F); }},
        {"heart_rate_in_minute",
         [](Facts f) { return std::clamp(8.0F * (f.memory.bpm - f.memory.lastingBpm), -2.0F, 2.0F); }},
        {"irregularity", [](Facts f) { return 0.5F * logRatio(f.window.heart.irregularity, 0.05F, 0.1F, 20.0F); }},
        {"unlike_beats",
         [](Facts f) { return 0.4F * logRatio(1.0F - f.window.heart.similarity, 0.05F, 0.04F, 20.0F); }},
        {"unlike_beats_now",
         [](Facts f) { return 0.4F * logRatio(1.0F - heartAround(f, 200).similarity, 0.05F, 0.04F, 20.0F); }},
        {"beat_gap_now", [](Facts f) { return logRatio(heartAround(f, 50).gap, 150.0F, 0.3F, 10.0F); }},
        {"ectopic_share", [](Facts f) { return 2.0F * f.window.heart.ectopicShare - 0.5F; }},
        {"qrs_size_jitter",
         [](Facts f) { return 0.8F * logRatio(f.window.heart.jitterOf(Pulses::BySize), 0.04F, 0.15F, 8.0F); }},
        {"qrs_height_lately",
         [](Facts f) { return std::clamp(2.0F * (logOf(f.window.heart.height) - f.memory.qrsHeight), -2.0F, 2.0F); }},
    };
}

std::vector<ContextFeature> ofTheRest() {
    return {
        {"artefact_slope", [](Facts f) { return 0.6F * (againstHeart(f, f.typical) + 5.0F); }},
        {"artefact_level",
         [](Facts f) { return 0.6F * (againstHeart(f, typicalSize(levelOf(f.window.clean, 0.9F))) + 4.0F); }},
        {"burst_size", [](Facts f) { return 0.6F * (againstHeart(f, f.window.burstSize) + 5.5F); }},
        {"clean_share", [](Facts f) { return logRatio(f.size, meanSize(f.window.whole), 0.03F, 2.0F) + 0.7F; }},
        {"locked_share",
         [](Facts f) { return 4.0F * logRatio(meanSize(f.window.withoutRadio), f.size, 0.8F, 2.5F) - 0.3F; }},
        {"radio_share",
         [](Facts f) {
             return 4.0F * logRatio(meanSize(f.window.residual), meanSize(f.window.withoutRadio), 0.8F, 2.5F);
         }},
        {"echo_share", [](Facts f) { return 6.0F * logRatio(f.window.sizeWithEcho, f.size, 0.8F, 2.0F); }},
        {"echo_clarity", [](Facts f) { return 2.0F * logRatio(f.echoClarity, 3.0F, 0.7F, 5.0F); }},
        {"unevenness", [](Facts f) { return 2.0F * logRatio(f.window.unevenness, 1.4F, 0.5F, 4.0F); }},
        {"spikiness", [](Facts f) { return 3.0F * logRatio(f.size, 1.3F * f.typical, 0.7F, 3.0F); }},
        {"artefact_lately", [](Facts f) { return std::clamp(1.5F * (logOf(f.typical) - f.memory.size), -3.0F, 3.0F); }},
        {"whole_now", [](Facts f) { return around(f, f.window.whole, -0.7, 0.7); }},
        {"level_before", [](Facts f) { return around(f, f.wholeLevel, -1.5, -0.5); }},
        {"level_now", [](Facts f) { return around(f, f.wholeLevel, -0.5, 0.5); }},
        {"level_after", [](Facts f) { return around(f, f.wholeLevel, 0.5, 1.5); }},
        {"bursts_before", [](Facts f) { return around(f, f.window.bursts, -2.5, -0.5); }},
        {"bursts_now", [](Facts f) { return around(f, f.window.bursts, -0.5, 0.5); }},
        {"bursts_after", [](Facts f) { return around(f, f.window.bursts, 0.5, 2.5); }},
        {"window_missing", [](Facts f) { return 2.0F - static_cast<float>(f.window.samples) / 1000.0F; }},
        {"newness", [](Facts f) { return std::exp(-f.memory.frames / 14.0F); }},
    };
}

const std::vector<ContextFeature>& contextFeatures() {
    static const std::vector<ContextFeature> table = [] {
        std::vector<ContextFeature> all = ofTheHeart();
        std::ranges::move(ofTheRest(), std::back_inserter(all));
        for (std::size_t source = 0; source < Interference::sourceCount; ++source) {
            all.push_back({"radio." + std::to_string(source), [source](Facts f) { return f.radio.at(source); }});
        }
        for (int second = -4; second <= 4; ++second) {
            all.push_back({"artefact_at." + std::to_string(second),
                           [second](Facts f) { return around(f, f.window.clean, second - 0.5, second + 0.5); }});
        }
        return all;
    }();
    return table;
}

} // namespace

void FrameMemory::add(const HeartWindow& heart, float typical) {
    ++frames;
    size += shareOfOne() * (logOf(typical) - size);
    qrsHeight += shareOfOne() * (logOf(heart.height) - qrsHeight);
    bpm += shareOfOne() * (logBpmOf(heart) - bpm);
    lastingBpm += (logBpmOf(heart) - lastingBpm) / std::min(frames, 60.0F);
}

const std::vector<std::string>& contextFeatureNames() {
    static const std::vector<std::string> names = [] {
        std::vector<std::string> all;
        std::ranges::transform(contextFeatures(), std::back_inserter(all), &ContextFeature::name);
        return all;
    }();
    return names;
}

std::vector<float> contextOf(Facts facts) {
    std::vector<float> values(contextFeatures().size());
    std::ranges::transform(contextFeatures(), values.begin(),
                           [&facts](const ContextFeature& feature) { return feature.of(facts); });
    return values;
}

std::vector<float> levelOf(std::span<const float> slope, float kept) {
    std::vector<float> level(slope.size());
    float sum = 0.0F;
    std::ranges::transform(slope, level.begin(), [&](float value) { return sum = kept * sum + value; });
    return level;
}

} // namespace ecgait
