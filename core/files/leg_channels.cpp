#include "core/files/leg_channels.h"

#include "core/files/tracks.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ecgait {
namespace {

using Words = std::vector<std::string>;

constexpr std::array leftWords{"left", "l", "lt", "links", "linker", "gauche"};
constexpr std::array rightWords{"right", "r", "rt", "rechts", "rechter", "droit", "droite"};
constexpr std::array thighWords{"thigh", "upperleg", "femur", "oberschenkel", "cuisse"};
constexpr std::array footWords{"foot", "feet", "shoe", "instep", "insole", "fuss", "pied"};
constexpr std::array soleWords{"heel", "toe", "toes", "forefoot", "midfoot", "rearfoot", "hallux", "fsr", "footswitch"};
constexpr std::array otherLegWords{"leg", "lowerleg", "shank", "shin", "tibia", "ankle", "knee", "calf"};
constexpr std::array pressureWords{"pressure", "press",  "force", "load",    "grf",
                                   "switch",   "insole", "druck", "pression"};

bool isAmong(std::string_view word, std::span<const char* const> list) {
    return std::ranges::find(list, word) != list.end();
}

bool hasAnyOf(const Words& words, std::span<const char* const> list) {
    return std::ranges::any_of(words, [list](const std::string& word) { return isAmong(word, list); });
}

bool isPartOfLeg(std::string_view word) {
    return isAmong(word, thighWords) || isAmong(word, footWords) || isAmong(word, soleWords) ||
           isAmong(word, otherLegWords);
}

/// "LFootAccX", "leftfoot" and "FSR1" hold several.
Words wordsInName(std::string_view name) {
    const auto isUpper = [name](std::size_t i) { return i < name.size() && name[i] >= 'A' && name[i] <= 'Z'; };
    const auto isLower = [name](std::size_t i) { return i < name.size() && name[i] >= 'a' && name[i] <= 'z'; };
    std::string spaced;
    for (std::size_t i = 0; i < name.size(); ++i) {
        const bool startsWord =
            i > 0 && ((isUpper(i) && (isLower(i - 1) || isLower(i + 1))) || isDigit(name[i]) != isDigit(name[i - 1]));
        spaced += startsWord ? " " : "";
        spaced += name.substr(i).starts_with("ß") ? "ss" : name.substr(i, 1);
    }
    Words words;
    for (const std::string& word : wordsOf(spaced)) {
        words.push_back(word);
        for (const std::string_view side : {"left", "right", "l", "r"}) {
            if (word.starts_with(side) && isPartOfLeg(word.substr(side.size()))) {
                words.back() = word.substr(side.size());
                words.emplace_back(side);
            } else if (word.ends_with(side) && isPartOfLeg(word.substr(0, word.size() - side.size()))) {
                words.back() = word.substr(0, word.size() - side.size());
                words.emplace_back(side);
            }
        }
    }
    return words;
}

std::optional<Place> placeAmong(const Words& words) {
    const bool isLeft = hasAnyOf(words, leftWords);
    const bool isThigh =
        hasAnyOf(words, thighWords) || (hasAnyOf(words, std::array{"upper"}) && hasAnyOf(words, std::array{"leg"}));
    if (isLeft == hasAnyOf(words, rightWords) ||
        isThigh == (hasAnyOf(words, footWords) || hasAnyOf(words, soleWords))) {
        return std::nullopt;
    }
    if (isThigh) {
        return isLeft ? Place::LeftThigh : Place::RightThigh;
    }
    return isLeft ? Place::LeftFoot : Place::RightFoot;
}

/// What else the sensors on a leg, and the programs behind them, put out.
bool namesOtherQuantity(const Words& words, const ChannelInfo& channel) {
    constexpr std::array starts{"gyr", "mag",  "quat", "euler", "ang",  "orient", "pos", "vel",
                                "rot", "temp", "emg",  "time",  "free", "lin",    "batt"};
    constexpr std::array whole{"deg",  "dps",   "rad", "cop", "strike", "off", "contact", "event",
                               "roll", "pitch", "yaw", "gx",  "gy",     "gz",  "wx",      "wy",
                               "wz",   "mx",    "my",  "mz",  "qw",     "qx",  "qy",      "qz"};
    const auto isOther = [&](const std::string& word) {
        return !isAmong(word, leftWords) &&
               (isAmong(word, whole) ||
                std::ranges::any_of(starts, [&](const char* start) { return word.starts_with(start); }));
    };
    const bool isLength = !gPer(channel.unit) && hasAnyOf(wordsOf(channel.label), std::array{"m", "cm", "mm"});
    return std::ranges::any_of(words, isOther) || isLength || holds(channel.label, "°");
}

std::optional<std::size_t> axisAmong(const Words& words) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::string letter(1, static_cast<char>('x' + axis));
        if (std::ranges::any_of(words, [&](const std::string& word) {
                return word == letter || word == "a" + letter ||
                       (holds(word, "acc") && (word.ends_with(letter) || word.starts_with(letter)));
            })) {
            return axis;
        }
    }
    return std::nullopt;
}

