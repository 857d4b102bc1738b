#include "core/training/learners.h"

#include <fmt/core.h>
#include <opencv2/ml.hpp>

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

Forest growForest(const std::vector<LabelledWindow>& examples) {
    cv::Mat features;
    cv::Mat labels;
    for (const LabelledWindow& example : examples) {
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

} // namespace ecgait
