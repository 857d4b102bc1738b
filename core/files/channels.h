#pragma once
#include "core/files/read_options.h"
#include "core/files/unit_names.h"
#include "core/signal/error.h"
#include "core/signal/sample_block.h"

#include <array>

namespace ecgait {

/// A signal or a column, as its file names it.
struct ChannelInfo {
    std::string label;
    std::string unit;
    bool isSignal = true;      ///< annotations, status words and clocks are not
    std::string role;          ///< what tells its kind, if the label holds more than that
    std::optional<Hertz> rate; ///< where each channel has its own
};

/// The file cannot tell how it is to be read, but `ReadOptions` can.
class NeedsChoice : public Error {
public:
    NeedsChoice(const Error& error, std::vector<ChannelInfo> found) : Error(error), channels(std::move(found)) {}

    std::vector<ChannelInfo> channels;
    std::vector<std::string> parts;    ///< that `ReadOptions::part` can name
    std::vector<std::string> rowTypes; ///< that `ReadOptions::ecgChannel` can name
    bool hasUnclearDate = false;
};

/// The one or three channels that make up a signal.
struct ChosenSignal {
    Stream stream = Stream::Ecg;
    Place place = Place::Chest;
    std::vector<std::size_t> indices;
    std::string site; ///< of a pressure channel, such as "heel"
};

/// The indices of the channels to load.
struct ChannelChoice {
    std::optional<std::size_t> ecg;
    std::optional<std::array<std::size_t, 3>> acceleration;
    std::vector<ChosenSignal> legs;

    /// The chest's, and then the legs'.
    [[nodiscard]] std::vector<ChosenSignal> signals() const;
};

/// Puts the units that the options give in place of the file's. A leg keeps a unit that is known.
void applyUnits(std::span<ChannelInfo> channels, std::span<const ChosenSignal> signals, const ReadOptions& options);

/// Goes by the options, then by what the format knows, then by the labels. Throws `NeedsChoice` if it finds no
/// signal.
[[nodiscard]] ChannelChoice chooseChannels(std::span<const ChannelInfo> channels, const ReadOptions& options,
                                           std::vector<std::string>& notes, const ChannelChoice& known = {});
[[nodiscard]] std::optional<std::array<std::size_t, 3>> labelledAcceleration(std::span<const ChannelInfo> channels);
/// Whether a label says so, or names a lead.
[[nodiscard]] bool namesEcg(std::string_view label);
/// False if its label or unit says that it is something else.
[[nodiscard]] bool couldBeEcg(const ChannelInfo& channel);
[[nodiscard]] NeedsChoice noEcgAmong(std::span<const ChannelInfo> channels);

/// The index of a column that a user gave, counted from 1. Throws `Error` unless it is a signal.
[[nodiscard]] std::size_t askedColumn(std::span<const ChannelInfo> channels, int column);

/// Such as: 2 "MLII".
[[nodiscard]] std::string describeChannel(std::span<const ChannelInfo> channels, std::size_t index);

/// Such as: channels 2 "X", 3 "Y", 4 "Z".
[[nodiscard]] std::string describeOrigin(std::span<const ChannelInfo> channels, std::span<const std::size_t> indices,
                                         std::string_view noun = "channel");
[[nodiscard]] std::string whyUnusable(std::span<const ChannelInfo> channels, const ChosenSignal& chosen,
                                      std::size_t index);

struct Scaling {
    Unit unit;
    std::vector<double> factors; ///< one for each channel
};
/// To mV, g or counts. Nothing, and a note, if the channels do not make up an accelerometer.
[[nodiscard]] std::optional<Scaling> scalingOf(std::span<const ChannelInfo> channels, const ChosenSignal& chosen,
                                               std::vector<std::string>& notes);

} // namespace ecgait
