#pragma once

#include <array>
#include <numeric>
#include <span>

namespace ecgait {

/// Adds up in eight lanes, which compilers may turn into vector code without changing the result.
template <std::size_t Length>
[[nodiscard]] float dotProduct(std::span<const float, Length> first, std::span<const float> second) {
    std::array<float, 8> lanes{};
    static_assert(Length % lanes.size() == 0);
    for (std::size_t i = 0; i < Length; i += lanes.size()) {
#pragma GCC unroll 8
        for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
            lanes[lane] += first[i + lane] * second[i + lane];
        }
    }
    return std::reduce(lanes.begin(), lanes.end());
}

template <std::size_t Length>
[[nodiscard]] float dotProduct(const std::array<float, Length>& first, std::span<const float> second) {
    return dotProduct(std::span(first), second);
}

} // namespace ecgait