struct LegLabel {
    bool isOnLeg = false;
    std::optional<Place> place;
    std::optional<std::size_t> axis; ///< of an accelerometer
    bool saysAcceleration = false;
    std::optional<std::string> site; ///< of a pressure channel
    bool isUnclear = false;          ///< it may be a load, but is not taken for one
};

/// "Left foot pressure NAME", as exports have it. The name stays as it is written.
std::optional<LegLabel> exportedPressureLabel(const ChannelInfo& channel) {
    const std::string& name = channel.role.empty() ? channel.label : channel.role;
    std::string plain = lowered(name);
    std::ranges::replace(plain, '_', ' ');
    for (const Place foot : {Place::LeftFoot, Place::RightFoot}) {
        if (const std::string start = lowered(titleOf(foot)) + " pressure ";
            plain.starts_with(start) && plain.find_first_of("[(") != start.size()) {
            return LegLabel{.isOnLeg = true, .place = foot, .site = name.substr(start.size())};
        }
    }
    return std::nullopt;
}

std::string siteIn(std::string_view label) {
    Words words = wordsInName(label.substr(0, label.find_first_of("[(")));
    std::erase_if(words, [](const std::string& word) {
        return isAmong(word, leftWords) || isAmong(word, rightWords) || isAmong(word, footWords) ||
               isAmong(word, pressureWords);
    });
    return words.empty() ? "sole" : fmt::format("{}", fmt::join(words, " "));
}

/// Whether a name says no more than where under the foot its sensor lies.
bool namesOnlySite(std::string_view site) {
    constexpr std::array places{"sole", "medial", "lateral", "inner", "outer",  "front", "back", "big", "little",
                                "ball", "arch",   "met",     "mt",    "sensor", "cell",  "ch",   "s",   "p"};
    return std::ranges::all_of(wordsInName(site), [&](const std::string& word) {
        return isDigit(word.front()) || isAmong(word, soleWords) || isAmong(word, places);
    });
}

LegLabel legLabelOf(const ChannelInfo& channel) {
    if (const std::optional<LegLabel> exported = exportedPressureLabel(channel)) {
        return *exported;
    }
    const Words words = wordsInName(channel.label + ' ' + channel.role);
    LegLabel label{.isOnLeg = std::ranges::any_of(words, isPartOfLeg)};
    if (!label.isOnLeg || namesOtherQuantity(words, channel)) {
        return label;
    }
    label.place = placeAmong(words);
    label.saysAcceleration =
        gPer(channel.unit) || std::ranges::any_of(words, [](const std::string& word) { return holds(word, "acc"); });
    const std::string unit = lowered(channel.unit);
    const bool saysPressure =
        std::ranges::any_of(words,
                            [](const std::string& word) { return word != "insole" && isAmong(word, pressureWords); }) ||
        isAmong(unit, std::array{"pa", "kpa", "n", "n/cm2", "psi", "kg", "bar"});
    const std::optional<std::size_t> axis = axisAmong(channel.role.empty() ? words : wordsInName(channel.role));
    if (label.saysAcceleration || (axis && isRawUnit(unit) && !saysPressure)) {
        label.axis = axis;
    } else if ((saysPressure || hasAnyOf(words, soleWords) || hasAnyOf(words, std::array{"insole"})) &&
               (hasAnyOf(words, footWords) || hasAnyOf(words, soleWords))) {
        // A force along an axis may be shear, which is no load.
        label.isUnclear = axis || hasAnyOf(words, std::array{"fx", "fy", "fz"}) ||
                          !(saysPressure || namesOnlySite(siteIn(channel.label)));
        label.site = label.isUnclear ? std::nullopt : std::optional(siteIn(channel.label));
    }
    return label;
}

std::vector<ChosenSignal> askedLegs(std::span<const ChannelInfo> channels, const ReadOptions& options) {
    std::vector<ChosenSignal> legs;
    for (const auto& [place, columns] : options.legColumns) {
        ChosenSignal& chosen = legs.emplace_back(ChosenSignal{Stream::Acceleration, place});
        for (const int column : columns) {
            chosen.indices.push_back(askedColumn(channels, column));
        }
    }
    for (const auto& [place, columns] : options.pressureColumns) {
        for (const int column : columns) {
            const std::size_t index = askedColumn(channels, column);
            const std::string& label = channels[index].label;
            legs.push_back({Stream::Pressure,
                            place,
                            {index},
                            legLabelOf(channels[index]).site.value_or(label.empty() ? std::to_string(column) : label)});
        }
    }
    return legs;
}

