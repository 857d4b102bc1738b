#pragma once

#include "core/counting/settings.h"

#include <filesystem>

namespace ecgait {

/// Settings that a user has saved under a name: a JSON file each, in one folder.
class NamedSettings {
public:
    explicit NamedSettings(std::filesystem::path folder) : m_folder(std::move(folder)) {}

    [[nodiscard]] std::vector<std::string> names() const;
    /// Both throw `Error`. A name that is taken is never replaced.
    [[nodiscard]] AnalysisSettings load(const std::string& nameOrFile) const;
    void save(const std::string& name, const AnalysisSettings& settings) const;
    void checkNewName(const std::string& name) const;

private:
    std::filesystem::path m_folder;
};

} // namespace ecgait
