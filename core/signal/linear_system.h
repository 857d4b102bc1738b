#pragma once

#include <array>
#include <cstddef>

namespace ecgait {

/// For a few unknowns, by elimination without pivots, so the matrix must be positive definite.
template <typename Number, std::size_t size>
[[nodiscard]] std::array<Number, size> solved(std::array<std::array<Number, size>, size> matrix,
                                              std::array<Number, size> values) {
    for (std::size_t pivot = 0; pivot < size; ++pivot) {
        for (std::size_t row = 0; row < size; ++row) {
            const Number factor = row == pivot ? Number{} : matrix[row][pivot] / matrix[pivot][pivot];
            for (std::size_t column = 0; column < size; ++column) {
                matrix[row][column] -= factor * matrix[pivot][column];
            }
            values[row] -= factor * values[pivot];
        }
    }
    for (std::size_t row = 0; row < size; ++row) {
        values[row] /= matrix[row][row];
    }
    return values;
}

} // namespace ecgait
