#include "core/counting/heart/qrs_features.h"

#include "core/signal/dot_product.h"

#include <cmath>
#include <numeric>

namespace ecgait {
namespace {

// In samples from the R peak. Both reach the P and T waves, and the second the neighbouring beats.
constexpr std::array outlineEdges{-90, -76, -64, -54, -46, -38, -31, -25, -20, -16, -13, -10, -7, -5, -3, -1,
                                  2,   4,   6,   8,   11,  14,  17,  21,  26,  32,  39,  47,  55, 65, 77, 91};
constexpr std::array contextEdges{-300, -220, -160, -120, -92, -72, -56, -42, -30, -20,
                                  -10,  10,   20,   30,   42,  56,  72,  88,  100};
static_assert(contextEdges.back() < QrsCandidateFinder::lookAhead);

class FeatureList {
public:
    /// With `names`, it notes those too.
    explicit FeatureList(std::vector<std::string>* names = nullptr) : m_names(names) { values.reserve(128); }

    void add(std::string_view name, float value) {
        values.push_back(value);
        if (m_names != nullptr) { // one that comes again is numbered
            const std::string stem = std::string(name) + '.';
            m_names->push_back(stem + std::to_string(std::ranges::count_if(
                                          *m_names, [&](const std::string& each) { return each.starts_with(stem); })));
        }
    }

    /// As a logarithm, which levels off at a thousandfold either way.
    void addRatio(std::string_view name, float value, float reference) {
        constexpr float least = 0.001F;
        const float ratio = (value + least * reference) / (reference + least * value);
        add(name, std::isnormal(ratio) ? std::log(ratio) : 0.0F);
    }

