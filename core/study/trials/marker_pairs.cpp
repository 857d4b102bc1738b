#include "core/study/trials/marker_pairs.h"

#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace ecgait {
namespace {

constexpr std::array<std::string_view, 4> startWords{"start", "starts", "begin", "onset"};
constexpr std::array<std::string_view, 5> endWords{"end", "ends", "stop", "finish", "offset"};

/// The text without the first of its words that is one of these; nothing if none is.
std::optional<std::string> withoutWord(const std::string& text, std::span<const std::string_view> words) {
    constexpr std::string_view between = " _-:.,/";
    for (std::string_view rest = text; !rest.empty();) {
        const std::size_t at = text.size() - rest.size();
        if (std::ranges::count(words, lowered(cutAt(rest, between))) > 0) {
            std::string name = text.substr(0, at) + std::string(rest);
            name.erase(name.find_last_not_of(between) + 1);
            return name.erase(0, name.find_first_not_of(between));
        }
    }
    return std::nullopt;
}

std::string nameOf(const Marker& start) { return withoutWord(start.text, startWords).value_or(start.text); }

bool startsSomething(const Marker& marker) { return withoutWord(marker.text, startWords).has_value(); }

/// Takes it out of those that are open.
std::optional<Marker> startOf(const Marker& end, std::vector<Marker>& open) {
    const std::string name = lowered(withoutWord(end.text, endWords).value_or(""));
    auto start = std::find_if(open.rbegin(), open.rend(),
                              [&](const Marker& each) { return !name.empty() && lowered(nameOf(each)) == name; });
    start = start != open.rend() ? start : std::find_if(open.rbegin(), open.rend(), startsSomething);
    start = start != open.rend() ? start : open.rbegin();
    if (start == open.rend()) {
        return std::nullopt;
    }
    Marker found = *start;
    open.erase(std::prev(start.base()));
    return found;
}

} // namespace

bool endsSomething(const Marker& marker) {
    return marker.duration == Seconds{} && withoutWord(marker.text, endWords).has_value();
}

std::vector<Trial> trialsBetween(std::span<const Marker> markers, TimeSpan whole, std::vector<std::string>& notes) {
    const bool hasEnds = std::ranges::any_of(markers, endsSomething);
    std::vector<Trial> trials;
    std::vector<Marker> open;
    std::vector<Marker> unpaired;
    for (const Marker& marker : markers) {
        if (marksBadData(marker)) {
            continue;
        }
        if (marker.duration > Seconds{}) {
            trials.push_back({{marker.time, marker.time + marker.duration}, marker.text});
        } else if (hasEnds ? !endsSomething(marker) : open.empty()) {
            open.push_back(marker);
        } else if (const std::optional<Marker> start = startOf(marker, open)) {
            trials.push_back({{start->time, marker.time}, nameOf(*start)});
        } else {
            unpaired.push_back(marker);
        }
    }
    std::ranges::copy_if(open, std::back_inserter(unpaired),
                         [hasEnds](const Marker& marker) { return !hasEnds || startsSomething(marker); });
    for (const Marker& marker : unpaired) {
        notes.push_back(fmt::format("the marker \"{}\" at {:.1f} s has no partner, and makes no trial",
                                    printable(marker.text), marker.time.count()));
    }
    std::ranges::for_each(trials, [whole](Trial& trial) { trial.span = trial.span.sharedWith(whole); });
    if (const std::size_t brief =
            std::erase_if(trials, [](const Trial& trial) { return trial.span.length() < shortestMadeTrial; })) {
        notes.push_back(fmt::format("{} of the pairs of markers are under {:g} s apart, and make no trial", brief,
                                    shortestMadeTrial.count()));
    }
    std::ranges::stable_sort(trials, {}, [](const Trial& trial) { return trial.span.start; });
    for (std::size_t i = 0; i < trials.size(); ++i) {
        trials[i].name = trials[i].name.empty() ? fmt::format("trial {}", i + 1) : trials[i].name;
    }
    return trials;
}

} // namespace ecgait
