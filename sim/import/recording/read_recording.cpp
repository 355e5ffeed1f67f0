#include "sim/import/recording/read_recording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "sim/import/foreign.hpp"
#include "sim/import/logs/text_stream.hpp"
#include "sim/import/recording/read_definitions.hpp"
#include "sim/import/recording/work_sampler.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

constexpr int kRecordingVersion = 1;
constexpr std::array<std::string_view, 7> kRecordedStepNames{"call", "sleep", "wait",   "submit",
                                                             "hold", "read",  "release"};

class RecordingReader {
public:
    RecordingReader(const std::string& path, ByteReader bytes) : stream_(path, std::move(bytes)) {}

    Recording read() {
        recording_.name = stream_.name();
        Cell text;
        if (!stream_.nextLine(text) || !isRecording(text.text)) refuseForeign();
        do {
            try {
                line_.open(text.text);
                readLine();
            } catch (const BadRecordingLine& bad) {
                const std::string message = stream_.describe(
                    text.offset + (bad.place - text.text.data()),
                    "the recording is damaged: " + bad.message + "; copy it again, or record anew");
                // Only a line that lacks its end can be where the file was cut.
                const bool isLast =
                    stream_.position() == stream_.text().size() && !stream_.text().ends_with('\n');
                if (!isLast || ended_ || recording_.java == 0) throw InputError(message);
            }
        } while (stream_.nextLine(text));
        finish();
        return std::move(recording_);
    }

private:
    enum class Thing : std::uint8_t { Pool, Resource, Peer };

    [[noreturn]] void refuseForeign() const {
        const std::string_view known = misplacedFileText(stream_.text());
        stream_.fail(known.empty() ? "this is no recording; make one with java "
                                     "-javaagent:poolscope-agent.jar=output=FILE"
                                   : known);
    }

    void readLine() {
        const std::string_view kind = line_.kind();
        if (ended_) line_.failAt(kind, "expected nothing after the last line");
        if (recording_.java == 0)
            readHeader();
        else if (kind == "route" || kind == "job")
            readRequest(kind);
        else if (kind == "pool")
            define(Thing::Pool, recording_.pools, readRecordedPool(line_));
        else if (kind == "resource")
            define(Thing::Resource, recording_.resources, readRecordedResource(line_));
        else if (kind == "peer")
            define(Thing::Peer, recording_.peers, readRecordedPeer(line_));
        else if (kind == "clock")
            readProgress();
        else if (kind == "threads")
            readThreads();
        else if (kind == "end")
            readEnd();
        else
            line_.close();
    }

    void readHeader() {
        constexpr int kMostCpus = 100'000;
        line_.requiredText("poolscope");
        if (const auto version = line_.required("version", 1, kIntegerMax);
            version > kRecordingVersion)
            stream_.fail(
                fmt::format("this recording has version {} of the format, and this "
                            "program reads up to {}; use a newer poolscope",
                            version, kRecordingVersion));
        recording_.cpus = static_cast<int>(line_.required("cpus", 1, kMostCpus));
        const auto java = static_cast<int>(line_.required("java", 1, kIntegerMax));
        line_.close();
        recording_.java = java;
    }

    /// A later line with the same number replaces the earlier one.
    template <class Definition>
    void define(Thing thing, std::vector<Definition>& all, Definition definition) {
        const auto id = static_cast<std::size_t>(
            line_.required(line_.kind(), 1, std::min(things_.size() + 1, limits::kRecordedNames)));
        line_.close();
        if (id > things_.size()) {
            things_.emplace_back(thing, all.size());
            all.emplace_back();
        }
        if (things_[id - 1].first != thing)
            line_.failAt(line_.kind(), "this number stands for another kind of thing");
        all[things_[id - 1].second] = std::move(definition);
    }

    std::uint32_t indexOf(Thing thing, std::int64_t id, const RecordingCursor& cursor) const {
        if (id < 1 || static_cast<std::size_t>(id) > things_.size() ||
            things_[id - 1].first != thing)
            cursor.fail(fmt::format("no line so far describes {} as what is needed here", id));
        return static_cast<std::uint32_t>(things_[id - 1].second);
    }

