#include "sim/output/trace/event_json.hpp"

#include <algorithm>
#include <limits>

#include "sim/events/event_names.hpp"
#include "sim/support/json_writer.hpp"

namespace poolscope::sim {
namespace {

bool needsNoEscape(char letter) {
    return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\';
}

/// A user's text, without the quotes around it.
void appendEscaped(TextBuffer& out, std::string_view text) {
    if (std::all_of(text.begin(), text.end(), needsNoEscape)) {
        out << text;
        return;
    }
    std::string quoted;
    appendJsonString(quoted, text);
    out << std::string_view(quoted).substr(1, quoted.size() - 2);
}

/// Appends the members that follow `pool`, one overload for each event.
class Members {
public:
    Members(TextBuffer& out, const Scenario& scenario) : out_(out), scenario_(scenario) {}

    void operator()(const event::CoreTest& e) {
        task(e.task).number("workers", e.workers).number("core", e.core);
    }
    void operator()(const event::Enqueue& e) { task(e.task).number("queued", e.queued); }
    void operator()(const event::Handoff& e) { task(e.task); }

    void operator()(const event::OfferRefused& e) {
        task(e.task).word("cause", nameOf(e.cause)).number("queued", e.queued);
        if (e.capacity != std::numeric_limits<std::size_t>::max()) number("capacity", e.capacity);
    }

    void operator()(const event::Recheck& e) {
        task(e.task)
            .word("result", nameOf(e.result))
            .word("state", nameOf(e.state))
            .number("workers", e.workers);
    }
    void operator()(const event::WorkerAdded& e) {
        text("worker", e.worker)
            .task(e.task)
            .word("reason", nameOf(e.reason))
            .number("workers", e.workers)
            .number("limit", e.limit);
    }
    void operator()(const event::WorkerRefused& e) {
        task(e.task)
            .word("reason", nameOf(e.reason))
            .word("cause", nameOf(e.cause))
            .number("workers", e.workers)
            .number("limit", e.limit);
    }
    void operator()(const event::Reject& e) { task(e.task); }
    void operator()(const event::Discard& e) { task(e.task); }
    void operator()(const event::Block& e) { task(e.task); }

    void operator()(const event::Fetch& e) {
        number("workers", e.workers).number("core", e.core);
        if (e.timeout != kForever) number("timeout", e.timeout);
    }

    void operator()(const event::Dequeue& e) {
        task(e.task).word("cause", nameOf(e.cause)).number("queued", e.queued);
    }
    void operator()(const event::KeepAliveTimeout& /*e*/) {}
    void operator()(const event::FetchInterrupted& /*e*/) {}
    void operator()(const event::Retire& e) {
        word("cause", nameOf(e.cause))
            .number("workers", e.workers)
            .number("core", e.core)
            .number("maximum", e.maximum);
    }
    void operator()(const event::Interrupt& e) {
        text("target", e.target).word("cause", nameOf(e.cause));
    }
    void operator()(const event::StateChange& e) {
        word("from", nameOf(e.from)).word("to", nameOf(e.to));
    }
    void operator()(const event::Configure& e) {
        number("core", e.core)
            .number("maximum", e.maximum)
            .number("keepAlive", e.keepAlive)
            .flag("allowCoreTimeOut", e.allowCoreTimeOut);
    }
    void operator()(const event::ConnectionRefused& e) {
        task(e.task).number("open", e.open).number("waiting", e.waiting);
    }

    void operator()(const event::TaskDue& e) { task(e.task).number("due", e.task->due); }
    void operator()(const event::CallBegin& e) { call(*e.call, e.task); }

    void operator()(const event::Return& e) {
        call(*e.call, e.task);
        std::visit([this](const auto& value) { result(value); }, e.result);
        if (!e.error.empty()) word("error", e.error);
    }

    void operator()(const event::TaskStart& e) {
        task(e.task).number("due", e.task->due);
        if (e.task->ranOnCaller) flag("onCaller", true);
    }

    void operator()(const event::TaskEnd& e) { task(e.task).word("outcome", nameOf(e.outcome)); }
    void operator()(const event::Settle& e) { task(e.task).word("fate", nameOf(e.fate)); }
    void operator()(const event::Cancel& e) { task(e.task); }
    void operator()(const event::HookThrew& e) {
        task(e.task).word("hook", e.hook == Throws::BeforeHook ? "before" : "after");
    }
    void operator()(const event::WorkerStart& /*e*/) {}
    void operator()(const event::WorkerExit& e) { flag("abrupt", e.abrupt); }
    void operator()(const event::Terminated& /*e*/) {}
    void operator()(const event::Permit& e) {
        task(e.task)
            .text("resource", scenario_.resources[e.resource].name)
            .word("action", nameOf(e.action));
    }
    void operator()(const event::Response& e) {
        task(e.task).word("answer", nameOf(e.answer)).flag("retries", e.retries);
    }

