#pragma once

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/import/logs/read_log.hpp"
#include "sim/import/metrics/scraped_service.hpp"
#include "sim/import/recording/read_recording.hpp"
#include "sim/import/spring/spring_service.hpp"
#include "sim/scenario/fingerprint.hpp"
#include "sim/scenario/scenario_file.hpp"
#include "sim/scenario/scenario_writer.hpp"
#include "sim/scenario/starter/recorded/recorded_scenario.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/text/duration.hpp"

/// What the readers promise for any bytes at all. The fuzzers and the property tests share it.
/// Each check gives whether the bytes were accepted, and throws if a promise is broken.
namespace poolscope::fuzz {

inline void require(bool holds, const char* promise) {
    if (!holds) throw std::logic_error(promise);
}

inline bool refused(const sim::InputError& error) {
    std::string message = error.what();
    std::erase(message, '\n');
    require(!message.empty() && message.size() < 1'000'000, "a message is of a readable size");
    require(sim::printable(message) == message, "a message is safe on a terminal");
    return false;
}

inline bool checkTime(std::string_view bytes) {
    const sim::input::ParsedTime time = sim::input::parseTime(bytes);
    if (!time.ok()) return refused(sim::InputError(sim::input::timeFaultText(time.fault, bytes)));
    require(time.value >= -sim::limits::kTime && time.value <= sim::limits::kTime,
            "a time is within the limit");
    require(sim::input::parseTime(sim::exactTimeText(time.value)).value == time.value,
            "a time reads back as itself");
    return true;
}

inline void requireSafe(const std::vector<std::string>& lines) {
    for (const std::string& line : lines)
        require(sim::printable(line) == line, "a note is safe on a terminal");
}

/// Takes the first line if it starts with "!", and gives the rest of that.
inline std::optional<std::string_view> takeMarkedLine(std::string_view& bytes) {
    const std::size_t end = bytes.find('\n');
    if (!bytes.starts_with('!') || end == std::string_view::npos) return std::nullopt;
    return std::exchange(bytes, bytes.substr(end + 1)).substr(1, end - 1);
}

/// Gives how many there are.
inline std::size_t checkRows(const std::vector<sim::LogRow>& rows) {
    Nanos latest = 0;
    for (const sim::LogRow& row : rows) {
        require(row.offset >= latest && row.offset <= sim::limits::kTime, "rows are in order");
        require(row.duration >= 0 && row.duration <= sim::limits::kTime,
                "a duration is within the limit");
        latest = row.offset;
    }
    return rows.size();
}

/// A log of any format. A first line of "!PATTERN" is its pattern, and one with "took" in it
/// has that column and "at". Its length chooses what else the scenario says about it.
inline bool checkLog(std::string_view bytes) {
    sim::LogFormat format{.pattern = std::string(takeMarkedLine(bytes).value_or(""))};
    if (bytes.find("took") != std::string_view::npos) {
        format.at = {"at"};
        format.duration = {"took"};
        if (bytes.size() % 2 == 1) format.at.unit = format.duration->unit = kSecond;
        if (bytes.size() % 3 == 1) format.duration.reset();
    }
    if (bytes.size() % 5 == 1) format.decimalMark = ',';
    if (bytes.size() % 7 == 1) format.dateOrder = sim::DateOrder::MonthFirst;
    if (bytes.size() % 11 == 1) format.stamp = sim::LogStamp::End;
    if (bytes.size() % 13 == 1) format.where = {{"path", {"/a", "\"b\"", "/*/{id}"}}};
    if (bytes.size() % 3 == 0) format.routes.emplace();
    if (bytes.size() % 9 == 0) format.routes = {"GET /a", "/b/*", "Login*", "*/{id}"};
    format.skipBadRows = bytes.size() % 4 == 1;
    try {
        const sim::input::Log log =
            sim::input::readLog("log.csv", sim::input::logOf(std::string(bytes)), format);
        std::size_t count = checkRows(log.rows);
        bool startsAtZero = !log.rows.empty() && log.rows[0].offset == 0;
        for (const sim::input::LogRoute& route : log.routes) {
            count += checkRows(route.rows);
            startsAtZero = startsAtZero || (!route.rows.empty() && route.rows[0].offset == 0);
            requireSafe({route.pattern});
        }
        require(startsAtZero, "the earliest row arrives first");
        require(count == log.count, "each row that was kept is in one route");
        requireSafe({log.summary});
        requireSafe(log.notes);
        return true;
    } catch (const sim::InputError& error) {
        return refused(error);
    }
}

/// The file `name` of a service. A file beside it has a password, which it may refer to.
inline bool checkSpringFile(std::string_view bytes, const std::string& name) {
    const std::string secret = "Zq7xK9wV2pLm";
    if (bytes.find(secret.substr(0, 4)) != std::string_view::npos) return false;
    sim::input::ConfigFiles files([&](const std::string& path) -> std::optional<std::string> {
        if (path == name) return std::string(bytes);
        if (path == "application.yaml") return "password: " + secret;
        return std::nullopt;
    });
    try {
        const sim::input::SpringService service = sim::input::readSpringService({name}, files);
        for (const sim::input::PoolSettings& pool : service.pools)
            require(
                !pool.maximumPoolSize || pool.maximumPoolSize >= std::max(*pool.corePoolSize, 1),
                "Java can build each pool");
        require(service.database.permits > 0, "the database has a connection");
        for (const auto* lines : {&service.notes, &service.assumes}) {
            requireSafe(*lines);
            for (const std::string& line : *lines)
                require(line.find(secret) == std::string::npos, "a note shows no password");
        }
        return true;
    } catch (const sim::InputError& error) {
        require(std::string_view(error.what()).find(secret) == std::string_view::npos,
                "an error shows no password");
        return refused(error);
    }
}

inline bool checkYaml(std::string_view bytes) { return checkSpringFile(bytes, "application.yml"); }
inline bool checkProperties(std::string_view bytes) {
    return checkSpringFile(bytes, "application.properties");
}

/// One scrape, or two with a line of "# EOF" between them.
inline bool checkMetrics(std::string_view bytes) {
    try {
        const std::size_t middle = bytes.find("# EOF\n");
        std::vector<sim::input::Scrape> scrapes{
            sim::input::parseScrape({"first", std::string(bytes.substr(0, middle))})};
        if (middle != std::string_view::npos)
            scrapes.push_back(sim::input::parseScrape({"last", std::string(bytes.substr(middle))}));
        const sim::input::ScrapedService service = sim::input::readScrapedService(scrapes);
        for (const sim::input::ScrapedLoad& load : service.loads) {
            require(load.rate > 0, "a rate is above 0");
            if (!load.durations) continue;
            require(load.durations->mean > 0 && load.durations->stddev >= 0,
                    "a mean is above 0, and a deviation is a number");
            Nanos lower = 0;
            for (const auto& [rank, time] : load.durations->percentiles) {
                require(time >= lower && time <= sim::limits::kTime, "percentiles rise");
                lower = time;
            }
        }
        requireSafe(service.assumes);
        requireSafe(service.measured);
        requireSafe(service.guessed);
        return true;
    } catch (const sim::InputError& error) {
        return refused(error);
    }
}

/// Whatever the reader accepts becomes a valid scenario, unless it is all housekeeping.
inline bool checkRecording(std::string_view bytes) {
    sim::input::Recording recording;
    try {
        recording = sim::input::readRecording(
            "a.recording", sim::readerOf(std::make_shared<const std::string>(bytes)));
    } catch (const sim::InputError& error) {
        return refused(error);
    }
    try {
        requireSafe(sim::recordedScenario(std::move(recording), {}).scenario.notes);
        return true;
    } catch (const sim::InputError& error) {
        if (!std::string_view(error.what()).starts_with("a.recording: ")) throw;
        return refused(error);
    }
}

/// No file is opened: every log is the same small one, and so is every Spring file.
inline sim::ScenarioFile scenarioWithFixedLog(std::string_view text) {
    return sim::ScenarioFile::fromText(text, "/scenario.json", [](const std::string& path) {
        return path.ends_with(".yml") ? "server.tomcat.threads.max: ${THREADS:5}"
                                      : "timeStamp,elapsed,label\n20,5,a\n10,7,/b/1\n";
    });
}

/// Lines at the start of the form "!KEY=VALUE" are settings.
inline bool checkScenario(std::string_view bytes) {
    sim::Scenario scenario;
    try {
        std::vector<sim::Setting> settings;
        while (const auto line = takeMarkedLine(bytes))
            settings.push_back(sim::parseSetting(*line));
        scenario = scenarioWithFixedLog(bytes).build(settings);
    } catch (const sim::InputError& error) {
        return refused(error);
    }
    const std::string written = sim::writeScenario(scenario);
    const sim::Scenario again = scenarioWithFixedLog(written).build();
    require(sim::writeScenario(again) == written, "a written scenario reads back as itself");
    require(sim::fingerprint(again) == sim::fingerprint(scenario), "writing keeps the fingerprint");
    return true;
}

}  // namespace poolscope::fuzz