    void readRequest(std::string_view kind) {
        constexpr std::int64_t kMostWeight = 10'000'000;
        RecordedWork work{.name = recordedName(line_, kind), .http = kind == "route"};
        request_.at = line_.required("at", -kLongestRecorded, kLongestRecorded) * kMicrosecond;
        const auto weight = static_cast<double>(line_.number("weight", 1, kMostWeight).value_or(1));
        const bool failed = line_.number("failed", 0, 1) == 1;
        const std::optional<Nanos> delay = line_.time("delay");
        work.fixedDelay = delay.has_value();
        work.period = delay ? *delay : line_.time("period").value_or(0);
        const bool async = line_.number("async", 0, 1) == 1;
        readTasks(line_.list("tasks"));
        line_.close();
        if (async && request_.tasks.size() > 1) addWaitingClient(request_, asyncPool());
        work.pool = request_.tasks[0].pool;

        const auto [place, isNew] = kinds_.try_emplace(
            fmt::format("{} {} {} {}", kind, work.pool, work.period, work.name), kinds_.size());
        if (isNew) recording_.work.push_back(std::move(work));
        recording_.work[place->second].count += weight;
        recording_.work[place->second].failed += failed ? weight : 0;
        lastAnswer_ = std::max(lastAnswer_, request_.at + request_.tasks[0].ended);
        if (kinds_.size() > limits::kRecordedNames || !sampler_.offer(place->second, request_))
            stream_.fail(
                fmt::format("this recording has more kinds of request than can be held, "
                            "at most {} small ones; record a shorter time",
                            countText(limits::kRecordedNames)));
    }

    std::uint32_t asyncPool() {
        if (!asyncPool_) {
            asyncPool_ = static_cast<std::uint32_t>(recording_.pools.size());
            recording_.pools.push_back({{.name = "async requests", .kind = "cached"}});
        }
        return *asyncPool_;
    }

    void readTasks(RecordingCursor& cursor) {
        std::size_t count = 0;
        stepsLeft_ = limits::kRecordedSteps;
        latestTask_ = 0;
        do {
            if (count == limits::kRecordedTasks) cursor.fail("a request has too many tasks");
            // The tasks of the last request lend their memory.
            if (count == request_.tasks.size()) request_.tasks.emplace_back();
            readTask(cursor, static_cast<std::uint32_t>(count++));
        } while (cursor.takes(','));
        if (latestTask_ >= count) cursor.fail("a step names a task that is not there");
        cursor.expect(']');
        request_.tasks.resize(count);
    }

    void readTask(RecordingCursor& cursor, std::uint32_t index) {
        RecordedTask& task = request_.tasks[index];
        cursor.expect('[');
        const std::int64_t pool = cursor.number(0, kIntegerMax);
        task.pool = pool == 0 && index > 0 ? kNothingRecorded : indexOf(Thing::Pool, pool, cursor);
        task.parent = static_cast<std::uint32_t>(cursor.nextNumber(index > 0 ? 1 : 0, index) - 1);
        task.submitted = cursor.nextTime();
        task.started = cursor.nextTime();
        task.ended = cursor.nextTime();
        if (task.ended < task.started) cursor.fail("a task ends before it starts");
        task.cpu = cursor.nextTime();
        task.steps.clear();
        cursor.expect(',');
        cursor.expect('[');
        if (!cursor.takes(']')) {
            do {
                task.steps.push_back(readStep(cursor, index));
            } while (cursor.takes(','));
            cursor.expect(']');
        }
        cursor.expect(']');
    }

