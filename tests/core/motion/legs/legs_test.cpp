#include "core/motion/legs/step_reference.h"
#include "core/motion/motion.h"
#include "tests/support/analyses.h"
#include "tests/support/postures.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

Motion motionWithLegs(const Recording& recording) { return *analysisOf(recording).motion(); }

Recording withoutPressure(Recording recording) {
    for (auto& entry : recording.legs) {
        entry.second.pressure.clear();
    }
    return recording;
}

/// The largest distance from a true time in `span` to the nearest that was found.
double worstError(const std::vector<Seconds>& truth, const Footfalls& foot, Seconds Footfall::*event, TimeSpan span) {
    Seconds worst{};
    for (const Seconds time : truth) {
        Seconds nearest = 1s;
        for (const Footfall& step : foot.steps) {
            nearest = std::min(nearest, abs(step.*event - time));
        }
        worst = span.contains(time) ? std::max(worst, nearest) : worst;
    }
    return worst.count();
}

Footfalls leftFootfalls(const LegSensor& sensor) {
    std::vector<std::string> warnings;
    return footfallsOf(sensor, Place::LeftFoot, warnings);
}

/// `tilt` in radians and `lift` in g, over time.
LegSensor fidgeting(const std::function<double(double)>& tilt, const std::function<double(double)>& lift) {
    SampleBlock block{Stream::Acceleration, Unit::G, 0s, Hertz(100.0), {}};
    while (block.end() < 30s) {
        const double time = block.end().count();
        const double length = 1.0 + lift(time) + 0.01 * noiseAt(time);
        for (const double axis : {length * std::sin(tilt(time)), 0.0, length * std::cos(tilt(time))}) {
            block.values.push_back(static_cast<float>(axis));
        }
    }
    return {{block}};
}

Footfalls regularFoot(double first, double swing) {
    Footfalls foot{{}, {{0s, 20s}}};
    for (int i = 0; i < 10; ++i) {
        foot.steps.push_back({Seconds(first + i - swing), Seconds(first + i)});
    }
    return foot;
}

} // namespace

TEST_CASE("legs: contacts and toe-offs are found from a slow walk to a run, by acceleration and by pressure") {
    const double kmh = GENERATE(1.8, 3.6, 4.8, 9.0, 14.0);
    const bool byPressure = GENERATE(false, true);
    INFO(kmh << " km/h, by pressure " << byPressure);
    const LegSimulation walk = simulateLegs({{kmh, 20s}});
    const Legs legs = motionWithLegs(byPressure ? walk.recording : withoutPressure(walk.recording)).legs;
    const Footfalls& left = legs.left.foot.value();
    CHECK(left.source == (byPressure ? Footfalls::Source::Pressure : Footfalls::Source::Acceleration));
    CHECK(left.steps.size() <= walk.leftContacts.size());
    CHECK(worstError(walk.leftContacts, left, &Footfall::contact, {2s, 18s}) < 0.025);
    CHECK(worstError(walk.leftToeOffs, left, &Footfall::toeOff, {2s, 18s}) < (byPressure ? 0.025 : 0.05));
    const PhaseFigure doubleSupport = legs.phasesWithin({0s, 20s}).figures[4];
    CHECK((doubleSupport.left.mean.value() > 0.1) == (kmh < 6.0));
}

TEST_CASE("legs: a foot at rest, tapping, pedalling or swaying makes no contacts") {
    const auto level = [](double) { return 0.0; };
    CHECK(leftFootfalls(fidgeting(level, level)).steps.empty());
    CHECK(leftFootfalls(fidgeting(level, level)).covers({1s, 29s}));
    const auto tapping = [](double time) { return 0.3 * std::max(0.0, sine(1.0, time)); };
    const auto tap = [](double time) { return std::abs(std::fmod(time, 1.0) - 0.5) < 0.008 ? 1.5 : 0.0; };
    CHECK(leftFootfalls(fidgeting(tapping, tap)).steps.empty());
    const auto pedal = [](double time) { return 0.7 * sine(1.2, time + 0.25 / 1.2); };
    CHECK(leftFootfalls(fidgeting([](double time) { return 0.7 * sine(1.2, time); }, pedal)).steps.empty());
    CHECK(leftFootfalls(fidgeting(level, [](double) { return -1.0; })).watched.empty());

    const double depth = GENERATE(0.0, 20.0, 280.0);
    const auto load = [depth](double time) { return 300.0 + depth * sine(0.3, time) + 2.0 * noiseAt(time); };
    CHECK(leftFootfalls({{}, {{"sole", {sampled(Hertz(100.0), {0s, 30s}, load)}}}}).steps.empty());
}

