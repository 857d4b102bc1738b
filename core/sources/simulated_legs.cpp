#include "core/sources/simulated_legs.h"

#include "core/signal/sensor_scales.h"

#include <algorithm>
#include <numbers>

namespace ecgait {
namespace {

constexpr double halfTurn = std::numbers::pi;
constexpr double radiansPerDegree = halfTurn / 180.0;
constexpr std::array simulatedFeet{Place::LeftFoot, Place::RightFoot};

/// In g: forward, up and to the side.
using LegVector = std::array<double, 3>;

/// From 0 at this foot's contact to 1 at its next.
double phaseOfSide(const GaitMoment& gait, std::size_t side) {
    const double strides = gait.strides + 0.5 * static_cast<double>(side);
    return strides - std::floor(strides);
}

double stanceShare(const GaitMoment& gait) {
    return std::lerp(0.7 - 0.02 * std::clamp(gait.kmh, 1.0, 5.0), 0.38, gait.running);
}

/// From 0 to 1 as `value` goes from `from` to `to`, without a kink at either end.
double eased(double value, double from, double to) {
    return 0.5 - 0.5 * std::cos(halfTurn * std::clamp((value - from) / (to - from), 0.0, 1.0));
}

/// A blow that peaks at 1 after 10 ms, and dies away.
double jolt(Seconds since) {
    const double time = since / Seconds(0.01);
    return time * std::exp(1.0 - time);
}

LegVector turnedIn(LegVector vector, std::size_t first, std::size_t second, double radians) {
    const double along = vector.at(first);
    const double across = vector.at(second);
    vector.at(first) = along * std::cos(radians) + across * std::sin(radians);
    vector.at(second) = across * std::cos(radians) - along * std::sin(radians);
    return vector;
}

/// The foot rests flat in mid-stance, rolls off its toes, and is carried one stride forward.
LegVector footAcceleration(const GaitMoment& gait, double phase, Seconds sinceContact, Seconds sinceToeOff) {
    constexpr double liftMetres = 0.1;
    const double stance = stanceShare(gait);
    const double leaves = 0.8 * stance;
    const double flight = halfTurn * std::max(0.0, (phase - leaves) / (1.0 - leaves));
    const double flightsPerSecond = gait.stridesPerSecond / (1.0 - leaves);
    const double forward = gait.kmh / 3.6 / (1.0 - leaves) * flightsPerSecond * 2.0 * halfTurn * std::sin(2.0 * flight);
    const double rise = std::pow(std::sin(flight), 2);
    const double up = liftMetres * std::pow(halfTurn * flightsPerSecond, 2) * rise * (12.0 - 16.0 * rise);
    const double blow = (1.0 + 0.35 * gait.kmh) * jolt(sinceContact);
    const double toesUp = 20.0 * (1.0 - eased(phase, 0.0, 0.15 * stance)) - 60.0 * eased(phase, 0.6 * stance, stance) +
                          80.0 * eased(phase, stance, 1.0);
    const LegVector inTheRoom{gait.moving * (forward / standardGravity - 0.4 * blow + 0.8 * jolt(sinceToeOff)),
                              1.0 + gait.moving * (up / standardGravity + blow),
                              gait.moving * 0.15 * std::sin(2.0 * flight)};
    return turnedIn(inTheRoom, 0, 1, gait.moving * toesUp * radiansPerDegree);
}

/// A pendulum below a hip that bounces with each step. It is furthest forward just before the contact.
LegVector thighAcceleration(const GaitMoment& gait, double phase, Seconds sinceContact) {
    constexpr double metresBelowHip = 0.2;
    const double reach = gait.moving * (12.0 + 1.8 * gait.kmh) * radiansPerDegree;
    const double angle = 2.0 * halfTurn * (phase + 0.05);
    const double radians = reach * (0.3 + std::cos(angle));
    const double perRadian = metresBelowHip * std::pow(2.0 * halfTurn * gait.stridesPerSecond, 2) / standardGravity;
    const double bounce = gait.moving * (0.04 + 0.035 * gait.kmh + 0.45 * gait.running);
    const double up = 1.0 + bounce * (std::cos(4.0 * halfTurn * phase - 0.6) + 3.0 * jolt(sinceContact / 2.0));
    LegVector sensed = turnedIn({0.0, up, 0.3 * bounce * std::sin(angle)}, 0, 1, radians);
    sensed[0] -= perRadian * reach * std::cos(angle);
    sensed[1] += perRadian * std::pow(reach * std::sin(angle), 2);
    return sensed;
}

/// In counts. The heel bears the first part of the stance, and the toe the last.
double pressureUnder(std::size_t site, const GaitMoment& gait, double phase) {
    constexpr double standing = 300.0;
    constexpr double share = 0.65;
    const double part = (phase / stanceShare(gait) - (site == 0 ? 0.0 : 1.0 - share)) / share;
    const double load = part > 0.0 && part < 1.0 ? std::sqrt(std::sin(halfTurn * part)) : 0.0;
    return std::lerp(standing, 700.0 * (1.0 + gait.running) * load, gait.moving);
}

std::vector<SampleBlock> emptyLegBlocks(Seconds start) {
    std::vector<SampleBlock> blocks;
    blocks.reserve(legPlaces.size() + 2 * simulatedFeet.size());
    for (const Place place : legPlaces) {
        blocks.push_back({Stream::Acceleration, Unit::G, start, SimulatedLegs::rate, {}, place});
    }
    for (const Place foot : simulatedFeet) {
        for (std::uint8_t site = 0; site < 2; ++site) {
            blocks.push_back({Stream::Pressure, Unit::Counts, start, SimulatedLegs::rate, {}, foot, site});
        }
    }
    return blocks;
}

} // namespace

void SimulatedLegs::follow(const GaitMoment& gait, Seconds now, Tick& tick) {
    for (std::size_t side = 0; side < m_feet.size(); ++side) {
        Foot& foot = m_feet.at(side);
        const double phase = phaseOfSide(gait, side);
        if (!foot.phase) {
            foot.isDown = phase < stanceShare(gait);
        } else if (phase < *foot.phase) {
            foot.isDown = true;
            tick.contacts.push_back({simulatedFeet.at(side), foot.contact = now});
        } else if (foot.isDown && phase >= stanceShare(gait)) {
            foot.isDown = false;
            tick.toeOffs.push_back({simulatedFeet.at(side), foot.toeOff = now});
        }
        foot.phase = phase;
    }
}

void SimulatedLegs::sample(const GaitMoment& gait, Seconds now, Tick& tick) {
    if (tick.blocks.empty()) {
        tick.blocks = emptyLegBlocks(now);
    }
    const auto record = [&](std::size_t sensor, const LegVector& exact) {
        const auto tilt = static_cast<double>(sensor + 1);
        for (const double axis : turnedIn(turnedIn(exact, 1, 2, 0.9 * tilt), 0, 1, 0.4 - 1.3 * tilt)) {
            tick.blocks.at(sensor).values.push_back(static_cast<float>(axis + 0.008 * m_noise.at(++m_draws)));
        }
    };
    for (std::size_t side = 0; side < m_feet.size(); ++side) {
        const Foot& foot = m_feet.at(side);
        const double phase = phaseOfSide(gait, side);
        record(side, thighAcceleration(gait, phase, now - foot.contact));
        record(2 + side, footAcceleration(gait, phase, now - foot.contact, now - foot.toeOff));
        for (std::size_t site = 0; site < 2; ++site) {
            const double counts = 20.0 + pressureUnder(site, gait, phase) + 2.0 * m_noise.at(++m_draws);
            tick.blocks.at(legPlaces.size() + 2 * side + site).values.push_back(static_cast<float>(std::round(counts)));
        }
    }
}

} // namespace ecgait
