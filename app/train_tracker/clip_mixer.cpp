#include "app/train_tracker/clip_mixer.h"

#include "app/train_tracker/modelled_artefacts.h"
#include "core/signal/error.h"
#include "core/signal/statistics.h"
#include "core/sources/simulated_belt.h"

namespace ecgait::training {
namespace {

constexpr std::size_t clipSeconds = 48;
constexpr double slowestCadence = 60.0;
constexpr double fastestCadence = 192.0;

/// At another speed, a radio's pulses would pass for a gait.
bool hasRadio(const Stretch& stretch) { return stretch.example->device == "h10"; }

double medianOver(const Stretch& stretch, const std::vector<float>& perSecondValues) {
    return median(secondsOf(perSecondValues, 1, stretch.first, stretch.seconds));
}

double qrsHeightOf(const Stretch& stretch) {
    return std::max(medianOver(stretch, stretch.example->parts.qrsHeights), 1e-9);
}

Samples artefactOf(const Stretch& stretch) {
    return secondsOf(stretch.example->parts.artefact, perSecond, stretch.first, stretch.seconds);
}

Clip scaledClipOf(const Stretch& stretch) {
    Clip clip = sliceOf(stretch.example->clip, stretch.first, stretch.seconds);
    const double offset = mean(clip.ecg);
    const double height = std::max(qrsHeightOf(stretch), standardDeviation(clip.ecg) / 10.0);
    for (float& value : clip.ecg) {
        value = static_cast<float>((value - offset) / height);
    }
    return clip;
}

Clip atRest(Samples ecg) {
    const std::size_t seconds = ecg.size() / perSecond;
    return {std::move(ecg), std::vector(seconds, Label::rest())};
}

/// Makes left and right steps alike, which leaves only the stride's even harmonics.
void evenOut(Samples& artefact, double cadence) {
    const auto lag = static_cast<std::size_t>(std::lround(60.0 * perSecond / cadence));
    for (std::size_t i = artefact.size(); i-- > lag;) {
        artefact[i] = 0.6F * (artefact[i] + artefact[i - lag]);
    }
}

} // namespace

Stretch ClipMixer::pick(Kind kind, std::size_t seconds) {
    const Stretch& stretch = m_sources->draw(kind, m_dice);
    seconds = std::min(seconds, stretch.seconds);
    return {stretch.example, stretch.first + m_dice.below(stretch.seconds - seconds + 1), seconds};
}

void ClipMixer::note(const Stretch& stretch) {
    m_folds.set(stretch.example->personFold).set(stretch.example->deviceFold);
    m_hasRadio = m_hasRadio || hasRadio(stretch);
}

/// A speed at which the clip's gait stays on the tracker's grid.
double ClipMixer::speedFor(const Clip& clip, double lowest, double highest) {
    for (const Label& label : clip.labels) {
        if (label.isGait()) {
            lowest = std::max(lowest, slowestCadence / label.cadence());
            highest = std::min(highest, fastestCadence / label.cadence());
        }
    }
    return m_dice.factorBetween(std::min(lowest, 1.0), std::max(highest, 1.0));
}

Clip ClipMixer::recorded(Kind kind) {
    const Stretch stretch = pick(kind, 3 * clipSeconds / 2);
    note(stretch);
    const Clip clip = scaledClipOf(stretch);
    const bool isKept = hasRadio(stretch) || m_dice.chance(0.3);
    return sliceOf(isKept ? clip : spedUp(clip, speedFor(clip, 0.72, kind == Kind::Still ? 1.5 : 1.3)), 0, clipSeconds);
}

ClipMixer::Host ClipMixer::host(const HeartCourse& course) {
    for (int attempt = 0; attempt < 10'000; ++attempt) {
        const Stretch stretch = pick(Kind::Still, 2 * clipSeconds);
        std::vector<double> beats;
        for (const double beat : stretch.example->parts.beats) {
            const double place = beat - static_cast<double>(stretch.first * perSecond);
            if (place > 0.0 && place < static_cast<double>(stretch.seconds * perSecond)) {
                beats.push_back(place);
            }
        }
        const double speed = std::max(course.fromBpm, course.toBpm) * static_cast<double>(stretch.seconds) / 60.0 /
                             static_cast<double>(beats.size() + 1);
        const bool fits = hasRadio(stretch) ? std::abs(speed - 1.0) < 0.25 : speed > 0.8 && speed < 2.4;
        if (!fits || medianOver(stretch, stretch.example->parts.similarities) < 0.85) {
            continue;
        }
        note(stretch);
        Clip clip = scaledClipOf(stretch);
        if (!hasRadio(stretch)) {
            clip = atRest(retimed(clip.ecg, beats, course, clipSeconds, m_dice));
        }
        if (m_dice.chance(0.5)) {
            addBreathing(clip.ecg, m_dice);
        }
        return {sliceOf(clip, 0, clipSeconds), gaitBandSize(artefactOf(stretch)) / qrsHeightOf(stretch)};
    }
    throw Error("the corpus lacks a clear ECG at rest");
}

Clip ClipMixer::artefact(Kind kind) {
    Stretch stretch = pick(kind, 3 * clipSeconds / 2);
    for (int attempt = 0; attempt < 20 && hasRadio(stretch); ++attempt) {
        stretch = pick(kind, 3 * clipSeconds / 2);
    }
    note(stretch);
    Clip clip = scaledClipOf(stretch);
    // Where the heart is drowned, all is artefact.
    if (medianOver(stretch, stretch.example->parts.similarities) > 0.6) {
        clip.ecg = artefactOf(stretch);
    }
    const Label& label = clip.labels[clip.labels.size() / 2];
    if (label.isGait() && label.fastest < 1.1 * label.slowest && m_dice.chance(0.25)) {
        evenOut(clip.ecg, label.cadence());
    }
    return sliceOf(spedUp(clip, label.isGait() ? speedFor(clip, 0.65, 1.5) : speedFor(clip, 0.8, 1.25)), 0,
                   clipSeconds);
}

double ClipMixer::bpmAt(double cadence) {
    if (m_dice.chance(0.15)) {
        return cadence * m_dice.between(0.96, 1.04);
    }
    return cadence < 135.0 ? m_dice.factorBetween(0.72, 1.45) * (44.0 + 0.48 * cadence) : m_dice.between(105.0, 188.0);
}

Clip ClipMixer::gaitOnHost(const Clip& gait) {
    const double cadence = gait.labels[gait.labels.size() / 2].cadence();
    const double bpm = bpmAt(cadence);
    const bool changes = m_dice.chance(0.45);
    const bool starts = !changes || m_dice.chance(0.5);
    const double change = changes ? m_dice.between(2.0, static_cast<double>(gait.labels.size()) - 2.0) : -1.0;
    const double restingBpm = std::min(m_dice.between(60.0, 105.0), bpm);
    HeartCourse course{bpm, bpm * m_dice.between(0.95, 1.08)};
    if (changes) {
        course = starts ? HeartCourse{restingBpm, bpm, change} : HeartCourse{bpm, restingBpm, change + 3.0};
    }
    const Host heart = host(course);
    Clip clip = sliceOf(heart.clip, 0, gait.labels.size());
    // From hardly visible to drowning the heart; a run shakes more than a walk.
    const double least = std::max(0.6 * heart.noise, cadence < 135.0 ? 0.0015 : 0.006);
    const double size = m_dice.chance(0.15)
                            ? m_dice.factorBetween(0.1, 2.0)
                            : m_dice.factorBetween(least, std::max(cadence < 135.0 ? 0.1 : 0.3, 3.0 * least));
    const double gain = size * m_dice.sign() / gaitBandSize(gait.ecg);
    const double ramp = m_dice.factorBetween(0.5, 3.0);
    for (std::size_t i = 0; i < clip.ecg.size(); ++i) {
        const double since = (static_cast<double>(i) / perSecond - change) / ramp;
        const double share = changes ? std::clamp(0.5 + (starts ? since : -since), 0.0, 1.0) : 1.0;
        clip.ecg[i] += static_cast<float>(share * gain * gait.ecg[i]);
        if (i % perSecond == perSecond / 2) {
            clip.labels[i / perSecond] = share > 0.4 ? gait.labels[i / perSecond] : Label::rest();
        }
    }
    return clip;
}

Clip ClipMixer::restOnHost(const Samples& movement, double fastestBpm, double largest) {
    const double bpm = m_dice.between(55.0, fastestBpm);
    const Host heart =
        host({bpm, std::clamp(bpm * m_dice.factorBetween(0.6, 1.25), 50.0, 185.0), m_dice.between(-10.0, 20.0)});
    if (movement.empty()) {
        return heart.clip;
    }
    Clip clip = sliceOf(heart.clip, 0, movement.size() / perSecond);
    add(clip.ecg, movement,
        m_dice.factorBetween(std::min(0.3 * heart.noise, largest / 4.0), largest) / gaitBandSize(movement));
    return clip;
}

/// The demo should count well too.
Clip ClipMixer::simulatorSession() {
    const auto anySpeed = [this] { return m_dice.chance(0.25) ? 0.0 : m_dice.factorBetween(1.0, 13.0); };
    SimulatedBelt belt(anySpeed(), static_cast<std::uint32_t>(1000 + m_dice.below(100'000)));
    const Seconds change(m_dice.between(0.0, clipSeconds));
    const double later = anySpeed();
    Clip clip;
    std::vector<double> steps;
    while (clip.ecg.size() < clipSeconds * perSecond) {
        const SimulatedBelt::Tick tick = belt.next();
        clip.ecg.insert(clip.ecg.end(), tick.ecg.values.begin(), tick.ecg.values.end());
        std::ranges::transform(tick.steps, std::back_inserter(steps), [](Seconds time) { return time.count(); });
        if (tick.ecg.start > change) {
            belt.setSpeed(later);
        }
    }
    for (std::size_t second = 0; second < clipSeconds; ++second) {
        clip.labels.push_back(labelAt(static_cast<double>(second) + 0.5, steps));
    }
    return clip;
}

Clip ClipMixer::anyClip() {
    const auto anyCadence = [this] {
        return m_dice.chance(0.5) ? m_dice.between(slowestCadence, fastestCadence) : m_dice.between(85.0, 130.0);
    };
    const std::vector<std::pair<double, std::function<Clip()>>> recipes{
        {0.17, [&] { return recorded(Kind::Gait); }},
        {0.12, [&] { return recorded(Kind::Changing); }},
        {0.135, [&] { return recorded(Kind::Still); }},
        {0.11, [&] { return recorded(Kind::Moving); }},
        {0.12, [&] { return gaitOnHost(artefact(Kind::Gait)); }},
        {0.14, [&] { return gaitOnHost(modelledGait(anyCadence(), clipSeconds, m_dice)); }},
        {0.07, [&] { return restOnHost({}, m_dice.chance(0.6) ? 180.0 : 110.0, 0.0); }},
        {0.03, [&] { return restOnHost(artefact(Kind::Moving).ecg, 165.0, 0.15); }},
        {0.025, [&] { return restOnHost(modelledSwaying(clipSeconds, m_dice), 140.0, 0.4); }},
        {0.035, [&] { return restOnHost(modelledTremor(clipSeconds, m_dice), 125.0, 0.02); }},
        {0.015, [&] { return restOnHost(shuffled(artefact(Kind::Gait).ecg, clipSeconds, m_dice), 160.0, 0.3); }},
        {0.02, [&] { return simulatorSession(); }}};
    double draw = m_dice.between(0.0, 1.0);
    for (const auto& [share, recipe] : recipes) {
        draw -= share;
        if (draw < 0.0) {
            return recipe();
        }
    }
    return atRest(modelledLostContact(clipSeconds, m_dice));
}

Clip ClipMixer::mix() {
    Clip clip = anyClip();
    Samples& ecg = clip.ecg;
    if (!m_hasRadio && m_dice.chance(0.3)) {
        addAnyRadio(ecg, 1.0, m_dice);
    }
    if (m_dice.chance(0.25)) {
        const double deviation = m_dice.factorBetween(0.002, 0.025);
        addNoise(ecg, deviation, m_dice.between(0.0, 0.99), m_dice);
    }
    if (standardDeviation(ecg) > 0.5 && m_dice.chance(0.4)) {
        saturate(ecg, m_dice.factorBetween(0.01, 0.3));
    }
    if (m_dice.chance(0.4)) {
        const Hertz low(m_dice.factorBetween(0.2, 1.5));
        limitBand(ecg, low, Hertz(m_dice.factorBetween(20.0, 70.0)));
    }
    return clip;
}

} // namespace ecgait::training
