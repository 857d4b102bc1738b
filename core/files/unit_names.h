#pragma once
// Units as files spell them.

#include "core/signal/sample_block.h"

namespace ecgait {

/// Such as 0.001 for "µV", "mg" and "ms". Nothing for a unit of another quantity.
[[nodiscard]] std::optional<double> millivoltsPer(std::string_view unit);
[[nodiscard]] std::optional<double> gPer(std::string_view unit);
[[nodiscard]] std::optional<double> secondsPer(std::string_view unit);

/// A voltage, a converter's counts or none, which tell nothing of the sensor.
[[nodiscard]] bool isRawUnit(std::string_view unit);
/// That of a rate, a time, a share, a pressure or an impedance.
[[nodiscard]] bool isOtherUnit(std::string_view unit);

struct EcgScale {
    Unit unit;
    double factor;
};
/// To mV if the unit is a voltage, and otherwise counts as they are.
[[nodiscard]] EcgScale ecgScale(std::string_view unit, std::vector<std::string>& notes);

/// An accelerometer feels gravity, so the usual size of its samples tells its unit.
[[nodiscard]] std::optional<std::string> unitOfGravity(std::vector<float> sizes);

} // namespace ecgait
