#include "core/files/event_texts.h"

#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

constexpr std::string_view moreFollows = "...";
constexpr std::string_view ecgGap = "BAD gap: no ECG"; // MNE leaves out what starts with BAD
constexpr std::string_view accelerationGap = "gap: no acceleration";
constexpr std::string_view settlingNote = "settling: not counted";
constexpr std::string_view simulatedFact = "simulated: no real person";

template <typename Owner> struct NumberField {
    std::string_view name;
    std::optional<double> Owner::*field;
};
constexpr std::array<NumberField<Subject>, 4> subjectNumbers{{{"age", &Subject::ageYears},
                                                              {"mass_kg", &Subject::massKg},
                                                              {"height_cm", &Subject::heightCm},
                                                              {"chest_cm", &Subject::chestCm}}};
constexpr std::array<std::pair<std::string_view, std::string Subject::*>, 3> subjectTexts{
    {{"subject", &Subject::code}, {"sex", &Subject::sex}, {"notes", &Subject::notes}}};
constexpr std::array<NumberField<Trial>, 4> trialNumbers{{{"kmh", &Trial::speedKmh},
                                                          {"incline", &Trial::inclinePercent},
                                                          {"belt", &Trial::tightnessPercent},
                                                          {"steps", &Trial::countedSteps}}};

/// Such as "trial kmh=4.5 belt=95: Walk".
std::string textOf(const Trial& trial) {
    std::string text = trial.isDiscarded ? "trial discarded=1" : "trial";
    for (const auto& [name, field] : trialNumbers) {
        text += trial.*field ? fmt::format(" {}={:g}", name, *(trial.*field)) : "";
    }
    return text + (trial.activity.empty() ? "" : " activity=" + trial.activity) + ": " + trial.name;
}

Trial trialOf(const Marker& marker) {
    std::string_view name = marker.text;
    std::string_view fields = cutAt(name, ":");
    Trial trial{{marker.time, marker.time + marker.duration}, std::string(trimmed(name))};
    while (!fields.empty()) {
        std::string_view value = cutAt(fields, " ");
        const std::string_view key = cutAt(value, "=");
        if (const auto* number = std::ranges::find(trialNumbers, key, &NumberField<Trial>::name);
            number != trialNumbers.end()) {
            trial.*number->field = toNumber(value);
        }
        trial.activity = key == "activity" ? value : trial.activity;
        trial.isDiscarded = trial.isDiscarded || key == "discarded";
    }
    return trial;
}

/// Such as "gap: no Left foot" for "Left foot Y".
std::string gapNoteFor(std::string_view label) {
    if (label == "ECG" || label.starts_with("Accel")) {
        return std::string(label == "ECG" ? ecgGap : accelerationGap);
    }
    label.remove_suffix(label.ends_with(" X") || label.ends_with(" Y") || label.ends_with(" Z") ? 2 : 0);
    return fmt::format("gap: no {}", label);
}

bool isGapNote(std::string_view text) {
    return text == ecgGap || text == accelerationGap ||
           std::ranges::any_of(legPlaces, [text](Place place) { return text.starts_with(gapNoteFor(titleOf(place))); });
}

/// A user's marker must not come back as something else.
bool looksSpecial(std::string_view text) {
    Recording probe;
    return text.starts_with("trial") || text.starts_with(moreFollows) || text.starts_with("marker:") ||
           isGapNote(text) || text == settlingNote || text.empty() || applyFact(text, probe);
}

} // namespace

Signal withoutFilling(Signal signal, std::string_view label, const Fillings& fillings) {
    const auto found = fillings.find(gapNoteFor(label));
    if (found == fillings.end() || signal.size() != 1) {
        return signal;
    }
    const std::vector<TimeSpan>& holes = found->second;
    const SampleBlock& whole = signal.front();
    const auto nearest = [&](Seconds time) { return whole.indexAt(time - 0.5 / whole.rate); };
    Signal segments;
    std::size_t first = 0;
    for (std::size_t i = 0; i <= holes.size(); ++i) {
        const std::size_t last = i < holes.size() ? nearest(holes[i].start) : whole.size();
        if (first < last) {
            segments.push_back(whole.part(first, last));
        }
        first = i < holes.size() ? std::max(first, nearest(holes[i].end)) : first;
    }
    return segments;
}

