#pragma once
// Platform-specific (Linux): everything in the core that standard C++ cannot do.
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>

namespace ecgait {

/// Locks a file until it is closed, or its holder dies, however that happens. The contents stay writable.
void claimFile(std::FILE* file);
/// The same without waiting; false if the file is claimed already.
[[nodiscard]] bool tryToClaimFile(std::FILE* file);
/// Through any other handle, also one of this program.
[[nodiscard]] bool isFileClaimed(std::FILE* file);

/// False, with `errno` set, if it fails.
[[nodiscard]] bool flushToDisk(std::FILE* file);

/// Whether it is a link such as /dev/stdout, which stands for a file that is open already.
[[nodiscard]] bool standsForOpenFile(const std::filesystem::path& path);

/// Where named settings are kept.
[[nodiscard]] std::string settingsFolder();
/// Where the user's work on a recording is kept if it cannot lie beside that.
[[nodiscard]] std::string annotationFolder();

/// Runs `work` in a copy of this process, whose changes are lost. False if it returns false, crashes or takes more than
/// this much CPU time. It must take no lock that another thread may hold.
[[nodiscard]] bool succeedsInCopy(std::chrono::seconds limit, const std::function<bool()>& work);

/// While the result lives, C libraries on this thread take text for UTF-8.
[[nodiscard]] std::shared_ptr<void> utf8OnThisThread();

} // namespace ecgait
