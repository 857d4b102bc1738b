#pragma once
#include "core/motion/clean_ecg.h"
#include "core/motion/motion.h"

#include <filesystem>

namespace ecgait {

/// What an export is made from.
struct MotionSource {
    const Recording& recording;
    const Motion& motion;
    TimeSpan span;
    CleanSettings clean;
    std::stop_token stop;
};

class OutputFile;

struct MotionExport {
    std::string_view key;
    std::string_view title;
    std::string_view extension;
    bool needsMotion; ///< otherwise the source's may be empty
    void (*writeTo)(const MotionSource&, OutputFile&);

    /// Throws `Error` if the recording lacks what it takes; no file is left behind then.
    void write(const MotionSource& source, const std::filesystem::path& path) const;
};

[[nodiscard]] std::span<const MotionExport> motionExports();
/// `start` is the first bytes of a file.
[[nodiscard]] bool looksLikeMotionExport(std::string_view start);

} // namespace ecgait
