#include "widgets/plots/scene_details.h"

#include "widgets/controls/labels.h"

namespace ecgait {
namespace {

/// `owner` keeps the signal alive.
void addLayerOf(std::vector<Layer>& layers, const std::shared_ptr<const void>& owner, const Signal& signal, Ink ink,
                const QString& name) {
    if (!signal.empty()) {
        layers.push_back({std::make_shared<Trace>(std::shared_ptr<const Signal>(owner, &signal)), ink, "— " + name});
    }
}

} // namespace

LegTraces::LegTraces(const std::shared_ptr<const std::map<Place, LegSensor>>& sensors) {
    constexpr std::array inks{Ink::Ecg, Ink::Reference, Ink::Tracker, Ink::OtherImf, Ink::Warning};
    for (const auto& [place, sensor] : *sensors) {
        Signal magnitude;
        std::ranges::transform(sensor.acceleration, std::back_inserter(magnitude), magnitudeOf);
        if (!magnitude.empty()) {
            magnitudes[place] = std::make_shared<Trace>(std::move(magnitude));
        }
        for (std::size_t site = 0; site < sensor.pressure.size(); ++site) {
            const PressureChannel& channel = sensor.pressure[site];
            addLayerOf(pressure[place], sensors, channel.signal, inks.at(site % inks.size()), toQt(channel.name));
        }
    }
}

LegFindings::LegFindings(std::shared_ptr<const Legs> found) : legs(std::move(found)) {
    addLayerOf(inclinations, legs, legs->trunkInclination, Ink::Muted, Plot::tr("trunk"));
    addLayerOf(inclinations, legs, legs->left.thighInclination, Ink::Imf6, Plot::tr("left"));
    addLayerOf(inclinations, legs, legs->right.thighInclination, Ink::Imf7, Plot::tr("right"));
    addLayerOf(hips, legs, legs->left.hipFlexion, Ink::Imf6, Plot::tr("left"));
    addLayerOf(hips, legs, legs->right.hipFlexion, Ink::Imf7, Plot::tr("right"));
}

void HeartPicture::sample(TimeSpan span) {
    constexpr std::size_t mostPoints = 1500;
    const std::vector<TimeSpan> normal = motion->heart.normalIntervals(span);
    for (std::size_t i = 1; i < normal.size(); i += 1 + normal.size() / mostPoints) {
        if (normal[i - 1].end == normal[i].start) {
            poincare.emplace_back(1000.0 * normal[i - 1].length().count(), 1000.0 * normal[i].length().count());
        }
    }
    const Seconds length = std::max(Seconds(10.0), span.length() / mostPoints);
    for (TimeSpan part{span.start, span.start + length}; part.end <= span.end; part = {part.end, part.end + length}) {
        const std::optional<double> rate = motion->stepRate(part);
        // A count in ten seconds would go in sixes, so it only says whether the gait lasted.
        const double timed = motion->steps.within(part).movingCadence();
        const double cadence = timed > 0.0 ? timed : rate.value_or(0.0);
        if (const std::optional<double> bpm = motion->meanHeartBpm(part); bpm && rate > std::max(50.0, 0.8 * cadence)) {
            byCadence.emplace_back(cadence, *bpm);
        }
    }
}

const SceneDetails& detailsOf(const Scene& scene) {
    static const SceneDetails none;
    return scene.details ? *scene.details : none;
}

} // namespace ecgait
