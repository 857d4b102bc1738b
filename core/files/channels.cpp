#include "core/files/channels.h"

#include "core/files/leg_channels.h"
#include "core/files/text/pattern.h"
#include "core/files/tracks.h"
#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

std::string roleOf(const ChannelInfo& channel) { return lowered(channel.role.empty() ? channel.label : channel.role); }

bool isLeadName(std::string_view word) {
    constexpr std::array leads{"i",  "ii",  "iii",  "avr",   "avl", "avf",  "v",    "v1",  "v2",  "v3",  "v4", "v5",
                               "v6", "mli", "mlii", "mliii", "mcl", "mcl1", "mcl6", "cm5", "cc5", "ml2", "ml5"};
    return std::ranges::find(leads, word) != leads.end();
}

/// Such as "heartrate" and "ecgstatus", but not "calibrated".
bool namesDerivedSignal(std::string_view word) {
    constexpr std::array derived{"resp", "status", "quality", "rate",  "bpm",
                                 "peak", "peaks",  "time",    "stamp", "battery"};
    word.remove_prefix(word.starts_with("ecg") || word.starts_with("ekg") ? 3 : 0);
    return word != "realtime" && word != "accurate" && word != "separate" &&
           std::ranges::any_of(derived,
                               [word](const char* part) { return word.starts_with(part) || word.ends_with(part); });
}

/// Such as "hr" in "ECG HR". A voltage may have these words in its device's name or its settings.
bool namesOtherMeasure(std::string_view word, bool isVoltage) {
    constexpr std::array measures{"hr",         "hrv",     "rr",     "rri",     "ibi",       "sqi",    "off",
                                  "leadoff",    "contact", "marker", "trigger", "event",     "events", "beat",
                                  "beats",      "flag",    "index",  "counter", "impedance", "valid",  "confidence",
                                  "annotation", "label",   "puls",   "pulse",   "qrs",       "seq",    "id"};
    word.remove_prefix(word.starts_with("ecg") || word.starts_with("ekg") ? 3 : 0);
    return word == "noise" || word == "edr" || (!isVoltage && std::ranges::find(measures, word) != measures.end());
}

/// Whether it says nothing but that this is the signal itself.
bool isPlainWord(const std::string& word) {
    constexpr std::array plain{"raw",    "signal", "wave",     "waveform", "data", "value",
                               "values", "sample", "samples",  "lead",     "ch",   "channel",
                               "adc",    "counts", "filtered", "clean",    "chest"};
    return word.starts_with("ecg") || word.starts_with("ekg") || isDigit(word.back()) || isLeadName(word) ||
           millivoltsPer(word) || std::ranges::find(plain, word) != plain.end();
}

/// 0 for no ECG; the higher, the likelier the lead that a user means.
int ecgRank(const ChannelInfo& channel) {
    const std::string label = roleOf(channel);
    std::vector<std::string> words = wordsOf(label);
    const bool isVoltage = millivoltsPer(channel.unit).has_value();
    const auto namesOther = [&](std::string_view word) {
        return namesDerivedSignal(word) || namesOtherMeasure(word, isVoltage);
    };
    if (!channel.isSignal || isOtherUnit(channel.unit) || gPer(channel.unit) ||
        std::ranges::any_of(words, namesOther) || isLegSignal(channel)) {
        return 0;
    }
    // Whatever its label, a channel too slow to show a beat comes last.
    const int fastEnough = channel.rate.value_or(Hertz(100.0)) >= Hertz(20.0) ? 20 : 0;
    if (holdsAny(label, {"ecg", "ekg", "electrocardio", "elektrokardio", "ЭКГ", "心電", "心电", "심전도"})) {
        return fastEnough + (holds(label, "ll-ra") ? 8 : 4) +
               (isVoltage ? 2 : (std::ranges::all_of(words, isPlainWord) ? 1 : 0));
    }
    std::erase_if(words, [](const std::string& word) { return word == "lead" || word == "mv" || word == "uv"; });
    return words.size() == 1 && isLeadName(words.front()) ? fastEnough + 1 : 0;
}

