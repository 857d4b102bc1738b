#pragma once

#include "core/files/read_options.h"
#include "core/sources/sources.h"

#include <array>
#include <functional>
#include <string>

namespace CLI {
class App;
class Option;
} // namespace CLI

namespace ecgait {

struct Bounds {
    double lowest;
    double highest;
    bool whole = false;
};

using UseText = std::function<void(const std::string&)>;

/// `type` stands for the value in the help.
CLI::Option* addText(CLI::App& command, const std::string& name, const std::string& type, const std::string& help,
                     const UseText& use);
/// Refuses all but two words.
CLI::Option* addEither(CLI::App& command, const std::string& name, const std::string& type, const std::string& help,
                       const std::array<std::string, 2>& words, const UseText& use);
/// CLI11's own numbers accept "nan", octal and the like.
CLI::Option* addNumber(CLI::App& command, const std::string& name, const std::string& type, const std::string& help,
                       Bounds bounds, const std::function<void(double)>& use);
void addTableOptions(CLI::App& command, TableFormat& format);
void addReadOptions(CLI::App& command, ReadOptions& read);
/// `--source` and `--speed`. Returns the first.
CLI::Option* addSourceOptions(CLI::App& command, SourceAddress& source, double& speed);

/// Parses the arguments and then calls `check`, which may throw `Error`. Returns the exit status if the program is
/// done: after `--help`, or after one line that says what is wrong.
[[nodiscard]] std::optional<int> parseArguments(CLI::App& app, int argc, char** argv,
                                                const std::function<void()>& check = {});
/// Runs a program's body, and turns what it throws into one line and an exit status.
[[nodiscard]] int runReportingErrors(const char* program, const std::function<int()>& body) noexcept;

} // namespace ecgait
