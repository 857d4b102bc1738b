#include "core/files/text/split_numbers.h"

#include "core/files/text/cells.h"
#include "core/signal/text.h"

#include <algorithm>
#include <cmath>

namespace ecgait {
namespace {

bool isAllDigits(std::string_view cell) { return !cell.empty() && std::ranges::all_of(cell, isDigit); }

bool isZeroPadded(std::string_view cell) { return cell.size() > 1 && cell[0] == '0' && isDigit(cell[1]); }

} // namespace

bool hasSplitNumbers(std::span<const std::vector<std::string_view>> rows) {
    bool hasOddDigits = false;
    for (const std::vector<std::string_view>& cells : rows) {
        for (std::size_t i = 0; i < cells.size(); ++i) {
            if (cells[i].find_first_of(".,") != std::string_view::npos && numberInCell(cells[i])) {
                return false;
            }
            const bool followsSmall =
                i > 0 && isAllDigits(cells[i]) && cells[i - 1].size() <= 2 && numberInCell(cells[i - 1]);
            hasOddDigits = hasOddDigits || (followsSmall && (cells[i - 1] == "-0" || isZeroPadded(cells[i])));
        }
    }
    return hasOddDigits;
}

bool isOneSplitColumn(std::span<const std::vector<std::string_view>> rows, bool hasNames) {
    std::size_t pairs = 0;
    std::size_t others = 0;
    std::size_t telling = 0; // "05" beside an unpadded number is a fraction; "-0" may also be a rounded one
    std::size_t longestFraction = 0;
    int digitSteps = 0;
    char lastDigit = '0';
    for (const std::vector<std::string_view>& cells : rows) {
        const std::optional<double> whole = numberInCell(cells[0], DecimalMark::Comma);
        const bool touch = cells.size() == 2 && cells[0].data() + cells[0].size() + 1 == cells[1].data();
        if (whole && touch && isAllDigits(cells[1]) && !isZeroPadded(cells[0])) {
            ++pairs;
            telling += isZeroPadded(cells[1]) || (!hasNames && *whole == 0.0 && !isDigit(cells[0][0])) ? 1 : 0;
            longestFraction = std::max(longestFraction, cells[1].size());
            digitSteps += std::abs(cells[1][0] - lastDigit);
            lastDigit = cells[1][0];
        } else if (whole && touch && std::abs(*whole) < 10.0 && holds(lowered(cells[1]), "e") &&
                   !holds(cells[1], ".") && isDigit(cells[1][0]) && toNumber(cells[1])) { // such as 1,29E-04
            ++pairs;
            ++telling;
        } else if (cells.size() > 1 && !std::ranges::all_of(cells, isMissingCell)) {
            ++others;
        }
    }
    // A single decimal is noise, whose digits lie 3.3 apart on average.
    const bool isNoise = longestFraction == 1 && pairs > 50 && digitSteps > 2 * static_cast<int>(pairs);
    return others <= pairs / 50 && (telling > 0 || isNoise);
}

} // namespace ecgait