    void operator()(const event::WaitBegin& e) {
        wait(e);
        if (e.deadline != kForever) number("deadline", e.deadline);
        if (e.work > 0) number("work", e.work);
    }
    void operator()(const event::WaitEnd& e) {
        wait(e).number("since", e.since).word("outcome", nameOf(e.outcome));
    }
    void operator()(const event::Served& e) {
        text("dependency", scenario_.dependencies[e.dependency].name)
            .number("work", e.work)
            .number("since", e.since)
            .flag("abandoned", e.abandoned);
    }
    void operator()(const event::ComputeBegin& e) { task(e.task).number("work", e.work); }
    void operator()(const event::ComputeEnd& e) {
        task(e.task).number("work", e.work).number("since", e.since);
    }

    /// The events of other kinds of executor describe themselves, with the methods below.
    void operator()(const auto& e) { e.describe(*this); }

    [[gnu::always_inline]] Members& number(std::string_view name, std::integral auto value) {
        key(name).number(value);
        return *this;
    }

    [[gnu::always_inline]] Members& flag(std::string_view name, bool value) {
        key(name) << (value ? "true" : "false");
        return *this;
    }

    /// One of our own words, which needs no escaping.
    [[gnu::always_inline]] Members& word(std::string_view name, std::string_view value) {
        key(name) << "\"" << value << "\"";
        return *this;
    }

    Members& text(std::string_view name, std::string_view value) {
        key(name);
        quoted(value);
        return *this;
    }

    Members& task(const TaskLabel* label, std::string_view name = "task") {
        if (label == nullptr) return *this;
        key(name) << "\"";
        spellTaskId(
            recordOf(label), [this](std::string_view part) { appendEscaped(out_, part); },
            [this](std::uint32_t part) { out_.number(part); });
        out_ << "\"";
        return *this;
    }

private:
    [[gnu::always_inline]] TextBuffer& key(std::string_view name) {
        return out_ << ",\"" << name << "\":";
    }

    void quoted(std::string_view value) {
        appendEscaped(out_ << "\"", value);
        out_ << "\"";
    }

    Members& wait(const event::Wait& wait) {
        task(wait.inTask).word("reason", nameOf(wait.reason)).task(wait.task, "for");
        if (wait.reason == event::WaitReason::Permit)
            return text("resource", scenario_.resources[wait.subject].name);
        if (wait.reason == event::WaitReason::Dependency)
            return text("dependency", scenario_.dependencies[wait.subject].name);
        return *this;
    }

    void call(const Call& call, const TaskRecord* subject) {
        word("call", nameOf(call.verb)).task(subject);
        if (subject == nullptr && namesTask(call.verb)) text("task", call.task);
    }

    void result(std::monostate /*none*/) {}
    void result(bool value) { flag("result", value); }
    void result(int value) { number("result", value); }

    void result(std::span<const std::string> ids) {
        key("result") << "[";
        for (const std::string& id : ids) {
            if (&id != ids.data()) out_ << ",";
            quoted(id);
        }
        out_ << "]";
    }

    void result(const PoolStats* stats) {
        (key("result") << "{\"poolSize\":").number(stats->poolSize);
        number("activeCount", stats->activeCount).number("largestPoolSize", stats->largestPoolSize);
        number("taskCount", stats->taskCount)
            .number("completedTaskCount", stats->completedTaskCount);
        number("queueSize", stats->queueSize)
            .flag("isShutdown", stats->isShutdown)
            .flag("isTerminated", stats->isTerminated);
        out_ << "}";
    }

    TextBuffer& out_;
    const Scenario& scenario_;
};

}  // namespace

EventJson::EventJson(const Scenario& scenario) : scenario_(&scenario) {
    for (const PoolSpec& pool : scenario.pools)
        appendJsonString(poolMembers_.emplace_back("\",\"pool\":"), pool.name);
}

void EventJson::append(TextBuffer& out, const Stamp& stamp, const Event& event) {
    appendHead(out, stamp);
    out << nameOf(event) << poolMembers_[stamp.pool];
    std::visit(Members(out, *scenario_), event);
    out << "}";
}

void EventJson::appendHead(TextBuffer& out, const Stamp& stamp) {
    if (stamp.time != headTime_ || stamp.thread != headThread_) {
        headTime_ = stamp.time;
        headThread_ = stamp.thread;
        head_.clear();
        (head_ << "{\"t\":").number(stamp.time);
        appendEscaped(head_ << ",\"thread\":\"", stamp.thread);
        head_ << "\",\"event\":\"";
    }
    out << head_.view();
}

}  // namespace poolscope::sim