/// 0 to 2 for x to z.
std::optional<std::size_t> accelerationAxis(const ChannelInfo& channel) {
    const std::string label = roleOf(channel);
    const bool saysAcceleration = holds(label, "acc") || gPer(channel.unit);
    if (!channel.isSignal || holds(label, "gyr") || holds(label, "mag") || namesLeg(channel)) {
        return std::nullopt;
    }
    const std::vector<std::string> words = wordsOf(label);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::string letter(1, static_cast<char>('x' + axis));
        const auto namesAxis = [&](const std::string& word) {
            const bool joined = holds(word, "acc") && (word.ends_with(letter) || word.starts_with(letter));
            return word == "a" + letter || (saysAcceleration && (word == letter || joined));
        };
        if (std::ranges::any_of(words, namesAxis)) {
            return axis;
        }
    }
    return std::nullopt;
}

std::string listed(std::span<const ChannelInfo> channels) {
    constexpr std::size_t mostListed = 40;
    std::string list;
    for (std::size_t i = 0; i < std::min(channels.size(), mostListed); ++i) {
        list += (i == 0 ? "" : ", ") + describeChannel(channels, i) +
                (channels[i].label.empty() ? (channels[i].isSignal ? " (numbers)" : " (times or text)") : "");
    }
    return channels.size() > mostListed ? fmt::format("{} and {} more", list, channels.size() - mostListed) : list;
}

std::optional<std::size_t> askedFor(std::span<const ChannelInfo> channels, const ReadOptions& options) {
    if (!options.ecgColumn && !options.ecgChannel) {
        return std::nullopt;
    }
    auto index = static_cast<std::size_t>(options.ecgColumn.value_or(0)) - 1;
    if (options.ecgChannel) {
        auto found = std::ranges::find(channels, *options.ecgChannel, &ChannelInfo::label);
        if (found == channels.end()) {
            found = std::ranges::find(channels, lowered(trimmed(*options.ecgChannel)),
                                      [](const ChannelInfo& channel) { return lowered(channel.label); });
        }
        index = static_cast<std::size_t>(found - channels.begin());
    }
    if (index >= channels.size()) {
        const std::string asked = options.ecgChannel ? '"' + printable(*options.ecgChannel) + '"'
                                                     : std::to_string(options.ecgColumn.value_or(0));
        throw NeedsChoice(Error(fmt::format("there is no channel {}; the file holds {}", asked, listed(channels))),
                          {channels.begin(), channels.end()});
    }
    if (!channels[index].isSignal) {
        throw Error(fmt::format("channel {} is not a signal; the file holds {}", describeChannel(channels, index),
                                listed(channels)));
    }
    return index;
}

std::optional<std::size_t> labelledEcg(std::span<const ChannelInfo> channels, std::vector<std::string>& notes) {
    const auto best = std::ranges::max_element(channels, {}, ecgRank);
    if (best == channels.end() || ecgRank(*best) == 0) {
        return std::nullopt;
    }
    const auto index = static_cast<std::size_t>(best - channels.begin());
    if (const auto leads = std::ranges::count_if(channels, ecgRank); leads > 1) {
        notes.push_back(fmt::format("of {} ECG leads, channel {} is used{}", leads, describeChannel(channels, index),
                                    wordsFor(Remedy::PickOtherLead)));
    }
    return index;
}

std::array<std::size_t, 3> askedAxes(std::span<const ChannelInfo> channels, const std::array<int, 3>& columns) {
    std::array<std::size_t, 3> axes{};
    std::ranges::transform(columns, axes.begin(), [&](int column) { return askedColumn(channels, column); });
    return axes;
}

