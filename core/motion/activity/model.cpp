#include "core/motion/activity/model.h"

#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

constexpr std::string_view signature = "ecgait activity model ";
/// Raise it when the layout or the meaning of a feature changes.
constexpr std::string_view version = "1";

constexpr std::string_view shippedText =
#include "activity_model.inc"
    ;

void readLine(std::string_view line, ActivityModel& model) {
    const std::string_view key = cutAt(line, " ");
    if (key == "features" && model.features.groups.empty()) {
        model.features = FeatureSet::named(line);
    } else if (key == "plain" && !model.features.groups.empty()) {
        model.plain.addTree(line, model.features.count());
    } else if (key == "leaning" && model.features.usesLean()) {
        model.leaning.addTree(line, model.features.count() + leanFeatures);
    } else {
        throw Error(fmt::format("\"{}\" does not belong here", printable(key.substr(0, 40))));
    }
}

} // namespace

bool looksLikeActivityModel(std::string_view start) { return start.starts_with(signature); }

std::shared_ptr<const ActivityModel> ActivityModel::shipped() {
    static const auto model = std::make_shared<const ActivityModel>(parsed(shippedText));
    return model;
}

ActivityModel ActivityModel::parsed(std::string_view text) {
    const std::string_view head = trimmed(cutAt(text, "\n"));
    if (!looksLikeActivityModel(head)) {
        throw Error("this is not an activity model of ecgait");
    }
    if (head.substr(signature.size()) != version) {
        throw Error(fmt::format("the model has format version {}, and this ecgait reads version {}",
                                printable(head.substr(signature.size(), 20)), version));
    }
    ActivityModel model{FeatureSet{{}}, {}, {}};
    for (int number = 2; !text.empty(); ++number) {
        const std::string_view line = trimmed(cutAt(text, "\n"));
        if (line == "end" && !model.plain.empty()) {
            return model;
        }
        try {
            readLine(line, model);
        } catch (const Error& error) {
            throw Error(fmt::format("the model is damaged in line {}: {}", number, error.what()));
        }
    }
    throw Error("the model is cut short");
}

std::string ActivityModel::text() const {
    return fmt::format("{}{}\nfeatures {}\n{}{}end\n", signature, version, features.name(), plain.text("plain"),
                       leaning.text("leaning"));
}

ActivityModel::Verdict ActivityModel::classify(std::span<const FeatureWindow> windows) const {
    std::vector<std::optional<Activity>> first;
    for (const FeatureWindow& window : windows) {
        first.emplace_back(plain.vote(window.features));
    }
    const auto rows = leaning.empty() ? std::vector<std::vector<float>>() : withLean(windows, first);
    Verdict verdict{{}, features.usesLean() && rows.size() < windows.size()};
    for (std::size_t i = 0; i < windows.size(); ++i) {
        verdict.windows.push_back({windows[i].span, rows.empty() ? *first[i] : leaning.vote(rows[i])});
    }
    return verdict;
}

} // namespace ecgait