    QrsFeatures values;

private:
    std::vector<std::string>* m_names;
};

/// The ECG itself, turned so that the peak points up, and finer near it.
void addOutline(FeatureList& list, const QrsBands& bands, std::int64_t peak, float energy) {
    constexpr std::size_t coreReach = 8; // the parts to either side that a wide QRS fills
    const auto ecg = around<outlineEdges.back() - outlineEdges.front()>(bands.smooth(), peak);
    const float top = bands.smooth().nearest(peak);
    std::array<float, outlineEdges.size() - 1> parts{};
    for (std::size_t i = 0; i < parts.size(); ++i) {
        float sum = 0.0F;
        for (int lag = outlineEdges[i]; lag < outlineEdges[i + 1]; ++lag) {
            sum += ecg[static_cast<std::size_t>(lag - outlineEdges.front())] - top;
        }
        parts[i] = sum / static_cast<float>(outlineEdges[i + 1] - outlineEdges[i]);
    }
    const auto core = std::span(parts).subspan(parts.size() / 2 - coreReach, 2 * coreReach + 1);
    const float base = (core.front() + core.back()) / 2.0F;
    const float range = std::ranges::max(core) - std::ranges::min(core);
    const float sign = std::copysign(1.0F, bands.sharp().nearest(peak));
    for (const float part : parts) {
        list.add("outline", range > 0.0F ? sign * (part - base) / (range + 0.5F * std::abs(part - base)) : 0.0F);
    }
    list.addRatio("sharpness", energy, range * range);
}

void addBand(FeatureList& list, const QrsBand& band, std::int64_t peak, float energy, float noise) {
    list.addRatio("beat_level", band.beatLevel, energy);
    list.addRatio("lasting_beat_level", band.lastingBeatLevel, energy);
    list.addRatio("noise_level", band.noiseLevel, energy);
    list.addRatio("near_noise", noise, energy);
    list.addRatio("wide_noise", floorOf(band.energy.between(peak - 400, peak + contextEdges.back()), 16), energy);
    for (std::size_t i = 0; i + 1 < contextEdges.size(); ++i) {
        const std::span<const float> part = band.energy.between(peak + contextEdges[i], peak + contextEdges[i + 1]);
        float highest = 0.0F;
        for (std::size_t j = 1; j < part.size(); j += 3) {
            highest = std::max(highest, part[j]);
        }
        list.addRatio("neighbours", highest, energy);
    }
}

void addLikeness(FeatureList& list, const QrsShape& shape, const RecentBeats& recent) {
    list.add("recent_count", recent.fullness());
    list.add("recent_agreement", recent.agreement());
    const QrsShape& nearest = recent.nearestTo(shape);
    list.add("like_nearest", likenessOf(shape, nearest));
    for (std::size_t band = 0; band < QrsBands::count; ++band) {
        list.add("like_usual", dotProduct(shape.waves[band], recent.usualWave(band)));
        list.addRatio("against_usual", shape.energies[band], recent.usualEnergies()[band]);
        list.addRatio("against_nearest", shape.energies[band], nearest.energies[band]);
    }
}

/// In noise the highest point is seldom the R peak, so the usual beat is slid along. A burst seldom spoils all three
/// bands, and the cleaner ones count for more.
void addBestFit(FeatureList& list, const QrsBands& bands, std::int64_t peak, const RecentBeats& recent,
                const RecentBeats::PerBand& noise) {
    constexpr std::size_t reach = 8;
    constexpr std::size_t length = std::tuple_size_v<QrsShape::Wave>;
    std::array<float, 2 * reach> fits{};
    RecentBeats::PerBand weights{};
    float usualPower = 0.0F;
    for (std::size_t band = 0; band < QrsBands::count; ++band) {
        const float usual = recent.usualEnergies()[band];
        weights[band] = std::isnormal(0.05F * usual) ? 1.0F / (noise[band] + 0.05F * usual) : 0.0F;
        usualPower += weights[band] * usual;
        const auto wave = around<length + 2 * reach>(bands.all()[band].wave, peak);
        const float weight = weights[band] * std::sqrt(usual);
        for (std::size_t lag = 0; lag < fits.size(); ++lag) {
            fits[lag] += weight * dotProduct(recent.usualWave(band), std::span(wave).subspan(lag));
        }
    }
    const auto best = std::ranges::max_element(fits);
    const std::int64_t shift = best - fits.begin() - std::int64_t{reach};
    float power = 0.0F;
    for (std::size_t band = 0; band < QrsBands::count; ++band) {
        const auto wave = around<length>(bands.all()[band].wave, peak + shift);
        const float squares = dotProduct(wave, wave);
        power += weights[band] * squares;
        list.add("band_fit", squares > 0.0F ? dotProduct(wave, recent.usualWave(band)) / std::sqrt(squares) : 0.0F);
    }
    list.add("fit", power * usualPower > 0.0F ? *best / std::sqrt(power * usualPower) : 0.0F);
    list.addRatio("fitted_size", std::max(*best, 0.0F), usualPower);
    list.add("fit_shift", static_cast<float>(std::abs(shift)) / reach);
}

void addFeatures(FeatureList& list, const QrsPeak& peak, const QrsBands& bands, const RecentBeats& recent) {
    const std::int64_t sample = std::llround(peak.sample);
    const QrsShape shape(bands, sample);
    const float energy = std::reduce(shape.energies.begin(), shape.energies.end());
    list.addRatio("height", peak.height, peak.beatLevel);
    list.addRatio("prominence", peak.height, peak.surroundings);
    list.addRatio("noise", peak.noiseLevel, peak.beatLevel);
    addOutline(list, bands, sample, energy);
    RecentBeats::PerBand noise{};
    for (std::size_t band = 0; band < QrsBands::count; ++band) {
        noise[band] = floorOf(bands.all()[band].energy.between(sample - 70, sample + 70), 8);
        list.addRatio("band_share", shape.energies[band], energy);
        addBand(list, bands.all()[band], sample, shape.energies[band], noise[band]);
    }
    if (recent.fullness() > 0.0F) { // these come last, and are 0 without a beat to compare with
        addLikeness(list, shape, recent);
        addBestFit(list, bands, sample, recent, noise);
    }
}

} // namespace

const std::vector<std::string>& qrsFeatureNames() {
    static const std::vector<std::string> all = [] {
        constexpr std::int64_t middle = 500;
        History<float> silence;
        silence.append(std::vector<float>(2 * middle));
        QrsBands bands;
        bands.advance(silence, silence.last(), true);
        RecentBeats recent;
        recent.add({bands, middle});
        std::vector<std::string> names;
        FeatureList list(&names);
        addFeatures(list, {.sample = middle}, bands, recent);
        return names;
    }();
    return all;
}

QrsFeatures featuresOf(const QrsPeak& peak, const QrsBands& bands, const RecentBeats& recent) {
    FeatureList list;
    addFeatures(list, peak, bands, recent);
    list.values.resize(qrsFeatureNames().size());
    return std::move(list.values);
}

} // namespace ecgait