/// Of several accelerometers, the trunk's counts steps best, and an arm's or the head's worst. One that is named like
/// the ECG is in the same belt.
std::pair<int, std::ptrdiff_t> placeRank(const ChannelInfo& channel, std::string_view ecgLabel) {
    const std::string label = lowered(channel.label + ' ' + channel.role);
    const std::vector<std::string> words = wordsOf(label);
    const bool isOnLimb = matches<"wrist|hand|arm(?![ao]|in)|head|watch">(label); // "armband", but no "Garmin"
    return {holdsAny(label, {"chest", "thora", "trunk", "stern", "torso", "brust"}) ? 3 : (isOnLimb ? 1 : 2),
            std::ranges::mismatch(words, wordsOf(lowered(ecgLabel))).in1 - words.begin()};
}

std::optional<std::array<std::size_t, 3>> accelerationBeside(std::span<const ChannelInfo> channels,
                                                             std::string_view ecgLabel) {
    std::array<std::size_t, 3> axes{};
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        const auto rankOf = [&](const ChannelInfo& channel) {
            return accelerationAxis(channel) == axis ? std::optional(placeRank(channel, ecgLabel)) : std::nullopt;
        };
        const auto found = std::ranges::max_element(channels, {}, rankOf);
        if (found == channels.end() || !rankOf(*found)) {
            return std::nullopt;
        }
        axes.at(axis) = static_cast<std::size_t>(found - channels.begin());
    }
    return axes;
}

} // namespace

std::optional<std::array<std::size_t, 3>> labelledAcceleration(std::span<const ChannelInfo> channels) {
    return accelerationBeside(channels, "");
}

std::size_t askedColumn(std::span<const ChannelInfo> channels, int column) {
    return *askedFor(channels, {.ecgColumn = column});
}

std::vector<ChosenSignal> ChannelChoice::signals() const {
    std::vector<ChosenSignal> all;
    if (ecg) {
        all.push_back({Stream::Ecg, Place::Chest, {*ecg}});
    }
    if (acceleration) {
        all.push_back({Stream::Acceleration, Place::Chest, {acceleration->begin(), acceleration->end()}});
    }
    all.insert(all.end(), legs.begin(), legs.end());
    return all;
}

ChannelChoice chooseChannels(std::span<const ChannelInfo> channels, const ReadOptions& options,
                             std::vector<std::string>& notes, const ChannelChoice& known) {
    ChannelChoice choice{askedFor(channels, options)};
    if (options.accelerationColumns) {
        choice.acceleration = askedAxes(channels, *options.accelerationColumns);
    }
    choice.legs = chooseLegs(channels, options, choice.signals(), notes);
    const std::vector<ChannelInfo> others = withoutLegs(channels, options);
    const auto isOnLeg = [&](std::size_t index) { return others[index].isSignal != channels[index].isSignal; };
    if (!choice.ecg) {
        choice.ecg = known.ecg && !isOnLeg(*known.ecg) ? known.ecg : labelledEcg(others, notes);
    }
    if (!choice.acceleration) {
        choice.acceleration = known.acceleration && std::ranges::none_of(*known.acceleration, isOnLeg)
                                  ? known.acceleration
                                  : accelerationBeside(others, choice.ecg ? channels[*choice.ecg].label : "");
    }
    if (choice.signals().empty()) {
        throw noEcgAmong(channels);
    }
    // An amplifier for the EEG calls all its channels so, whatever they are wired to.
    const auto voltage = std::ranges::max_element(others, {}, [](const ChannelInfo& channel) {
        return channel.isSignal && millivoltsPer(channel.unit) ? (couldBeEcg(channel) ? 2 : 1) : 0;
    });
    const auto voltages = std::ranges::count_if(
        others, [](const ChannelInfo& channel) { return channel.isSignal && millivoltsPer(channel.unit); });
    if (!choice.ecg && voltages > 0) {
        notes.push_back(fmt::format("no channel is labelled as an ECG; if channel {}{} is one, pick it{}",
                                    describeChannel(channels, static_cast<std::size_t>(voltage - others.begin())),
                                    voltages > 1 ? fmt::format(" or another of the {} voltages", voltages) : "",
                                    wordsFor(Remedy::PickThisChannel)));
    }
    return choice;
}

