#pragma once
#include "core/motion/clean_ecg.h"
#include "core/study/recording_analysis.h"

#include <filesystem>

namespace ecgait {

/// What an output is made from.
struct OutputSource {
    RecordingAnalysis analysis;
    std::optional<TimeSpan> selection;
    CleanSettings clean;
    bool withPersonalDetails = false;
    Progress progress;
    std::stop_token stop;

    [[nodiscard]] const Recording& recording() const { return analysis.recording(); }
    [[nodiscard]] const Motion& motion() const { return *analysis.motion(stop); }
    [[nodiscard]] TimeSpan span() const { return selection.value_or(analysis.whole()); }
};

/// A kind of file that can be made from a recording.
struct Output {
    /// Decides where it is offered.
    enum class Group : std::uint8_t {
        Samples, ///< in the export dialog, and by `export`
        Counts,  ///< in the export dialog
        Motion,  ///< in the export dialog, and by an option of `analyse`
    };
    /// What the format could not hold as it was.
    using Notes = std::vector<std::string>;

    Group group;
    std::string_view key;
    std::string_view title;
    std::string_view extension;
    std::string_view heading; ///< how such a file starts; without one it cannot be told from a recording
    /// Throws `Error` if the recording lacks what it takes; no file is left behind then. Call `check` first.
    Notes (*write)(const OutputSource& source, const std::filesystem::path& path);
    /// Those of the number that each row starts with, if it does. Other programs' tables may share the heading.
    std::optional<std::size_t> decimals;
    bool needsLegs = false; ///< the window offers it only then

    /// With those that go with it.
    [[nodiscard]] std::vector<std::filesystem::path> files(const std::filesystem::path& path) const;
    /// Holds them all to `checkOutput`.
    void check(const std::filesystem::path& path, const std::vector<std::filesystem::path>& inputs,
               bool hasConsent) const;
};

/// Menus, dialogs and options follow these rows.
[[nodiscard]] std::span<const Output> allOutputs();
/// Whether a file that starts so is beyond doubt one of these, and so no recording.
[[nodiscard]] bool isAnOutput(std::string_view start);
/// The key must be in the table.
[[nodiscard]] const Output& outputNamed(std::string_view key);

} // namespace ecgait
