#include "core/study/named_settings.h"

#include "core/files/json_depth.h"
#include "core/files/output_file.h"
#include "core/files/text/named_rows.h"
#include "core/signal/text.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace ecgait {
namespace {

constexpr int settingsFormat = 1;

AnalysisSettings settingsIn(const std::string& text) {
    checkJsonDepth(text);
    const auto json = nlohmann::json::parse(text, nullptr, false);
    if (!json.contains("format")) {
        throw Error(json.is_discarded() ? "it is not sound JSON" : "it has no \"format\"");
    }
    if (json.at("format") != settingsFormat) {
        throw Error(
            fmt::format("it has format {}, and this ecgait reads format {}", json.at("format").dump(), settingsFormat));
    }
    if (!json.contains("settings") || !json.at("settings").is_object()) {
        throw Error("it has no \"settings\"");
    }
    std::map<std::string, double> values;
    for (const auto& [key, value] : json.at("settings").items()) {
        if (!valuesOf({}).contains(key)) {
            throw Error(fmt::format("there is no setting \"{}\"", printable(key)));
        }
        if (!value.is_number()) {
            throw Error(fmt::format("\"{}\" must be a number, not {}", key, value.dump()));
        }
        values[key] = value.get<double>();
    }
    const AnalysisSettings settings = withValues({}, values);
    checkForCounting(settings);
    return settings;
}

} // namespace

std::vector<std::string> NamedSettings::names() const {
    std::vector<std::string> found;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(m_folder, ignored)) {
        if (entry.path().extension() == ".json") {
            found.push_back(entry.path().stem().string());
        }
    }
    std::ranges::sort(found);
    return found;
}

AnalysisSettings NamedSettings::load(const std::string& nameOrFile) const {
    std::error_code ignored;
    const std::filesystem::path named = m_folder / (nameOrFile + ".json");
    if (!exists(named, ignored) && !std::filesystem::exists(nameOrFile, ignored)) {
        throw Error(fmt::format("no settings are saved as \"{}\"; there are: {}", printable(nameOrFile),
                                names().empty() ? "none" : printable(fmt::format("{}", fmt::join(names(), ", ")))));
    }
    try {
        return settingsIn(readSmallText(InputFile(exists(named, ignored) ? named : std::filesystem::path(nameOrFile))));
    } catch (const std::exception& error) {
        throw Error(
            fmt::format("the settings \"{}\" cannot be used: {}", printable(nameOrFile), printable(error.what())));
    }
}

void NamedSettings::checkNewName(const std::string& name) const {
    if (name.empty() || name.size() > 100 || name != printable(name) ||
        name.find_first_of("/\\") != std::string::npos) {
        throw Error("a name for settings needs 1 to 100 characters, and no slash");
    }
    if (std::ranges::count(names(), name) > 0) {
        throw Error(fmt::format("there are settings named \"{}\" already; choose another name", name));
    }
}

void NamedSettings::save(const std::string& name, const AnalysisSettings& settings) const {
    checkNewName(name);
    std::error_code ignored;
    create_directories(m_folder, ignored);
    writeWholeFile(m_folder / (name + ".json"),
                   nlohmann::json{{"format", settingsFormat}, {"settings", valuesOf(settings)}}.dump(2) + '\n');
}

} // namespace ecgait
