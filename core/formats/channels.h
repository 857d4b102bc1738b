#pragma once
#include "core/formats/read_options.h"
#include "core/signal/sample_block.h"

#include <array>

namespace ecgait {

/// A signal or a column, as its file names it.
struct ChannelInfo {
    std::string label;
    std::string unit;
    bool isSignal = true; ///< annotations, status words and clocks are not
};

/// The indices of the channels to load.
struct ChannelChoice {
    std::optional<std::size_t> ecg;
    std::optional<std::array<std::size_t, 3>> acceleration;
};

/// Goes by the options, then by the labels. Throws `Error`, listing the channels, if it finds neither signal.
[[nodiscard]] ChannelChoice chooseChannels(std::span<const ChannelInfo> channels, const ReadOptions& options,
                                           std::vector<std::string>& notes);

/// Such as: 2 "MLII".
[[nodiscard]] std::string describeChannel(std::span<const ChannelInfo> channels, std::size_t index);

/// Such as: channels 2 "X", 3 "Y", 4 "Z".
[[nodiscard]] std::string describeOrigin(std::span<const ChannelInfo> channels, std::span<const std::size_t> indices);
[[nodiscard]] std::string whyAxisIsUnusable(std::span<const ChannelInfo> channels, std::size_t index);

struct EcgScale {
    Unit unit;
    double factor;
};
/// To mV if the unit is a voltage, and otherwise counts as they are.
[[nodiscard]] EcgScale ecgScale(std::string_view unit, std::vector<std::string>& notes);

/// Factors from a unit as files spell it; nothing for one that is not a voltage, or an acceleration.
[[nodiscard]] std::optional<double> millivoltsPer(std::string_view unit);
[[nodiscard]] std::optional<double> gPer(std::string_view unit);

/// Throws `Error` for a rate that no sensor has.
void checkRate(Hertz rate);

} // namespace ecgait
