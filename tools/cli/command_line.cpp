#include "tools/cli/command_line.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <limits>
#include <utility>

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"
#include "tools/cli/console.hpp"

namespace poolscope::cli {
namespace {

constexpr const char* kFooter =
    "Example:\n  poolscope run scenarios/seven-tasks.json\n\n"
    "'poolscope COMMAND --help' gives a command's options and an example.\n"
    "Exit status: 0 success; 1 an expectation, baseline or invariant failed;\n"
    "2 bad input or usage; 3 a limit was reached, or output could not be written.";

/// Carries a command's status out of the parser, which calls the command.
struct Finished : std::exception {
    explicit Finished(Exit exit) : status(exit) {}
    Exit status;
};

/// Takes the flag and one of its values.
using Store = std::function<void(const std::string&, const std::string&)>;

CLI::Option* addOption(CLI::App& app, const std::string& usage, const std::string& help,
                       Store store) {
    const std::size_t space = usage.find(' ');
    const std::string flag = usage.substr(0, space);
    CLI::callback_t storeAll = [flag, store = std::move(store)](const CLI::results_t& values) {
        for (const std::string& value : values) store(flag, value);
        return true;
    };
    CLI::Option* const option = app.add_option(flag, std::move(storeAll), help);
    if (space != std::string::npos) option->type_name(usage.substr(space + 1));
    return option->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
}

[[noreturn]] void refuse(const std::string& flag, const std::string& expected,
                         const std::string& value) {
    throw CLI::ValidationError(
        flag, fmt::format("expected {}, but got \"{}\"", expected, sim::printable(value)));
}

Store into(std::string& target) {
    return [&target](const std::string& flag, const std::string& value) {
        if (value.empty()) refuse(flag, "a value", value);
        target = value;
    };
}

Store onto(std::vector<std::string>& target) {
    return [&target](const std::string&, const std::string& value) { target.push_back(value); };
}

/// Stricter than CLI11, which reads "010" as 8 and lets "-1" wrap round.
template <typename Integer>
Integer wholeNumber(const std::string& flag, const std::string& text, Integer least, Integer most) {
    Integer number = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, number);
    if (error != std::errc() || stop != end || number < least || number > most) {
        refuse(flag, fmt::format("a whole number from {} to {}", least, most), text);
    }
    return number;
}

bool isRepeatable(const CLI::App& app, const std::string& command, const std::string& flag) {
    for (const CLI::App* candidate : app.get_subcommands({})) {
        if (candidate->get_name() != command || !flag.starts_with("--")) continue;
        const CLI::Option* const option = candidate->get_option_no_throw(flag);
        return option != nullptr &&
               option->get_multi_option_policy() == CLI::MultiOptionPolicy::TakeAll;
    }
    return false;
}

bool isAssignment(const std::string& word) {
    return !word.starts_with('-') && word.find('=') != std::string::npos &&
           ::access(word.c_str(), F_OK) != 0;
}

/// Turns "--vary a=1 b=2 FILE" into "--vary a=1 --vary b=2 FILE". An option that simply took many
/// values would take FILE too.
std::vector<std::string> withFlagsRepeated(const CLI::App& app,
                                           const std::vector<std::string>& words) {
    std::vector<std::string> result;
    std::string repeating;
    for (const std::string& word : words) {
        if (!repeating.empty() && result.back() != repeating) {
            if (isAssignment(word)) {
                result.push_back(repeating);
            } else {
                repeating.clear();
            }
        }
        const std::string flag = word.substr(0, word.find('='));
        if (isRepeatable(app, words.front(), flag)) repeating = flag;
        result.push_back(word);
    }
    return result;
}

[[noreturn]] void failUsage(const CLI::App& app, const std::string& fault) {
    const std::vector<CLI::App*> chosen = app.get_subcommands();
    const std::string command = chosen.empty() ? "" : chosen.front()->get_name() + " ";
    throw sim::InputError(
        fmt::format("{}\nRun 'poolscope {}--help' for usage.", sim::printable(fault), command));
}

std::string unexpectedArgument(const CLI::App& app) {
    const std::string word = app.remaining(true).at(0);
    if (word.size() > 1 && word.starts_with('-')) return "unknown option " + word;
    if (!app.get_subcommands().empty()) return fmt::format("unexpected argument \"{}\"", word);

    std::string commands;
    for (const CLI::App* command : app.get_subcommands({})) {
        commands += (commands.empty() ? "" : ", ") + command->get_name();
    }
    return fmt::format("unknown command \"{}\"; the commands are {}", word, commands);
}

}  // namespace

