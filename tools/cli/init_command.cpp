#include <sys/stat.h>

#include <algorithm>
#include <cstdio>
#include <memory>

#include "sim/import/recording/read_recording.hpp"
#include "sim/output/fit_text.hpp"
#include "sim/scenario/starter/starter.hpp"
#include "sim/support/output_file.hpp"
#include "sim/support/paths.hpp"
#include "sim/support/text.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/quantity.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/time_option.hpp"

namespace poolscope::cli {
namespace {

struct InitArguments {
    std::string recording;
    std::string rate;
    std::string p50;
    std::string p99;
    std::string core;
    std::string max;
    std::string queue;
    std::vector<std::string> profiles;
    std::vector<std::string> env;
    std::string laterScrape;
    std::string duration;
    std::string unit;
    std::vector<std::string> where;
    std::vector<std::string> expect;
    sim::Starter starter;  ///< With the flags that are plain text.
};

[[noreturn]] void refuse(const std::string& flag, const std::string& expected,
                         const std::string& text) {
    throw sim::InputError(flag + ": expected " + expected + ", found " +
                          sim::input::inQuotes(text));
}

std::optional<int> sizeOption(const std::string& flag, const std::string& text) {
    if (text.empty()) return std::nullopt;
    const auto size = sim::input::parseSize(text);
    if (!size || *size < 0) refuse(flag, "a whole number, or unlimited", text);
    return size;
}

std::optional<double> rateOption(const std::string& text) {
    const auto rate = sim::input::parseRate(text);
    if (!text.empty() && !rate) refuse("--rate", "a number of requests a second", text);
    return rate;
}

/// Splits at the first of the `signs`, which stays with the second part.
std::pair<std::string, std::string> splitOption(const std::string& flag, const std::string& text,
                                                const char* signs, const std::string& example) {
    const std::size_t sign = text.find_first_of(signs);
    if (sign == 0 || sign == std::string::npos) refuse(flag, "text such as " + example, text);
    return {std::string(sim::input::trimmed(text.substr(0, sign))), text.substr(sign)};
}

void addSpringOptions(const InitArguments& arguments, sim::input::SpringRequest& spring) {
    if (spring.file.empty() &&
        (!arguments.profiles.empty() || !arguments.env.empty() || spring.java != 0))
        throw sim::InputError("--profile, --env and --java need --spring FILE");
    for (std::string_view names : arguments.profiles)
        for (; !names.empty(); sim::input::take(names, ","))
            spring.profiles.emplace_back(
                sim::input::trimmed(sim::input::takeWhile(names, [](char c) { return c != ','; })));
    for (const std::string& text : arguments.env) {
        const auto [name, value] = splitOption("--env", text, "=", "THREADS=50");
        spring.env[name] = value.substr(1);
    }
}

void addLogOptions(const InitArguments& arguments, sim::LogFormat& format) {
    if (!arguments.duration.empty() || !arguments.unit.empty())
        format.duration = {arguments.duration};
    if (!arguments.unit.empty()) {
        format.duration->unit = sim::input::timeUnitNamed(arguments.unit);
        if (!format.duration->unit) refuse("--unit", "s, ms, us or ns", arguments.unit);
    }
    for (const std::string& text : arguments.where) {
        const auto pair = splitOption("--where", text, "=", "status=200");
        auto same = std::find_if(
            format.where.begin(), format.where.end(),
            [&](const sim::LogCondition& other) { return other.column == pair.first; });
        if (same == format.where.end()) same = format.where.insert(same, {pair.first});
        same->values.push_back(pair.second.substr(1));
    }
    if (arguments.starter.log.empty() && format != sim::LogFormat())
        throw sim::InputError(
            "--pattern, --at, --duration, --unit, --where and --skip-bad-rows need --log FILE");
}

sim::Starter starterOf(const InitArguments& arguments) {
    sim::Starter starter = arguments.starter;
    starter.corePoolSize = sizeOption("--core", arguments.core);
    starter.maximumPoolSize = sizeOption("--max", arguments.max);
    starter.queueCapacity = sizeOption("--queue", arguments.queue);
    starter.rate = rateOption(arguments.rate);
    if (!arguments.p50.empty()) starter.p50 = timeOption("--p50", arguments.p50);
    if (!arguments.p99.empty()) starter.p99 = timeOption("--p99", arguments.p99);
    addSpringOptions(arguments, starter.spring);
    addLogOptions(arguments, starter.logFormat);
    if (!arguments.laterScrape.empty()) {
        if (starter.metrics.empty())
            refuse("init", "--spring, --log or --metrics before a file", arguments.laterScrape);
        starter.metrics.push_back(arguments.laterScrape);
    }
    if (starter.metrics.size() > 2) throw sim::InputError("--metrics takes one or two scrapes");
    for (const std::string& text : arguments.expect)
        starter.expect.push_back(splitOption("--expect", text, "<>=!", "latency.p99<=200ms"));
    return starter;
}

/// An existing scenario may hold hours of edits.
void refuseToReplace(const std::string& path) {
    struct stat status {};
    if (!sim::isStandardOutput(path) && stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode))
        throw sim::InputError(sim::printable(path) +
                              " exists already; remove it, or choose another name");
}

/// The scenario's paths lead from its folder, so the fault would else be blamed on an input.
void checkFolderOf(const std::string& path) {
    const std::string folder = path.substr(0, path.rfind('/') + 1);
    struct stat status {};
    if (!folder.empty() && stat(folder.c_str(), &status) != 0)
        throw sim::InputError("--output: there is no folder " + sim::printable(folder) +
                              "; make it first");
}

void save(const sim::StarterScenario& scenario, const std::string& path) {
    for (const std::string& note : scenario.notes) complain("note: " + note);
    sim::writeFile(path, scenario.text);
}

void initFromRecording(const std::string& path, const sim::Starter& starter) {
    if (!starter.log.empty() || !starter.metrics.empty() || !starter.pool.empty() || starter.rate ||
        starter.p50 || starter.p99 || starter.corePoolSize || starter.maximumPoolSize ||
        starter.queueCapacity)
        throw sim::InputError(
            "--recording gives the load and the pools, so it goes only with --spring, --expect "
            "and --output; to try other values, give --set or --load to run");
    const sim::RecordedScenario made =
        sim::recordedScenario(sim::input::readRecording(path, sim::openFile(path)), starter);
    save(made.scenario, starter.output);
    // Beside the scenario, if that has taken standard output.
    const std::string fit = sim::fitText(made, sim::fitOf(made, starter.output));
    if (sim::isStandardOutput(starter.output))
        std::fputs(fit.c_str(), stderr);
    else
        print(fit);
}

Exit init(const InitArguments& arguments) {
    checkFolderOf(arguments.starter.output);
    refuseToReplace(arguments.starter.output);
    const sim::Starter starter = starterOf(arguments);
    if (arguments.recording.empty())
        save(sim::starterScenario(starter), starter.output);
    else
        initFromRecording(arguments.recording, starter);
    return Exit::Success;
}

}  // namespace

