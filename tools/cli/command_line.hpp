#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

/// A thin front for CLI11, which is slow to compile and so is included by one file alone.
namespace poolscope::cli {

enum class Exit : std::uint8_t { Success = 0, Failed = 1, BadInput = 2, Limit = 3 };

/// Declares one command's arguments. Each target keeps its value as the default, and must outlive
/// the parse: keep the targets in a shared_ptr that the action holds.
class Command {
public:
    explicit Command(CLI::App& app) : app_(&app) {}

    Command& positional(const std::string& name, std::string& target, const std::string& help);
    Command& positionals(const std::string& name, std::vector<std::string>& target,
                         const std::string& help);

    /// `usage` is the flag and a word for its value: "--trace OUT". A word alone is a positional
    /// argument that may be left out.
    Command& option(const std::string& usage, std::string& target, const std::string& help);
    Command& option(const std::string& usage, std::optional<std::uint64_t>& target,
                    const std::string& help);
    Command& option(const std::string& usage, int& target, int least, int most,
                    const std::string& help);
    Command& repeated(const std::string& usage, std::vector<std::string>& target,
                      const std::string& help);
    Command& choice(const std::string& flag, std::string& target,
                    const std::vector<std::string>& values, const std::string& help);
    Command& flag(const std::string& flag, bool& target, const std::string& help);

    /// What the command does. It may throw the errors of sim/support/errors.hpp.
    void action(std::function<Exit()> action);

private:
    CLI::App* app_;
};

class CommandLine {
public:
    CommandLine();
    ~CommandLine();

    /// `example` is a whole command line, shown at the end of the command's help.
    Command add(const std::string& name, const std::string& summary, const std::string& example);

    /// Parses the arguments and runs the chosen command.
    Exit run(int argc, const char* const* argv);

private:
    std::unique_ptr<CLI::App> app_;
};

}  // namespace poolscope::cli
