#pragma once
#include "core/signal/activity.h"

#include <string>

namespace ecgait {

/// A random forest, grown by OpenCV. The trees are then held as plain numbers, so that a stored model does not depend
/// on OpenCV's version, and a damaged one is noticed.
class Forest {
public:
    [[nodiscard]] bool empty() const { return m_trees.empty(); }
    [[nodiscard]] Activity vote(std::span<const float> features) const;

    /// A line for each tree, after `prefix`: a leaf is its activity, a fork is `feature<=threshold` and its branches.
    [[nodiscard]] std::string text(std::string_view prefix) const;
    /// From one such line. Throws `Error`.
    void addTree(std::string_view line, std::size_t featureCount);

private:
    struct Node {
        std::optional<Activity> leaf;
        std::size_t feature = 0;
        float threshold = 0.0F;
        std::size_t above = 0; ///< the other branch is the next node
    };

    std::vector<std::vector<Node>> m_trees;
};

} // namespace ecgait