    RecordedStep readStep(RecordingCursor& cursor, std::uint32_t task) {
        using Kind = RecordedStep::Kind;
        if (stepsLeft_-- == 0) cursor.fail("a request has too many steps");
        cursor.expect('[');
        const std::string_view word = cursor.text();
        const auto* name = std::find(kRecordedStepNames.begin(), kRecordedStepNames.end(), word);
        if (name == kRecordedStepNames.end()) cursor.fail("there is no step " + inQuotes(word));
        RecordedStep step{.kind = static_cast<Kind>(name - kRecordedStepNames.begin()),
                          .at = cursor.nextTime(),
                          .cpu = cursor.nextTime(),
                          .took = cursor.nextTime()};
        const std::int64_t id = cursor.nextNumber(0, step.kind == Kind::Sleep ? 0 : kIntegerMax);
        if (step.kind == Kind::Call) {
            step.subject = indexOf(Thing::Peer, id, cursor);
            step.share = std::min(cursor.nextTime(), step.took);
        } else if (step.takes() || step.kind == Kind::Release) {
            step.subject = indexOf(Thing::Resource, id, cursor);
        } else if (id != 0 || step.kind == Kind::Submit) {
            if (id <= task + 1) cursor.fail("a step names a task that is not a later one");
            step.subject = static_cast<std::uint32_t>(id - 1);
            latestTask_ = std::max(latestTask_, step.subject);
        }
        cursor.expect(']');
        return step;
    }

    double cpuTime(std::string_view key) {
        return static_cast<double>(line_.time(key).value_or(0));
    }

    void readProgress() {
        const Nanos clock = line_.required("clock", 0, kLongestRecorded) * kMicrosecond;
        RecordedCpu cpu{cpuTime("processCpu"), cpuTime("threadCpu"), cpuTime("carrierCpu"),
                        cpuTime("gc")};
        const std::int64_t missed = line_.required("missed", 0, kLongestRecorded);
        line_.close();
        clock_ = clock;
        missed_ = missed;
        cpu.unfollowed = std::move(recording_.cpu.unfollowed);
        recording_.cpu = std::move(cpu);
    }

    void readThreads() {
        std::pair threads{recordedName(line_, "threads"), cpuTime("cpu")};
        line_.close();
        if (recording_.cpu.unfollowed.size() < limits::kRecordedNames)
            recording_.cpu.unfollowed.push_back(std::move(threads));
    }

    void readEnd() {
        const std::string_view reason = line_.requiredText("end");
        const std::int64_t unread = line_.required("unreadClasses", 0, kIntegerMax);
        line_.close();
        ended_ = true;
        if (reason == "failure") warn("The agent failed, so the recording ends early.");
        if (unread > 0)
            warn(
                fmt::format("The agent could not watch {} of the service's classes, so locks or "
                            "connections may be missing.",
                            countText(unread)));
    }

    void finish() {
        if (recording_.work.empty())
            stream_.fail(ended_ ? "no task ended during this recording; record the service while "
                                  "it has some load"
                                : "this recording holds no task yet; wait for its delay and "
                                  "duration to pass");
        recording_.length = std::max({clock_, lastAnswer_, kMillisecond});
        if (!ended_)
            warn(fmt::format("The recording is cut short, and only its first {} is used.",
                             timeText(recording_.length)));
        if (missed_ == 0) return;
        double count = 0;
        for (const RecordedWork& work : recording_.work) count += work.count;
        for (RecordedWork& work : recording_.work)
            work.count *= 1 + static_cast<double>(missed_) / count;
        warn(
            fmt::format("The agent had no memory left for {}, which are taken to be like the rest.",
                        countText(missed_, "request")));
    }

    void warn(std::string sentence) { recording_.warnings.push_back(std::move(sentence)); }

    TextStream stream_;
    RecordingLine line_;
    Recording recording_;
    WorkSampler sampler_{recording_.work};
    std::vector<std::pair<Thing, std::size_t>> things_;  ///< By their numbers, from 1.
    std::map<std::string, std::size_t> kinds_;           ///< Indexes of the recording's work.

    std::optional<std::uint32_t> asyncPool_;

    RecordedRequest request_;
    std::size_t stepsLeft_ = 0;
    std::uint32_t latestTask_ = 0;  ///< That any step of the request names.

    Nanos clock_ = 0;
    Nanos lastAnswer_ = 0;
    std::int64_t missed_ = 0;
    bool ended_ = false;
};

}  // namespace

Recording readRecording(const std::string& path, ByteReader bytes) {
    return RecordingReader(path, std::move(bytes)).read();
}

}  // namespace poolscope::sim::input
