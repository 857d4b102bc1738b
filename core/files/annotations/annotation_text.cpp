#include "core/files/annotations/annotation_text.h"

#include "core/files/json_depth.h"
#include "core/signal/text.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace ecgait {
namespace {

using Stored = nlohmann::ordered_json;
constexpr const char* formatKey = "ecgait_annotations";

/// Each kind names its fields once, for both ways.
template <typename Kind, typename Of>
concept Is = std::same_as<std::remove_const_t<Kind>, Of>;

void fieldsOf(Is<Subject> auto& subject, auto&& field) {
    field("code", subject.code);
    field("age_years", subject.ageYears);
    field("sex", subject.sex);
    field("mass_kg", subject.massKg);
    field("height_cm", subject.heightCm);
    field("chest_cm", subject.chestCm);
    field("notes", subject.notes);
    field("columns", subject.columns);
}

void fieldsOf(Is<Trial> auto& trial, auto&& field) {
    field("name", trial.name);
    field("start_s", trial.span.start);
    field("end_s", trial.span.end);
    field("speed_kmh", trial.speedKmh);
    field("incline_percent", trial.inclinePercent);
    field("tightness_percent", trial.tightnessPercent);
    field("activity", trial.activity);
    field("counted_steps", trial.countedSteps);
    field("reference", trial.reference);
    field("discarded", trial.isDiscarded);
    field("discard_reason", trial.discardReason);
    field("columns", trial.columns);
}

void fieldsOf(Is<Marker> auto& marker, auto&& field) {
    field("time_s", marker.time);
    field("duration_s", marker.duration);
    field("text", marker.text);
}

void fieldsOf(Is<Ruling> auto& ruling, auto&& field) {
    field("start_s", ruling.span.start);
    field("end_s", ruling.span.end);
    field("is", ruling.kind);
    field("reason", ruling.reason);
}

void fieldsOf(Is<EventEdits> auto& edits, auto&& field) {
    field("added_s", edits.added);
    field("removed_s", edits.removed);
}

void fieldsOf(Is<LoggedEdit> auto& edit, auto&& field) {
    field("time", edit.time);
    field("what", edit.what);
    field("before", edit.before);
    field("after", edit.after);
    field("reason", edit.reason);
}

void fieldsOf(Is<RecordingStamp> auto& stamp, auto&& field) {
    field("file", stamp.file);
    field("duration_s", stamp.duration);
    field("samples_crc32", stamp.samples);
    field("bytes_crc32", stamp.bytes);
}

void fieldsOf(Is<Annotations> auto& annotations, auto&& field) {
    field("subject", annotations.subject);
    field("trials", annotations.trials);
    field("markers", annotations.markers);
    field("reference", annotations.reference);
    field("step_file", annotations.stepFile);
    field("file_steps_s", annotations.fileSteps);
    field("stretches", annotations.rulings);
    field("beats", annotations.beats);
    field("steps", annotations.steps);
    field("log", annotations.log);
}

template <typename Value>
concept Optional = requires(Value value) { value.has_value(); };
template <typename Value>
concept Keyed = requires { typename Value::mapped_type; };
template <typename Value>
concept Plain = std::is_arithmetic_v<Value> || std::same_as<Value, std::string>;

/// What is empty is left out, unless it is a time or a kind.
template <typename Value> Stored toStored(const Value& value) {
    if constexpr (Plain<Value>) {
        return value;
    } else if constexpr (std::same_as<Value, Seconds>) {
        return value.count();
    } else if constexpr (std::same_as<Value, StepReference>) {
        return nameOf(value);
    } else if constexpr (std::same_as<Value, Ruling::Kind>) {
        return Ruling{.kind = value}.name();
    } else if constexpr (Optional<Value>) {
        return value ? toStored(*value) : Stored();
    } else if constexpr (Keyed<Value>) {
        Stored object = Stored::object();
        for (const auto& [key, each] : value) {
            object[toStored(key).template get<std::string>()] = toStored(each);
        }
        return object;
    } else if constexpr (std::ranges::range<Value>) {
        Stored list = Stored::array();
        for (const auto& each : value) {
            list.push_back(toStored(each));
        }
        return list;
    } else {
        Stored object = Stored::object();
        fieldsOf(value, [&object](const char* key, const auto& field) {
            if (Stored stored = toStored(field); !stored.empty() && stored != Stored("") && stored != false) {
                object[key] = std::move(stored);
            }
        });
        return object;
    }
}

template <typename Value> Value enumIn(const Stored& stored, std::span<const char* const> names) {
    const auto found = std::ranges::find(names, stored.get<std::string>());
    if (found == names.end()) {
        throw Error(fmt::format("{} is none of {}", stored.dump(), fmt::join(names, ", ")));
    }
    return static_cast<Value>(found - names.begin());
}

template <typename Value> void fromStored(const Stored& stored, Value& value);

/// A key that is not known would be a correction that is silently passed over.
template <typename Value> void fieldsFromStored(const Stored& stored, Value& value) {
    for (const auto& member : stored.get_ref<const Stored::object_t&>()) {
        bool isKnown = false;
        fieldsOf(value, [&]<typename Field>(const char* key, Field& field) {
            if (member.first == key) {
                isKnown = true;
                fromStored(member.second, field = Field());
            }
        });
        if (!isKnown) {
            throw Error(fmt::format("the key \"{}\" is not known", printable(member.first)));
        }
    }
}

template <typename Value> void fromStored(const Stored& stored, Value& value) {
    if constexpr (Plain<Value>) {
        value = stored.get<Value>();
    } else if constexpr (std::same_as<Value, Seconds>) {
        value = Seconds(stored.get<double>());
        if (abs(value) > limits::longestRecording) {
            throw Error(stored.dump() + " is no time in a recording");
        }
    } else if constexpr (std::same_as<Value, StepReference>) {
        value = enumIn<Value>(stored, referenceNames);
    } else if constexpr (std::same_as<Value, Ruling::Kind>) {
        value = enumIn<Value>(stored, Ruling::names);
    } else if constexpr (Optional<Value>) {
        if (!stored.is_null()) {
            fromStored(stored, value.emplace());
        }
    } else if constexpr (Keyed<Value>) {
        for (const auto& [name, each] : stored.get_ref<const Stored::object_t&>()) {
            typename Value::key_type key{};
            fromStored(Stored(name), key);
            fromStored(each, value[key]);
        }
    } else if constexpr (std::ranges::range<Value>) {
        for (const Stored& each : stored.get_ref<const Stored::array_t&>()) {
            fromStored(each, value.emplace_back());
        }
    } else {
        fieldsFromStored(stored, value);
    }
}

template <typename Read> auto readStored(const std::string& text, Read read) {
    checkJsonDepth(text);
    try {
        Stored stored = Stored::parse(text);
        if (stored.at(formatKey) != annotationFormat) {
            throw Error(fmt::format("it has format {}, and this ecgait reads format {}", stored.at(formatKey).dump(),
                                    annotationFormat));
        }
        stored.erase(formatKey);
        return read(stored);
    } catch (const Stored::exception& error) {
        std::string_view cause = error.what();
        cutAt(cause, "]");
        throw Error(fmt::format("it is damaged ({})", printable(trimmed(cause))));
    }
}

/// A file that was edited by hand may have its lists in any order.
void putInOrder(Annotations& annotations) {
    std::vector lists{&annotations.fileSteps, &annotations.beats.added, &annotations.beats.removed};
    for (auto& [source, edits] : annotations.steps) {
        lists.insert(lists.end(), {&edits.added, &edits.removed});
    }
    std::ranges::for_each(lists, [](std::vector<Seconds>* times) { std::ranges::sort(*times); });
    std::ranges::stable_sort(annotations.markers, {}, &Marker::time);
    const auto isBackwards = [](const auto& each) { return each.span.end < each.span.start; };
    if (std::ranges::any_of(annotations.rulings, isBackwards) || std::ranges::any_of(annotations.trials, isBackwards)) {
        throw Error("a trial or a stretch ends before it starts");
    }
    for (const Ruling& ruling : std::exchange(annotations.rulings, {})) {
        annotations.rule(ruling.span, ruling.kind, ruling.reason);
    }
}

} // namespace

std::string annotationText(const Annotations& annotations, const Annotations& own, const RecordingStamp& stamp) {
    Stored stored{{formatKey, annotationFormat}, {"recording", toStored(stamp)}};
    const auto addIfChanged = [&](const char* key, auto part) {
        if (annotations.*part != own.*part) {
            stored[key] = toStored(annotations.*part);
        }
    };
    addIfChanged("subject", &Annotations::subject);
    addIfChanged("trials", &Annotations::trials);
    addIfChanged("markers", &Annotations::markers);
    Annotations rest = annotations;
    rest.subject = {};
    rest.trials.clear();
    rest.markers.clear();
    stored.update(toStored(rest));
    return stored.dump(1, ' ', false, Stored::error_handler_t::replace) + '\n';
}

RecordingStamp stampIn(const std::string& text) {
    return readStored(text, [](const Stored& stored) {
        RecordingStamp stamp;
        fromStored(stored.at("recording"), stamp);
        return stamp;
    });
}

Annotations annotationsIn(const std::string& text, Annotations own) {
    readStored(text, [&own](Stored& stored) {
        stored.erase("recording");
        fromStored(stored, own);
    });
    putInOrder(own);
    return own;
}

} // namespace ecgait
