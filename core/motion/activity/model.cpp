#include "core/motion/activity/model.h"

#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

constexpr std::string_view signature = "ecgait activity model ";
/// Add one when the layout or the meaning of a feature changes. Forests keep the first, so earlier releases read them.
constexpr std::string_view forestVersion = "1";
constexpr std::string_view networkVersion = "2";

constexpr auto shippedBytes =
#include "activity_model.inc"
    ;
constexpr std::string_view shippedText(shippedBytes.begin(), shippedBytes.size());

void readLine(std::string_view line, ActivityModel& model) {
    const std::string_view key = cutAt(line, " ");
    const bool hasFeatures = !model.features.groups.empty();
    const bool isNetwork = model.features.classifier == Classifier::Cnn;
    if (key == "features" && !hasFeatures) {
        model.features = FeatureSet::named(line, model.features.classifier);
    } else if (key == "filter" && isNetwork && hasFeatures) {
        model.network.addFilter(line, model.features.count());
    } else if (key == "output" && isNetwork) {
        model.network.addOutput(line);
    } else if (key == "plain" && !isNetwork && hasFeatures) {
        model.plain.addTree(line, model.features.count());
    } else if (key == "leaning" && !isNetwork && model.features.usesLean()) {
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
    const std::string_view version = head.substr(signature.size());
    if (version != forestVersion && version != networkVersion) {
        throw Error(fmt::format("the model has format version {}, and this ecgait reads versions {} and {}",
                                printable(version.substr(0, 20)), forestVersion, networkVersion));
    }
    ActivityModel model{.features = {{}, version == networkVersion ? Classifier::Cnn : Classifier::Forest}};
    for (int number = 2; !text.empty(); ++number) {
        const std::string_view line = trimmed(cutAt(text, "\n"));
        if (line == "end" && (!model.plain.empty() || model.network.isWhole())) {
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
    const bool isNetwork = features.classifier == Classifier::Cnn;
    return fmt::format("{}{}\nfeatures {}\n{}end\n", signature, isNetwork ? networkVersion : forestVersion,
                       features.name(), isNetwork ? network.text() : plain.text("plain") + leaning.text("leaning"));
}

ActivityModel::Verdict ActivityModel::classify(std::span<const FeatureWindow> windows) const {
    if (features.classifier == Classifier::Cnn) {
        const auto isGait = [](const FeatureWindow& window) { return window.gait.has_value(); };
        Verdict verdict{{}, features.usesLean() && !windows.empty() && std::ranges::none_of(windows, isGait)};
        for (const FeatureWindow& window : windows) {
            verdict.windows.push_back({window.span, network.vote(window.features)});
        }
        return verdict;
    }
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