std::vector<std::string> metadataOf(const Recording& recording) {
    std::vector<std::string> metadata;
    if (recording.isSimulated) {
        metadata.emplace_back(simulatedFact);
    }
    for (const auto& [name, field] : subjectTexts) {
        if (!(recording.subject.*field).empty()) {
            metadata.push_back(fmt::format("{}: {}", name, printable(recording.subject.*field)));
        }
    }
    for (const auto& [name, field] : subjectNumbers) {
        if (recording.subject.*field) {
            metadata.push_back(fmt::format("{}: {:g}", name, *(recording.subject.*field)));
        }
    }
    return metadata;
}

bool applyFact(std::string_view text, Recording& recording) {
    if (text == simulatedFact) {
        return recording.isSimulated = true;
    }
    const std::string_view name = holds(text, ":") ? cutAt(text, ":") : "";
    for (const auto& [key, field] : subjectTexts) {
        if (key == name) {
            recording.subject.*field = trimmed(text);
            return true;
        }
    }
    const auto* number = std::ranges::find(subjectNumbers, name, &NumberField<Subject>::name);
    if (number != subjectNumbers.end()) {
        recording.subject.*number->field = toNumber(trimmed(text));
    }
    return number != subjectNumbers.end();
}

std::vector<Marker> annotationsOf(const Recording& recording, std::size_t longest, TrialNames names) {
    std::vector<Marker> annotations;
    const auto add = [&](Seconds time, Seconds duration, std::string text) {
        for (; text.size() > longest; duration = {}) {
            std::size_t cut = longest;
            // Not inside a character, nor at a blank, which readers trim.
            while (cut > longest / 2 &&
                   ((static_cast<unsigned char>(text[cut]) & 0xC0U) == 0x80U || text[cut - 1] == ' ')) {
                --cut;
            }
            annotations.push_back({time, duration, text.substr(0, cut)});
            text.replace(0, cut, moreFollows);
        }
        annotations.push_back({time, duration, std::move(text)});
    };
    for (std::string& fact : metadataOf(recording)) {
        add({}, {}, std::move(fact));
    }
    for (const Trial& trial : recording.trials) {
        add(std::max(trial.span.start, Seconds{}), trial.span.length(), printable(textOf(trial)));
        if (const std::string name(trimmed(printable(trial.name)));
            names == TrialNames::AlsoAlone && !trial.isDiscarded && !name.empty()) {
            add(std::max(trial.span.start, Seconds{}), trial.span.length(), name);
        }
    }
    for (const TimeSpan& span : recording.settling) {
        add(std::max(span.start, Seconds{}), span.length(), std::string(settlingNote));
    }
    for (const Marker& marker : recording.markers) {
        add(std::max(marker.time, Seconds{}), marker.duration,
            (looksSpecial(marker.text) ? "marker:" : "") + printable(marker.text));
    }
    std::ranges::stable_sort(annotations, {}, &Marker::time);
    return annotations;
}

std::vector<Marker> fillingOf(const Signal& signal, std::string_view label, Seconds stored) {
    std::vector<Marker> filling;
    Seconds from{};
    for (std::size_t i = 0; !signal.empty() && i <= signal.size(); ++i) {
        const Seconds to = i < signal.size() ? signal[i].start : stored;
        if ((to - from) * signal.front().rate >= 0.5) {
            filling.push_back({from, to - from, gapNoteFor(label)});
        }
        from = i < signal.size() ? signal[i].end() : from;
    }
    return filling;
}

Fillings interpretAnnotations(Recording& recording) {
    std::vector<Marker> joined;
    bool mayBeName = false;
    for (Marker& marker : std::exchange(recording.markers, {})) {
        if (std::exchange(mayBeName, false) && marker.time == joined.back().time &&
            marker.duration == joined.back().duration && marker.text == trialOf(joined.back()).name) {
            continue;
        }
        mayBeName = marker.text.starts_with("trial");
        if (marker.text.starts_with(moreFollows) && !joined.empty()) {
            joined.back().text += marker.text.substr(moreFollows.size());
        } else {
            joined.push_back(std::move(marker));
        }
    }
    Fillings fillings;
    for (Marker& marker : joined) {
        if (isGapNote(marker.text)) {
            fillings[marker.text].push_back({marker.time, marker.time + marker.duration});
        } else if (marker.text == settlingNote) {
            recording.settling.push_back({marker.time, marker.time + marker.duration});
        } else if (marker.text.starts_with("trial")) {
            recording.trials.push_back(trialOf(marker));
        } else if (!applyFact(marker.text, recording)) {
            marker.text.erase(0, marker.text.starts_with("marker:") ? 7 : 0);
            recording.markers.push_back(std::move(marker));
        }
    }
    return fillings;
}

} // namespace ecgait