TEST_CASE("legs: nothing is made up across a gap or a pause") {
    const LegSimulation walk = simulateLegs({{4.5, 30s}, {0.0, 15s}, {4.5, 15s}});
    Recording recording = GENERATE(false, true) ? walk.recording : withoutPressure(walk.recording);
    const TimeSpan gap{10.3s, GENERATE(10.5s, 15.0s)};
    LegSensor& sensor = recording.legs.at(Place::LeftFoot);
    sensor.acceleration = withGap(sensor.acceleration, gap);
    for (PressureChannel& channel : sensor.pressure) {
        channel.signal = withGap(channel.signal, gap);
    }
    const Legs legs = motionWithLegs(recording).legs;
    CHECK(legs.left.foot->within(gap).empty());
    CHECK(legs.left.foot->within({40s, 45s}).empty());
    for (const Stride& stride : legs.left.strides) {
        CHECK((stride.span.end <= gap.start || stride.span.start >= gap.end));
        CHECK(stride.span.length() < 2.5s);
    }
    for (const Stride& stride : legs.right.strides) {
        CHECK((stride.span.end <= gap.start || stride.span.start >= gap.end || !stride.doubleSupport));
    }
    const StepCount count = countByFeet(recording);
    const TimeSpan unknown = count.unknownIn({5s, 25s}).at(0);
    CHECK((unknown.start <= gap.start && gap.end <= unknown.end + 1ms && unknown.length() < gap.length() + 2s));
    CHECK(count.within({17s, 29s}).times.size() == StepCount{walk.steps, {}}.within({17s, 29s}).times.size());
}

TEST_CASE("legs: the phases of a limp have known values") {
    const Footfalls left = regularFoot(1.0, 0.4);
    const Footfalls right = regularFoot(1.45, 0.3);
    const Phases phases = phasesOf(stridesOf(left, right), stridesOf(right, left));
    CHECK(phases.leftStrides == 9);
    const std::array<std::array<double, 3>, 6> expected{{{1.0, 1.0, 0.0},
                                                         {0.55, 0.45, 20.0},
                                                         {0.6, 0.7, -15.385},
                                                         {0.4, 0.3, 28.571},
                                                         {0.3, 0.3, 0.0},
                                                         {60, 70, -15.385}}};
    for (std::size_t i = 0; i < expected.size(); ++i) {
        CHECK(phases.figures.at(i).left.mean.value() == near(expected.at(i)[0], 1e-6));
        CHECK(phases.figures.at(i).right.mean.value() == near(expected.at(i)[1], 1e-6));
        CHECK(phases.figures.at(i).symmetryPercent.value() == near(expected.at(i)[2], 1e-3));
    }
    const Footfalls uneven{{{0.6s, 1.0s}, {1.5s, 1.9s}, {2.5s, 2.9s}, {3.6s, 4.0s}}, {{0s, 5s}}};
    const Phases alone = phasesOf(stridesOf(uneven, std::nullopt), {});
    CHECK(alone.figures[0].left.cvPercent.value() == near(10.0, 1e-6));
    CHECK_FALSE((alone.figures[4].left.mean || alone.figures[0].symmetryPercent));
}

