#include "app/cli/heart.h"

#include <fmt/core.h>

namespace ecgait::cli {

void printHeart(const Heart& heart) {
    fmt::print("\n");
    printRow("Heart", fmt::format("{:g} to {:g} s", heart.span.start.count(), heart.span.end.count()));
    for (const HeartColumn& column : heartColumns()) {
        const HeartValue& figure = heart.*column.value;
        if (figure.value || column.value == &Heart::rmssd) {
            printRow(fmt::format("  {}", column.title),
                     figure.value ? fmt::format("{:.{}f} {}", *figure.value, column.decimals, column.unit)
                                  : fmt::format("none: {}", figure.whyBlank));
        }
    }
}

} // namespace ecgait::cli