void addInitCommand(CommandLine& commandLine) {
    const auto arguments = std::make_shared<InitArguments>();
    sim::Starter& starter = arguments->starter;
    commandLine
        .add("init",
             "Write a scenario from a recording, Spring's settings, a log, metrics or flags",
             "poolscope init --recording shop.recording --output shop.json")
        .option("--recording FILE", arguments->recording, "What poolscope-agent.jar recorded")
        .option("--spring FILE", starter.spring.file,
                "Take the pools from this application.yml or .properties")
        .repeated("--profile NAME", arguments->profiles, "An active profile of Spring's")
        .repeated("--env NAME=VALUE", arguments->env, "One of the service's environment variables")
        .option("--java N", starter.spring.java, 8, 1000, "The service's Java version")
        .choice("--pool", starter.pool, {"task", "tomcat"},
                "The pool of Spring's that gets the load")
        .option("--log FILE", starter.log, "Replay this access log, JSON lines, or CSV")
        .option("--pattern TEXT", starter.logFormat.pattern, "The access log's pattern")
        .option("--at COLUMN", starter.logFormat.at.name, "The log's column of times")
        .option("--duration COLUMN", arguments->duration, "The log's column of durations")
        .option("--unit UNIT", arguments->unit, "Their unit: s, ms, us or ns")
        .repeated("--where COLUMN=VALUE", arguments->where, "Keep only the rows with this value")
        .flag("--skip-bad-rows", starter.logFormat.skipBadRows,
              "Pass over rows that cannot be read")
        .repeated("--metrics FILE", starter.metrics, "A saved scrape of /actuator/prometheus")
        .option("LATER", arguments->laterScrape, "A second scrape, after that of --metrics")
        .option("--rate N", arguments->rate, "Requests a second (100)")
        .option("--p50 TIME", arguments->p50, "The median time that a request runs (20ms)")
        .option("--p99 TIME", arguments->p99, "Its 99th percentile (10 times the median)")
        .option("--core N", arguments->core, "The core pool size (8)")
        .option("--max N", arguments->max, "The maximum pool size, or unlimited (the core size)")
        .option("--queue N", arguments->queue,
                "The queue's capacity, 0 for none, or unlimited (100)")
        .repeated("--expect GOAL", arguments->expect,
                  "A goal for check, such as 'latency.p99<=200ms'")
        .option("--output OUT", starter.output, "A new file to write")
        .action([arguments] { return init(*arguments); });
}

}  // namespace poolscope::cli
