#pragma once

#include "core/counting/heart/qrs_features.h"
#include "core/counting/models/tensor_file.h"

namespace ecgait {

class QrsNetwork {
public:
    explicit QrsNetwork(const TensorFile& file)
        : m_features(file.placesOf("features", qrsFeatureNames())), m_first(file, "first", m_features.size()),
          m_second(file, "second", m_first.width()), m_evidence(file, "evidence", m_second.width(), 1) {}

    /// The logarithm of the odds that a peak is a beat, before the rhythm is heard.
    [[nodiscard]] float evidenceOf(const QrsFeatures& features) const {
        return m_evidence(rectified(m_second(rectified(m_first(picked(features, m_features)))))).front();
    }

private:
    std::vector<std::size_t> m_features;
    Dense m_first;
    Dense m_second;
    Dense m_evidence;
};

} // namespace ecgait
