#include "app/train_tracker/lessons.h"

#include "app/train_tracker/alterations.h"
#include "core/signal/error.h"
#include "core/signal/statistics.h"

namespace ecgait::training {
namespace {

constexpr std::size_t lessonCount = 1800;
constexpr std::size_t lessonSeconds = 50;
constexpr double slowestCadence = 60.0;
constexpr double fastestCadence = 192.0;
constexpr std::size_t perSecond = 200;

/// Makes left and right steps alike, which leaves only the stride's even harmonics.
void evenOut(std::vector<float>& artefact, Seconds step) {
    const std::size_t lag = samplesIn(step, beatRate);
    for (std::size_t i = artefact.size(); i-- > lag;) {
        artefact[i] = 0.6F * (artefact[i] + artefact[i - lag]);
    }
}

bool isGait(const Label& label) { return !label.mayRest; }

class Teacher {
public:
    Teacher(const std::vector<Example>& corpus, std::size_t number)
        : m_corpus(&corpus), m_fold(number % foldCount), m_dice(number) {}

    Lesson teach() {
        Clip clip = anyClip();
        disturb(clip.ecg);
        GaitSignals signals;
        signals.push(clip.ecg);
        signals.finish();
        StrideFeatures features;
        Lesson lesson{m_fold, {}, clip.labels};
        lesson.frames.reserve(clip.labels.size());
        for (std::size_t second = 0; second < clip.labels.size(); ++second) {
            const Seconds middle(static_cast<double>(second) + 0.5);
            lesson.frames.push_back(features.frameAt(signals, std::llround(middle * gaitRate)));
        }
        return lesson;
    }

private:
    using Wish = std::function<bool(const Clip&)>;

    static bool walks(const Clip& clip) { return std::ranges::all_of(clip.labels, isGait); }
    static bool rests(const Clip& clip) { return std::ranges::all_of(clip.labels, &Label::isRest); }

    Clip pick(std::string_view source, std::size_t seconds, const Wish& wish) {
        for (int attempt = 0; attempt < 1'000'000; ++attempt) {
            const Example& example = (*m_corpus)[m_dice.below(m_corpus->size())];
            if (example.fold == m_fold && example.source == source) {
                const std::size_t length = example.clip.labels.size();
                if (Clip clip = example.clip.slice(m_dice.below(length - std::min(length, seconds) + 1), seconds);
                    wish(clip)) {
                    return clip;
                }
            }
        }
        throw Error("the corpus lacks gait or rest from the source " + std::string(source));
    }

    /// A speed at which the clip's gait stays on the tracker's grid.
    double speedFor(const Clip& clip, double highest) {
        double lowest = 0.62;
        for (const Label& label : clip.labels) {
            if (isGait(label)) {
                lowest = std::max(lowest, slowestCadence / label.cadence());
                highest = std::min(highest, fastestCadence / label.cadence());
            }
        }
        return m_dice.factorBetween(std::min(lowest, 1.0), std::max(highest, 1.0));
    }

    Clip recorded(std::string_view source, const Wish& wish) {
        const Clip clip = pick(source, lessonSeconds, wish);
        return m_dice.chance(0.35) ? clip : hurried(clip, speedFor(clip, rests(clip) ? 1.8 : 1.45));
    }

    /// With a QRS height of 1.
    Clip restingHeart(double bpm) {
        const Clip host = pick(m_dice.chance(0.7) ? "strap" : "holter", 2 * lessonSeconds, rests);
        const Separated parts = separate(host.ecg);
        Clip clip = hurried(host, std::clamp(bpm / parts.heartBpm, 0.7, 2.1)).slice(0, lessonSeconds);
        std::ranges::transform(clip.ecg, clip.ecg.begin(),
                               [&](float value) { return static_cast<float>(value / parts.qrsHeight); });
        return clip;
    }

    /// For a QRS height of 1. A shirt's ECG in gait is nothing but artefact.
    Clip artefact() {
        const double kind = m_dice.between(0.0, 1.0);
        const bool isShirt = kind < 0.3;
        Clip clip = pick(isShirt ? "shirt" : (kind < 0.7 ? "gel" : "strap"), lessonSeconds, walks);
        double gain = m_dice.factorBetween(0.015, 0.25) / standardDeviation(clip.ecg);
        if (!isShirt) {
            Separated parts = separate(clip.ecg);
            clip.ecg = std::move(parts.artefact);
            gain = m_dice.factorBetween(0.6, 4.0) / parts.qrsHeight;
        }
        const Label& label = clip.labels[clip.labels.size() / 2];
        if (label.fastest < 1.1 * label.slowest && label.cadence() < 135.0 && m_dice.chance(0.4)) {
            evenOut(clip.ecg, Seconds(60.0 / label.cadence()));
        }
        const double offset = mean(clip.ecg);
        gain *= m_dice.chance(0.5) ? 1.0 : -1.0;
        std::ranges::transform(clip.ecg, clip.ecg.begin(),
                               [&](float value) { return static_cast<float>(gain * (value - offset)); });
        return hurried(clip, speedFor(clip, 1.7));
    }

