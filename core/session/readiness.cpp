#include "core/session/readiness.h"

#include "core/signal/statistics.h"
#include "core/sources/belts/signal_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <complex>
#include <numbers>

namespace ecgait {
namespace {

using Verdict = ReadinessFinding::Verdict;

constexpr Seconds judgedLength{4.0};
constexpr const char* waitingForEcg = "waiting for the ECG";

/// None until there are enough unbroken samples, and none once they have stopped coming.
std::optional<SampleBlock> latestOf(const Signal& signal, Seconds now) {
    constexpr Seconds longestSilence{3.0};
    if (signal.empty() || signal.back().span().length() < judgedLength || signal.back().end() < now - longestSilence) {
        return std::nullopt;
    }
    return signal.back().slice({signal.back().end() - judgedLength, signal.back().end()});
}

/// From peak to peak. Each half second is taken alone, as neither the mains nor the belt's clock is exact.
double heightAt(const SampleBlock& block, Hertz frequency) {
    const std::size_t length = std::max<std::size_t>(2, samplesIn(Seconds(0.5), block.rate));
    std::vector<float> heights;
    for (std::size_t first = 0; first + length <= block.size(); first += length) {
        const std::span<const float> part = std::span(block.values).subspan(first, length);
        const double offset = mean(part);
        std::complex<double> sum;
        for (std::size_t i = 0; i < length; ++i) {
            sum += (part[i] - offset) *
                   std::polar(1.0, 2.0 * std::numbers::pi * static_cast<double>(i) * (frequency / block.rate));
        }
        heights.push_back(static_cast<float>(4.0 * std::abs(sum) / static_cast<double>(length)));
    }
    return median(heights);
}

bool isOf(const std::optional<SampleBlock>& ecg, EcgQuality quality) { return ecg && judgeEcg(*ecg) == quality; }

ReadinessFinding judgeContact(const SetUp& setUp, const std::optional<SampleBlock>& ecg) {
    constexpr std::string_view subject = "Skin contact";
    if (!setUp.status.problem.empty()) {
        return {subject, Verdict::Trouble, setUp.status.problem};
    }
    if (!ecg) {
        return {subject, Verdict::Unknown, waitingForEcg};
    }
    const TrackedSecond* second = setUp.results.latestSecond();
    if (isOf(ecg, EcgQuality::Flat) || isOf(ecg, EcgQuality::Clipped) ||
        (second != nullptr && second->state == GaitState::Unknown)) {
        return {subject, Verdict::Trouble, "poor or none: moisten the electrodes, and fit the belt on bare skin"};
    }
    return {subject, Verdict::Good, "good"};
}

ReadinessFinding judgeHeart(const SetUp& setUp, const std::optional<SampleBlock>& ecg) {
    constexpr std::string_view subject = "Heart";
    const TrackedSecond* second = setUp.results.latestSecond();
    const bool isFlat = isOf(ecg, EcgQuality::Flat);
    if (!ecg || (second == nullptr && !isFlat)) {
        return {subject, Verdict::Unknown, waitingForEcg};
    }
    if (isFlat || !second->heartBpm) {
        return {subject, Verdict::Trouble, "no clear heartbeat: stand still, and move the belt up or down a little"};
    }
    return {subject, Verdict::Good, fmt::format("clear, {:.0f} beats a minute", *second->heartBpm)};
}

ReadinessFinding judgeHum(const std::optional<SampleBlock>& ecg) {
    constexpr std::string_view subject = "Mains hum";
    constexpr double mostOfTheRange = 0.15;
    if (!ecg) {
        return {subject, Verdict::Unknown, waitingForEcg};
    }
    const auto [low, high] = std::ranges::minmax(ecg->values);
    for (const Hertz mains : {Hertz(50.0), Hertz(60.0)}) {
        // Sampled slowly, the hum would lie among the heart's own frequencies.
        if (ecg->rate.count() > 1.5 * mains.count() && heightAt(*ecg, mains) > mostOfTheRange * (high - low)) {
            return {subject, Verdict::Trouble,
                    fmt::format("strong at {:g} Hz: unplug the charger, and keep the belt away from cables",
                                mains.count())};
        }
    }
    return {subject, Verdict::Good, "little or none"};
}

ReadinessFinding judgeClipping(const std::optional<SampleBlock>& ecg) {
    constexpr std::string_view subject = "Clipping";
    if (isOf(ecg, EcgQuality::Clipped)) {
        return {subject, Verdict::Trouble, "the ECG hits its limits: moisten the electrodes, and tighten the belt"};
    }
    return ecg ? ReadinessFinding{subject, Verdict::Good, "none"}
               : ReadinessFinding{subject, Verdict::Unknown, waitingForEcg};
}

ReadinessFinding judgeAccelerometer(const SetUp& setUp) {
    constexpr std::string_view subject = "Accelerometer";
    if (!setUp.hasAcceleration) {
        return {subject, Verdict::Trouble, "there is none: count the steps by eye, to have a reference"};
    }
    const std::optional<SampleBlock> latest = latestOf(setUp.acceleration, setUp.now);
    if (!latest) {
        return setUp.now < 3.0 * judgedLength
                   ? ReadinessFinding{subject, Verdict::Unknown, "waiting for its samples"}
                   : ReadinessFinding{subject, Verdict::Trouble, "it is silent: restart the belt"};
    }
    if (const double size = mean(latest->values); size < 0.7 || size > 1.7) {
        return {subject, Verdict::Trouble, fmt::format("it reads {:.2g} g, and not 1 g: check its scale", size)};
    }
    return {subject, Verdict::Good, "it reads gravity"};
}

ReadinessFinding judgeBattery(std::optional<int> percent) {
    constexpr std::string_view subject = "Belt's battery";
    constexpr int low = 20;
    if (!percent) {
        return {subject, Verdict::Unknown, "the source does not report it"};
    }
    return *percent < low
               ? ReadinessFinding{subject, Verdict::Trouble, fmt::format("{} %: replace or charge it", *percent)}
               : ReadinessFinding{subject, Verdict::Good, fmt::format("{} %", *percent)};
}

ReadinessFinding judgeDisk(std::optional<std::uintmax_t> freeBytes) {
    constexpr std::string_view subject = "Disk space";
    constexpr double leastMegabytes = 200.0; // several hours of any belt
    if (!freeBytes) {
        return {subject, Verdict::Trouble, "the folder cannot be reached: choose another"};
    }
    const double megabytes = static_cast<double>(*freeBytes) / 1e6;
    return megabytes < leastMegabytes
               ? ReadinessFinding{subject, Verdict::Trouble,
                                  fmt::format("only {:.0f} MB are free: make room, or choose another folder",
                                              megabytes)}
               : ReadinessFinding{subject, Verdict::Good, fmt::format("{:.1f} GB free", megabytes / 1e3)};
}

} // namespace

std::vector<ReadinessFinding> checkReadiness(const SetUp& setUp) {
    const std::optional<SampleBlock> ecg = latestOf(setUp.ecg, setUp.now);
    return {judgeContact(setUp, ecg),  judgeHeart(setUp, ecg),    judgeHum(ecg),
            judgeClipping(ecg),        judgeAccelerometer(setUp), judgeBattery(setUp.status.batteryPercent),
            judgeDisk(setUp.freeBytes)};
}

} // namespace ecgait