/// Of several channels for one axis, the first that says what it is.
std::vector<std::size_t> labelledAxesAt(Place place, const std::vector<LegLabel>& labels) {
    std::vector<std::size_t> axes;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const auto rank = [&](const LegLabel& label) {
            return label.place == place && label.axis == axis ? (label.saysAcceleration ? 2 : 1) : 0;
        };
        const auto best = std::ranges::max_element(labels, {}, rank);
        if (best == labels.end() || rank(*best) == 0) {
            return {};
        }
        axes.push_back(static_cast<std::size_t>(best - labels.begin()));
    }
    return axes;
}

/// `labels` are those of the channels that are still free. What it uses, or has no use for, it clears.
void addLabelledLegs(std::vector<LegLabel>& labels, const ReadOptions& options, std::vector<ChosenSignal>& legs) {
    for (const Place place : legPlaces) {
        const std::vector<std::size_t> axes = labelledAxesAt(place, labels);
        if (!axes.empty() && !options.legColumns.contains(place)) {
            legs.push_back({Stream::Acceleration, place, axes});
        }
        for (std::size_t i = 0, sites = 0; i < labels.size(); ++i) {
            if (labels[i].place != place) {
                continue;
            }
            if (labels[i].site && !options.pressureColumns.contains(place) && sites++ < mostSites) {
                legs.push_back({Stream::Pressure, place, {i}, *labels[i].site});
            }
            if (labels[i].site ? sites <= mostSites : std::ranges::count(axes, i) > 0) {
                labels[i] = {};
            }
        }
    }
}

} // namespace

bool namesLeg(const ChannelInfo& channel) { return legLabelOf(channel).isOnLeg; }

bool isLegSignal(const ChannelInfo& channel) {
    const LegLabel label = legLabelOf(channel);
    return label.axis || label.site || label.isUnclear;
}

std::vector<ChosenSignal> chooseLegs(std::span<const ChannelInfo> channels, const ReadOptions& options,
                                     const std::vector<ChosenSignal>& taken, std::vector<std::string>& notes) {
    std::vector<ChosenSignal> legs = askedLegs(channels, options);
    std::set<std::size_t> used;
    for (const ChosenSignal& chosen : taken) {
        used.insert(chosen.indices.begin(), chosen.indices.end());
    }
    for (const ChosenSignal& chosen : legs) {
        for (const std::size_t index : chosen.indices) {
            if (!used.insert(index).second) {
                throw Error(fmt::format("channel {} is given twice, once for the {}", describeChannel(channels, index),
                                        nameInText(chosen.stream, chosen.place)));
            }
        }
    }
    std::vector<LegLabel> labels(channels.size());
    for (std::size_t i = 0; i < channels.size(); ++i) {
        labels[i] = channels[i].isSignal && !used.contains(i) ? legLabelOf(channels[i]) : LegLabel();
    }
    addLabelledLegs(labels, options, legs);
    constexpr std::size_t mostNamed = 12;
    std::vector<std::size_t> unplaced;
    for (std::size_t i = 0; i < labels.size() && unplaced.size() < mostNamed; ++i) {
        if (labels[i].axis || labels[i].site || labels[i].isUnclear) {
            unplaced.push_back(i);
        }
    }
    if (!unplaced.empty()) {
        notes.push_back(fmt::format(
            "no use was made of {}: a sensor on a leg needs a side, the thigh or the foot as "
            "its place, and an accelerometer three axes; a place takes one accelerometer, and a load has no axis{}",
            describeOrigin(channels, unplaced), wordsFor(Remedy::AssignLegs)));
    }
    return legs;
}

std::vector<ChannelInfo> withoutLegs(std::span<const ChannelInfo> channels, const ReadOptions& options) {
    std::vector<ChannelInfo> others(channels.begin(), channels.end());
    for (ChannelInfo& channel : others) {
        // An electrode may be on a leg too.
        channel.isSignal = channel.isSignal && (!namesLeg(channel) || (!isLegSignal(channel) && couldBeEcg(channel)));
    }
    for (const ChosenSignal& chosen : askedLegs(channels, options)) {
        for (const std::size_t index : chosen.indices) {
            others[index].isSignal = false;
        }
    }
    return others;
}

} // namespace ecgait
