#include "core/motion/activity/forest.h"

#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace ecgait {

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