TEST_CASE("legs: what cannot give contacts says why") {
    Recording recording = simulateLegs({{4.5, 15s}}).recording;
    LegSensor& left = recording.legs.at(Place::LeftFoot);
    left.pressure.pop_back();
    CHECK(leftFootfalls(left).source == Footfalls::Source::Acceleration);
    left.acceleration.clear();
    CHECK_THAT(motionWithLegs(recording).legs.warnings.at(0), Contains("one end of the sole"));
    left = {{accelerometer(Hertz(13.0), {0s, 15s}, [](double) { return 1.0; })}};
    CHECK_THAT(motionWithLegs(recording).legs.warnings.at(0), Contains("the left foot has 13 Hz"));
    CHECK(countByFeet(recording).counted.empty());
    recording.legs.erase(Place::LeftFoot);
    CHECK_THROWS_WITH(ReferenceChoice::of("feet").appliedTo(analysisOf(recording)), Contains("a sensor on each foot"));
}

TEST_CASE("legs: the thighs give angles and settle the posture, however the sensors are turned") {
    using enum Activity;
    Recording recording = actOut({Walking, Standing, Sitting, Lying, Running}, GENERATE(0.0, 2.0));
    addThigh(recording, GENERATE(0.7, 3.0));
    const auto lazy = std::make_shared<ActivityModel>(
        ActivityModel::parsed("ecgait activity model 1\nfeatures posture\nplain 0<=0 lying walking\nend\n"));
    const Motion motion = *analysisOf(recording).with(MotionSettings{.model = lazy}).motion();
    CHECK(joinedWithin(motion.activity, {60s, 240s}) ==
          std::vector<ActivitySpan>{{{60s, 120s}, Standing}, {{120s, 180s}, Sitting}, {{180s, 240s}, Lying}});
    // The trunk leans back by 17 degrees in sitting, and by 89 in lying.
    const Leg& leg = motion.legs.left;
    for (const auto& [time, thigh, hip] : {std::tuple(90s, 0.0, 0.0), {150s, 86.0, 69.3}, {210s, 86.0, -3.4}}) {
        CHECK(angleAt(leg.thighInclination, time).value() == near(thigh, 2.0));
        CHECK(angleAt(leg.hipFlexion, time).value() == near(hip, 2.0));
    }

    // A live view, which has lost sight of the walk.
    const Recording seated = recording.part({125s, 175s});
    CHECK_THAT(analyseLegs(seated.acceleration, {}, seated.legs).warnings.at(0), Contains("without a walk"));
    const Legs later = analyseLegs(seated.acceleration, {}, seated.legs, motion.legs.calibration.mountings);
    CHECK(angleAt(later.left.hipFlexion, 20s).value() == near(69.3, 2.0));

    recording.acceleration.clear();
    const Motion alone = motionWithLegs(recording);
    CHECK(totalsOf(alone.activity).values == std::array<Seconds, 5>{0s, 120s, 60s, 60s, 60s});
    CHECK_THAT(alone.warnings.at(0), Contains("lying counts as sitting"));
    CHECK(alone.legs.left.hipFlexion.empty());
}

TEST_CASE("legs: lying on the side has no hip angle, and a sensor that was moved is reported") {
    const Mounting mounting{{0.0, 0.0, 1.0}, Vector3{0.0, 1.0, 0.0}};
    const Tilt onItsSide(fidgeting([](double) { return 1.4; }, [](double) { return 0.0; }).acceleration, mounting);
    CHECK(angleAt(onItsSide.inclination(), 10s).value() == near(80.2, 0.5));
    CHECK(onItsSide.flexionFrom(onItsSide).empty());

    Recording recording = actOut({Activity::Walking, Activity::Walking});
    Recording other = recording;
    addThigh(recording, 0.0);
    addThigh(other, 1.5);
    Signal& thigh = recording.legs.at(Place::LeftThigh).acceleration;
    thigh = {thigh[0].slice(TimeSpan{0s, 58s}),
             other.legs.at(Place::LeftThigh).acceleration[0].slice(TimeSpan{62s, 120s})};
    const Legs legs = motionWithLegs(recording).legs;
    CHECK_THAT(legs.warnings.at(0), Contains("left thigh seems to have been moved"));
    CHECK_FALSE(angleAt(legs.left.thighInclination, 60s));
}

} // namespace ecgait::test
