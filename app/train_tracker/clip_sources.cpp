#include "app/train_tracker/clip_sources.h"

#include "core/signal/error.h"

#include <map>

namespace ecgait::training {
namespace {

constexpr std::size_t shortestStretch = 40;

std::optional<ClipSources::Kind> kindAt(const Example& example, std::size_t second) {
    const Label& label = example.clip.labels[second];
    if (!label.isRest()) {
        return label.isGait() ? std::optional(ClipSources::Kind::Gait) : std::nullopt;
    }
    const bool isMoving = std::ranges::any_of(example.trials, [&](const Trial& trial) {
        return trial.span.contains(Seconds(static_cast<double>(second) + 0.5)) && trial.kind != "still" &&
               trial.kind != "holter";
    });
    return isMoving ? ClipSources::Kind::Moving : ClipSources::Kind::Still;
}

} // namespace

ClipSources::ClipSources(const std::vector<Example>& corpus) {
    for (const Example& example : corpus) {
        collect(example);
    }
    for (Pool& pool : m_pools) {
        if (pool.stretches.empty()) {
            throw Error("the corpus needs gait, stillness, movement without steps, and starts or stops");
        }
        std::map<std::string, std::map<std::string, double>> secondsByPerson;
        for (const Stretch& stretch : pool.stretches) {
            secondsByPerson[stretch.example->device][stretch.example->person] += static_cast<double>(stretch.seconds);
        }
        double total = 0.0;
        for (const Stretch& stretch : pool.stretches) {
            auto& people = secondsByPerson[stretch.example->device];
            // A person with few minutes would be learnt by heart.
            const double seconds = std::max(people[stretch.example->person], 600.0);
            total += static_cast<double>(stretch.seconds) / seconds * std::pow(seconds / 600.0, 0.4) /
                     std::sqrt(static_cast<double>(people.size()));
            pool.cumulativeWeights.push_back(total);
        }
    }
}

void ClipSources::collect(const Example& example) {
    const auto poolOf = [this](Kind kind) -> auto& { return m_pools.at(static_cast<std::size_t>(kind)).stretches; };
    const std::vector<Label>& labels = example.clip.labels;
    for (std::size_t first = 0, last = 0; first < labels.size(); first = last) {
        const std::optional<Kind> kind = kindAt(example, first);
        while (last < labels.size() && kindAt(example, last) == kind) {
            ++last;
        }
        if (kind && last - first >= shortestStretch) {
            poolOf(*kind).push_back({&example, first, last - first});
        }
    }
    constexpr std::size_t span = 70;
    for (std::size_t first = 0; first + span <= labels.size(); first += 20) {
        const auto part = std::span(labels).subspan(first, span);
        if (std::ranges::count_if(part, &Label::isGait) >= 5 && std::ranges::count_if(part, &Label::isRest) >= 5) {
            poolOf(Kind::Changing).push_back({&example, first, span});
        }
    }
}

const Stretch& ClipSources::draw(Kind kind, Dice& dice) const {
    const Pool& pool = m_pools.at(static_cast<std::size_t>(kind));
    const auto drawn =
        std::ranges::lower_bound(pool.cumulativeWeights, dice.between(0.0, pool.cumulativeWeights.back()));
    return pool.stretches.at(static_cast<std::size_t>(drawn - pool.cumulativeWeights.begin()));
}

} // namespace ecgait::training