void applyUnits(std::span<ChannelInfo> channels, std::span<const ChosenSignal> signals, const ReadOptions& options) {
    for (const ChosenSignal& chosen : signals) {
        for (const std::size_t index : chosen.indices) {
            if (chosen.stream == Stream::Ecg && options.ecgUnit) {
                channels[index].unit = *options.ecgUnit;
            }
            if (chosen.stream == Stream::Acceleration && options.accelerationUnit &&
                (chosen.place == Place::Chest || !gPer(channels[index].unit))) {
                channels[index].unit = *options.accelerationUnit;
            }
        }
    }
}

bool namesEcg(std::string_view label) { return ecgRank({std::string(label)}) > 0; }

bool couldBeEcg(const ChannelInfo& channel) {
    constexpr std::array others{
        "hr",    "rr",  "ibi",  "bpm",         "heart", "pulse",     "ppg",         "spo2",     "resp",        "emg",
        "eeg",   "eda", "temp", "temperature", "steps", "battery",   "acc",         "gyro",     "mmhg",        "kpa",
        "cmh2o", "abp", "art",  "bp",          "cvp",   "pap",       "icp",         "pressure", "pleth",       "bvp",
        "flow",  "co2", "gsr",  "eog",         "force", "breathing", "respiration", "ohm",      "acceleration"};
    const std::vector<std::string> words = wordsOf(roleOf(channel));
    return ecgRank(channel) > 0 ||
           (isRawUnit(channel.unit) && !namesLeg(channel) && std::ranges::find_first_of(words, others) == words.end());
}

NeedsChoice noEcgAmong(std::span<const ChannelInfo> channels) {
    return {Error("no channel is labelled as an ECG", Remedy::PickEcg, ". The file holds " + listed(channels)),
            {channels.begin(), channels.end()}};
}

std::string describeChannel(std::span<const ChannelInfo> channels, std::size_t index) {
    const ChannelInfo& channel = channels[index];
    return channel.label.empty() ? std::to_string(index + 1) : fmt::format("{} \"{}\"", index + 1, channel.label);
}

std::string describeOrigin(std::span<const ChannelInfo> channels, std::span<const std::size_t> indices,
                           std::string_view noun) {
    std::string origin;
    for (const std::size_t index : indices) {
        origin += (origin.empty() ? "" : ", ") + describeChannel(channels, index);
    }
    return fmt::format("{}{} {}", noun, indices.size() == 1 ? "" : "s", origin);
}

std::string whyUnusable(std::span<const ChannelInfo> channels, const ChosenSignal& chosen, std::size_t index) {
    const std::string name = nameInText(chosen.stream, chosen.place);
    if (chosen.stream != Stream::Acceleration) {
        return fmt::format("the {} was left out: channel {} needs a range", name, describeChannel(channels, index));
    }
    return fmt::format("the {} was left out: channel {} needs a range, the other axes' rate and a unit of "
                       "g, mg or m/s2 (it has \"{}\")",
                       name, describeChannel(channels, index), channels[index].unit);
}

std::optional<Scaling> scalingOf(std::span<const ChannelInfo> channels, const ChosenSignal& chosen,
                                 std::vector<std::string>& notes) {
    if (chosen.stream == Stream::Pressure) {
        return Scaling{Unit::Counts, {1.0}};
    }
    if (chosen.stream == Stream::Ecg) {
        const EcgScale scale = ecgScale(channels[chosen.indices[0]].unit, notes);
        return Scaling{scale.unit, {scale.factor}};
    }
    Scaling scaling{Unit::G, {}};
    for (const std::size_t axis : chosen.indices) {
        const std::optional<double> factor = gPer(channels[axis].unit);
        if (!factor || channels[axis].rate != channels[chosen.indices[0]].rate) {
            notes.push_back(whyUnusable(channels, chosen, axis) +
                            (factor ? "" : wordsFor(Remedy::GiveAccelerationUnit)));
            return std::nullopt;
        }
        scaling.factors.push_back(*factor);
    }
    return scaling;
}

} // namespace ecgait