    Clip mixedGait() {
        const Clip gait = artefact();
        const double cadence = gait.labels[gait.labels.size() / 2].cadence();
        const double usualBpm =
            cadence < 135.0 ? m_dice.factorBetween(0.75, 1.35) * (42.0 + 0.52 * cadence) : m_dice.between(110.0, 185.0);
        Clip clip = restingHeart(m_dice.chance(0.3) ? cadence * m_dice.between(0.98, 1.02) : usualBpm)
                        .slice(0, gait.labels.size());
        const std::size_t change = m_dice.chance(0.4) ? m_dice.below(clip.labels.size()) : 0;
        const bool starts = change == 0 || m_dice.chance(0.5);
        for (std::size_t i = 0; i < clip.ecg.size(); ++i) {
            const double since = static_cast<double>(i) / perSecond - static_cast<double>(change);
            const double share = std::clamp(0.5 + (starts ? since : -since), 0.0, 1.0);
            clip.ecg[i] += static_cast<float>(share) * gait.ecg[i];
            clip.labels[i / perSecond] = share > 0.5 ? gait.labels[i / perSecond] : Label::rest();
        }
        return clip;
    }

    /// An artefact in shuffled scraps: as large as a gait's, and without a rhythm.
    Clip fidgeting() {
        const Clip gait = artefact();
        Clip clip = restingHeart(m_dice.between(55.0, 150.0));
        for (std::size_t first = 0; first < clip.ecg.size();) {
            const std::size_t length = 40 + m_dice.below(100);
            const std::size_t from = m_dice.below(gait.ecg.size() - length);
            const auto gain = static_cast<float>(m_dice.normal());
            for (std::size_t i = 0; i < length && first + i < clip.ecg.size(); ++i) {
                clip.ecg[first + i] +=
                    gain * std::min(1.0F, static_cast<float>(std::min(i, length - i)) / 20.0F) * gait.ecg[from + i];
            }
            first += length - 20;
        }
        return clip;
    }

    Clip noContact() {
        Clip clip{std::vector<float>(lessonSeconds * perSecond), std::vector(lessonSeconds, Label::rest())};
        addNoise(clip.ecg, 1.0, 1.0 - m_dice.factorBetween(0.005, 1.0), m_dice);
        return clip;
    }

    Clip anyClip() {
        const Wish any = [](const Clip&) { return true; };
        const std::vector<std::pair<double, std::function<Clip()>>> recipes{
            {0.24, [&] { return recorded("shirt", any); }},
            {0.12, [&] { return recorded("gel", walks); }},
            {0.14, [&] { return recorded("strap", walks); }},
            {0.14, [&] { return recorded("strap", rests); }},
            {0.09, [&] { return recorded("holter", rests); }},
            {0.23, [&] { return mixedGait(); }},
            {0.03, [&] { return fidgeting(); }}};
        double draw = m_dice.between(0.0, 1.0);
        for (const auto& [share, recipe] : recipes) {
            draw -= share;
            if (draw < 0.0) {
                return recipe();
            }
        }
        return noContact();
    }

    void disturb(std::vector<float>& ecg) {
        if (m_dice.chance(0.3)) {
            addNoise(ecg, m_dice.factorBetween(0.01, 0.15) * standardDeviation(ecg), m_dice.between(0.0, 0.99), m_dice);
        }
        if (m_dice.chance(0.4)) {
            limitBand(ecg, Hertz(m_dice.factorBetween(0.2, 1.2)), Hertz(m_dice.factorBetween(25.0, 70.0)));
        }
    }

    const std::vector<Example>* m_corpus;
    std::size_t m_fold;
    Dice m_dice;
};

} // namespace

std::vector<Lesson> makeLessons(const std::vector<Example>& corpus, WorkerPool& pool) {
    std::vector<Lesson> lessons(lessonCount);
    pool.forEach(lessons.size(), [&](std::size_t number) { lessons[number] = Teacher(corpus, number).teach(); });
    return lessons;
}

} // namespace ecgait::training