Command& Command::positional(const std::string& name, std::string& target,
                             const std::string& help) {
    addOption(*app_, name, help, into(target))->required();
    return *this;
}

Command& Command::positionals(const std::string& name, std::vector<std::string>& target,
                              const std::string& help) {
    addOption(*app_, name, help, onto(target))
        ->take_all()
        ->expected(1, -1)
        ->allow_extra_args()
        ->required();
    return *this;
}

Command& Command::option(const std::string& usage, std::string& target, const std::string& help) {
    addOption(*app_, usage, help, into(target));
    return *this;
}

Command& Command::option(const std::string& usage, std::optional<std::uint64_t>& target,
                         const std::string& help) {
    addOption(*app_, usage, help, [&target](const std::string& flag, const std::string& value) {
        using Range = std::numeric_limits<std::uint64_t>;
        target = wholeNumber(flag, value, Range::min(), Range::max());
    });
    return *this;
}

Command& Command::option(const std::string& usage, int& target, int least, int most,
                         const std::string& help) {
    addOption(*app_, usage, help,
              [&target, least, most](const std::string& flag, const std::string& value) {
                  target = wholeNumber(flag, value, least, most);
              });
    return *this;
}

Command& Command::repeated(const std::string& usage, std::vector<std::string>& target,
                           const std::string& help) {
    addOption(*app_, usage, help, onto(target))->take_all();
    return *this;
}

Command& Command::choice(const std::string& flag, std::string& target,
                         const std::vector<std::string>& values, const std::string& help) {
    const std::string alternatives = CLI::detail::join(values, "|");
    addOption(*app_, flag, help,
              [&target, values, alternatives](const std::string& name, const std::string& value) {
                  if (std::find(values.begin(), values.end(), value) == values.end()) {
                      refuse(name, alternatives, value);
                  }
                  target = value;
              })
        ->type_name(alternatives);
    return *this;
}

Command& Command::flag(const std::string& flag, bool& target, const std::string& help) {
    app_->add_flag_callback(
        flag, [&target] { target = true; }, help);
    return *this;
}

void Command::action(std::function<Exit()> action) {
    app_->callback([action = std::move(action)] {
        if (const Exit status = action(); status != Exit::Success) throw Finished(status);
    });
}

CommandLine::CommandLine()
    : app_(std::make_unique<CLI::App>(
          "Shows what a Java service's thread pools will do under load, why, and what cures it.",
          "poolscope")) {
    app_->set_help_flag("-h,--help", "Show this help");
    app_->set_version_flag("--version", "poolscope " POOLSCOPE_VERSION, "Show the version");
    app_->require_subcommand(0, 1);
    app_->footer(kFooter);
    app_->get_formatter()->label("SUBCOMMAND", "COMMAND");
    app_->get_formatter()->label("Positionals", "Arguments");
    app_->get_formatter()->label("REQUIRED", "");
}

CommandLine::~CommandLine() = default;

Command CommandLine::add(const std::string& name, const std::string& summary,
                         const std::string& example) {
    CLI::App* const command = app_->add_subcommand(name, summary);
    command->group("Commands")->footer("Example:\n  " + example);
    return Command(*command);
}

Exit CommandLine::run(int argc, const char* const* argv) {
    std::vector<std::string> words = withFlagsRepeated(*app_, {argv + 1, argv + argc});
    std::reverse(words.begin(), words.end());  // CLI11 takes them from the back.
    try {
        app_->parse(words);
        if (app_->get_subcommands().empty())
            throw sim::InputError("name a command\n\n" + app_->help());
    } catch (const Finished& finished) {
        return finished.status;
    } catch (const CLI::CallForHelp&) {
        print(app_->help());
    } catch (const CLI::CallForVersion& version) {
        print(std::string(version.what()) + '\n');
    } catch (const CLI::ExtrasError&) {
        failUsage(*app_, unexpectedArgument(*app_));
    } catch (const CLI::ParseError& error) {
        failUsage(*app_, error.what());
    }
    return Exit::Success;
}

}  // namespace poolscope::cli
