#pragma once

#include "core/counting/models/tensor_file.h"
#include "core/counting/tracker/stride_grid.h"

namespace ecgait {

/// What a network makes of one second. All are logarithms of odds.
struct SecondsOdds {
    enum Of : std::uint8_t { Start, Stop, Change, Jump, Unusable, Count };

    PerStride strides{}; ///< against rest
    std::array<float, Count> of{};
};

/// Two layers that all stride frequencies share, and between them a gated recurrent unit, which sees the best of them
/// and the context. It looks only backwards; hindsight comes from the decoder. app/trainer/stride_network.py is its
/// twin.
class StrideNetwork {
public:
    /// What it carries from one second to the next.
    struct State {
        std::vector<PerStride> means; ///< running ones of the first units
        std::vector<float> recurrent;
    };

    StrideNetwork(const TensorFile& file, const std::string& prefix, std::size_t strideFeatures,
                  std::size_t contextFeatures);

    [[nodiscard]] SecondsOdds judge(std::span<const PerStride* const> features, std::span<const float> context,
                                    State& state) const;

private:
    void remember(std::span<const float> summary, std::vector<float>& recurrent) const;

    Dense m_first;
    Dense m_firstContext;
    std::vector<float> m_meanShares;
    Dense m_summary;
    Dense m_gatesFromInput;
    Dense m_gatesFromState;
    Dense m_situation;
    Dense m_second;
    Dense m_secondContext;
    Dense m_score;
    Dense m_odds; // and last, a lead for every stride
};

} // namespace ecgait
