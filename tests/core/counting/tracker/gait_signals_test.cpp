#include "core/counting/tracker/frame_window.h"
#include "core/signal/statistics.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

constexpr std::int64_t perSecond = 200;

double bump(double time, double width) { return std::exp(-0.5 * (time / width) * (time / width)); }

/// A heart that slows down from 100 to 70 beats a minute, with an uneven rhythm, and swells with each breath.
struct Heart {
    std::vector<double> beats{0.4};
    std::size_t ectopicEvery = 0;

    explicit Heart(double seconds) {
        while (beats.back() < seconds) {
            beats.push_back(beats.back() + 0.6 + 0.25 * beats.back() / seconds + 0.04 * sine(0.23, beats.back()));
        }
    }

    [[nodiscard]] double at(double time) const {
        double sum = 0.0;
        for (auto beat = std::ranges::lower_bound(beats, time - 1.0); beat != beats.end() && *beat < time + 1.0;
             ++beat) {
            const double since = time - *beat;
            const bool isEctopic =
                ectopicEvery > 0 && static_cast<std::size_t>(beat - beats.begin()) % ectopicEvery == 1;
            sum += isEctopic ? -1.3 * bump(since, 0.03) + 0.5 * bump(since - 0.24, 0.05)
                             : (1.0 + 0.2 * sine(0.3, *beat)) * (bump(since, 0.01) + 0.35 * bump(since - 0.24, 0.04));
        }
        return sum;
    }
};

GaitSignals signalsOf(const std::function<double(double)>& ecg, Seconds length) {
    const SampleBlock block =
        sampled(beatRate, {0s, length}, [&](double time) { return ecg(time) + 0.002 * noiseAt(time); });
    GaitSignals signals;
    for (std::size_t first = 0; first + perSecond <= block.values.size(); first += perSecond) {
        signals.push(std::span(block.values).subspan(first, perSecond));
    }
    signals.finish();
    return signals;
}

std::span<const float> lastSeconds(const History<float>& signal) {
    return signal.between(50 * perSecond, 59 * perSecond);
}

BeltPulses pulsesIn(const GaitSignals& signals) {
    BeltPulses pulses;
    pulses.learn(signals, signals.residual().last());
    return pulses;
}

/// The size of the last seconds without the belt's pulses, over their size with them.
double shareLeftOf(const std::function<double(double)>& artefact) {
    const Heart heart(60.0);
    const GaitSignals signals = signalsOf([&](double time) { return heart.at(time) + artefact(time); }, 60s);
    const FrameWindow window(signals, pulsesIn(signals), 49 * perSecond, 54 * perSecond, 59 * perSecond);
    return standardDeviation(window.withoutRadio) / standardDeviation(window.residual);
}

} // namespace

TEST_CASE("little is left of a heart whose beats change with breathing and rate, or come in two kinds") {
    Heart heart(60.0);
    heart.ectopicEvery = GENERATE(0, 2, 5);
    const GaitSignals signals = signalsOf([&](double time) { return heart.at(time); }, 60s);
    CHECK(standardDeviation(lastSeconds(signals.residual())) < 0.03 * standardDeviation(lastSeconds(signals.whole())));
}

TEST_CASE("a gait is left when the heart is taken out") {
    const Heart heart(60.0);
    const auto gait = [](double time) { return 0.05 * sine(1.85, time) + 0.02 * sine(3.7, time); };
    const GaitSignals signals = signalsOf([&](double time) { return heart.at(time) + gait(time); }, 60s);
    CHECK(correlation(lastSeconds(signals.residual()), lastSeconds(signalsOf(gait, 60s).whole())) > 0.8);
}

TEST_CASE("pulses that keep a radio's time are taken out, and steps at nearly the same rate are not") {
    const auto dipsAt = [](double phase) { return -0.06 * bump(phase - std::floor(phase) - 0.5, 0.04); };
    constexpr double packets = 130.0 / 73.0;
    CHECK(shareLeftOf([&](double time) { return dipsAt(packets * time); }) < 0.5);
    CHECK(shareLeftOf([&](double time) { return dipsAt(packets * time + 0.5 * sine(0.05, time)); }) > 0.85);
}

TEST_CASE("a pulse that follows each beat by some seconds is found, and none is invented") {
    const Heart heart(60.0);
    const double delay = GENERATE(3.5, 5.7);
    const auto echo = [&](double time) {
        const auto beat = std::ranges::lower_bound(heart.beats, time - delay - 0.1);
        return beat == heart.beats.end() ? 0.0 : 0.03 * bump(time - delay - *beat, 0.012);
    };
    const std::optional<std::int64_t> found =
        pulsesIn(signalsOf([&](double time) { return heart.at(time) + echo(time); }, 60s)).echo.delay();
    REQUIRE(found);
    CHECK(static_cast<double>(*found) / perSecond == near(delay, 0.05));
    CHECK(!pulsesIn(signalsOf([&](double time) { return heart.at(time); }, 60s)).echo.delay());
}

} // namespace ecgait::test
