#include "core/activity/forest.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <fmt/core.h>
#include <opencv2/ml.hpp>

#include <algorithm>

namespace ecgait {
namespace {

constexpr int treeCount = 60;
/// Deeper trees learn the few people that they have seen.
constexpr int treeDepth = 5;
constexpr int leastExamplesToSplit = 10;

std::string branchText(const cv::ml::RTrees& trees, int index) {
    const cv::ml::DTrees::Node& node = trees.getNodes().at(static_cast<std::size_t>(index));
    if (node.split < 0) {
        return std::string(nameOf(static_cast<Activity>(std::lround(node.value))));
    }
    const cv::ml::DTrees::Split& split = trees.getSplits().at(static_cast<std::size_t>(node.split));
    const std::string below = branchText(trees, split.inversed ? node.right : node.left);
    const std::string above = branchText(trees, split.inversed ? node.left : node.right);
    return below == above ? below : fmt::format("{}<={:.6g} {} {}", split.varIdx, split.c, below, above);
}

} // namespace

Forest Forest::grown(const std::vector<Example>& examples) {
    cv::Mat features;
    cv::Mat labels;
    for (const Example& example : examples) {
        features.push_back(cv::Mat(example.features).reshape(1, 1));
        labels.push_back(static_cast<int>(example.activity));
    }
    const cv::Ptr<cv::ml::RTrees> trees = cv::ml::RTrees::create();
    trees->setMaxDepth(treeDepth);
    trees->setMinSampleCount(leastExamplesToSplit);
    trees->setActiveVarCount((features.cols + 1) / 2);
    trees->setTermCriteria({cv::TermCriteria::COUNT, treeCount, 0.0});
    cv::setRNGSeed(1);
    trees->train(features, cv::ml::ROW_SAMPLE, labels);
    Forest forest;
    for (const int root : trees->getRoots()) {
        forest.addTree(branchText(*trees, root), static_cast<std::size_t>(features.cols));
    }
    return forest;
}

Activity Forest::vote(std::span<const float> features) const {
    PerActivity<int> votes;
    for (const std::vector<Node>& tree : m_trees) {
        std::size_t at = 0;
        while (!tree[at].leaf) {
            at = features[tree[at].feature] <= tree[at].threshold ? at + 1 : tree[at].above;
        }
        ++votes[*tree[at].leaf];
    }
    return std::ranges::max(allActivities, {}, [&votes](Activity activity) { return votes[activity]; });
}

std::string Forest::text(std::string_view prefix) const {
    std::string lines;
    for (const std::vector<Node>& tree : m_trees) {
        lines += prefix;
        for (const Node& node : tree) {
            lines += node.leaf ? fmt::format(" {}", nameOf(*node.leaf))
                               : fmt::format(" {}<={}", node.feature, node.threshold);
        }
        lines += '\n';
    }
    return lines;
}

void Forest::addTree(std::string_view line, std::size_t featureCount) {
    std::vector<Node> tree;
    std::vector<std::size_t> open; // forks whose second branch is still to come
    for (bool isWhole = false; !isWhole;) {
        const std::string_view word = cutAt(line, " ");
        if (const std::optional<Activity> leaf = activityNamed(word)) {
            tree.push_back({leaf});
            isWhole = open.empty();
            if (!isWhole) {
                tree[open.back()].above = tree.size();
                open.pop_back();
            }
            continue;
        }
        const std::size_t sign = word.find("<=");
        const double feature = toNumber(word.substr(0, sign)).value_or(-1.0);
        const std::optional<double> threshold = sign < word.size() ? toNumber(word.substr(sign + 2)) : std::nullopt;
        if (!threshold || std::abs(*threshold) > 1e30 || feature < 0.0 || feature != std::floor(feature) ||
            feature >= static_cast<double>(featureCount)) {
            throw Error(word.empty() ? "the tree is cut short"
                                     : fmt::format("\"{}\" is no part of a tree", printable(word.substr(0, 40))));
        }
        open.push_back(tree.size());
        tree.push_back({std::nullopt, static_cast<std::size_t>(feature), static_cast<float>(*threshold)});
    }
    if (!line.empty()) {
        throw Error("there is text after the tree");
    }
    m_trees.push_back(std::move(tree));
}

} // namespace ecgait
