#include "sim/output/page/step_recorder.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "sim/events/event_names.hpp"
#include "sim/output/is_any_of.hpp"
#include "sim/output/story/java_methods.hpp"
#include "sim/output/story/narrator.hpp"
#include "sim/output/story/phrases.hpp"

namespace poolscope::sim {
namespace {

// These keep a page under 5 MB, however large the run and however long its names.
constexpr std::size_t kMostBytes = 3'000'000;
constexpr std::size_t kMostQueuedAtStart = 4'000;
constexpr std::size_t kMostThreadsAtStart = 1'000;
constexpr std::size_t kMostBytesAtStart = 400'000;

constexpr std::array<std::string_view, 9> kPhaseNames{
    "starting", "took", "running", "done", "idle", "timed_out", "woken", "leaving", "gone"};

/// The rest changes nothing on the page, or nothing that the next step does not.
bool isStep(const Event& event) {
    if (const auto* permit = std::get_if<event::Permit>(&event))
        return permit->action != event::PermitAction::Waits;
    if (const auto* wait = std::get_if<event::WaitEnd>(&event))
        return isNotable(event) || wait->reason == event::WaitReason::Carrier;
    return !isAnyOf<event::TaskDue, event::Settle, event::Response, event::ComputeBegin,
                    event::ComputeEnd, event::Served>(event);
}

bool maySetPool(const Event& event) {
    if (const auto* done = std::get_if<event::Return>(&event)) return done->task == nullptr;
    return isAnyOf<event::StateChange, event::Configure>(event);
}

// These write the types of tools/viewer/src/run/data/types.js.

void writeThread(JsonWriter& json, const Scenario& scenario, const ThreadView& thread) {
    json.beginObject().member("name", thread.name);
    if (thread.pool)
        json.member("pool", *thread.pool).member("phase", nameIn(kPhaseNames, thread.phase));
    std::string_view task = thread.held;
    for (const Activity& activity : thread.stack) {
        if (activity.kind == Activity::Kind::Run) task = activity.task;
    }
    if (!task.empty()) json.member("task", task);
    if (thread.deadline != kForever) json.member("deadline", thread.deadline);
    if (!thread.stack.empty()) {
        const Activity& inner = thread.stack.back();
        if (inner.kind == Activity::Kind::Wait) json.member("awaits", awaitedText(scenario, inner));
        if (inner.kind == Activity::Kind::Call) json.member("call", nameOf(inner.call->verb));
        if (!inner.task.empty() && inner.task != task) json.member("target", inner.task);
    }
    json.endObject();
}

void writeQueued(JsonWriter& json, const PoolSpec& pool, const QueuedTask& task) {
    json.beginObject().member("task", task.id);
    if (traitsOf(pool).timed) json.member("due", task.due);
    if (pool.queue.type == QueueType::Priority) json.member("priority", task.priority);
    if (task.cancelled) json.member("cancelled", true);
    json.endObject();
}

std::string settingsJson(const PoolView& pool) {
    const PoolSpec& spec = pool.spec;
    const bool bounded = spec.maximumPoolSize != kUnlimited;
    std::string text;
    JsonWriter(text, JsonLayout::Compact)
        .beginObject()
        .member("state", nameOf(pool.state))
        .member("core", spec.corePoolSize)
        .member("maximum", bounded ? std::optional(spec.maximumPoolSize) : std::nullopt)
        .member("keepAlive", spec.keepAliveTime)
        .member("coreTimeOut", spec.allowCoreThreadTimeOut)
        .member("policy", nameOf(spec.rejection))
        .endObject();
    return text;
}

std::string countsJson(const RunView& view, std::size_t index) {
    const PoolView& pool = view.pool(index);
    std::string text;
    JsonWriter json(text, JsonLayout::Compact);
    json.beginObject().member("workers", pool.threads.value()).member("busy", pool.busy.value());
    json.member("queued", view.activities().queue(index).size());
    if (pool.outside.value() > 0) json.member("outside", pool.outside.value());
    json.member("rejections", pool.rejections.value() + pool.refusals).endObject();
    return text;
}

/// The tasks that arrived first.
std::vector<const QueuedTask*> headOf(const Activities::Queue& queue) {
    std::vector<const QueuedTask*> tasks;
    for (const auto& [serial, task] : queue) tasks.push_back(&task);
    std::sort(tasks.begin(), tasks.end(),
              [](const auto* one, const auto* other) { return one->order < other->order; });
    tasks.resize(std::min(tasks.size(), kMostQueuedAtStart));
    return tasks;
}

}  // namespace

Nanos StepRecorder::tick(const RunView& view, Nanos time) {
    if (time < from_) return from_;
    if (!start_.empty()) return kForever;
    std::string text;
    JsonWriter json(text, JsonLayout::Compact);
    json.beginObject().key("threads").beginArray();
    std::vector<const ThreadView*> threads = view.activities().threads();
    threads.resize(std::min(threads.size(), kMostThreadsAtStart));
    for (const ThreadView* thread : threads) {
        if (text.size() < kMostBytesAtStart / 2) writeThread(json, view.scenario(), *thread);
    }
    json.endArray().key("pools").beginArray();
    for (std::size_t pool = 0; pool < written_.size(); ++pool) {
        writeChanges(json.beginObject(), view, pool, true);
        json.key("queue").beginArray();
        for (const QueuedTask* task : headOf(view.activities().queue(pool))) {
            if (text.size() < kMostBytesAtStart) writeQueued(json, view.pool(pool).spec, *task);
        }
        json.endArray().endObject();
    }
    json.endArray().endObject();
    start_ = scriptSafeJson(text);
    bytes_ = start_.size();
    return kForever;
}

void StepRecorder::follow(const RunView& view, const Stamp& stamp, const Event& event,
                          std::optional<Branch> branch) {
    if (cut_ || stamp.time < from_ || !isStep(event)) return;
    cut_ = steps_.size() == mostSteps_ || bytes_ >= kMostBytes;
    if (cut_) return;

    TextBuffer traced;
    eventJson_.append(traced, stamp, event);
    std::string step;
    JsonWriter json(step, JsonLayout::Compact);
    json.beginObject().key("event").raw(traced.view());
    json.member("caption", sentenceOf(view, stamp, event)).member("pool", stamp.pool);
    if (const auto method = javaMethodOf(view, stamp, event); !method.empty())
        json.member("method", method);
    if (branch) json.member("branch", nameOf(*branch));
    if (const auto* begin = std::get_if<event::CallBegin>(&event)) {
        if (handsOverTask(begin->call->verb)) json.member("submits", true);
    } else if (const auto* end = std::get_if<event::TaskEnd>(&event)) {
        json.member("latency", stamp.time - end->task->due);
    } else if (const auto* enqueue = std::get_if<event::Enqueue>(&event)) {
        writeQueued(json.key("queued"), view.pool(stamp.pool).spec,
                    view.activities().queue(stamp.pool).at(recordOf(enqueue->task).serial));
    }
    if (const ThreadView* thread = view.activities().changed())
        writeThread(json.key("thread"), view.scenario(), *thread);
    writeChanges(json, view, stamp.pool, maySetPool(event));
    json.endObject();
    bytes_ += steps_.emplace_back(scriptSafeJson(step)).size();
    last_ = stamp.time;
}

void StepRecorder::writeChanges(JsonWriter& json, const RunView& view, std::size_t pool,
                                bool ofSettings) {
    const auto writeIfNew = [&](std::string_view key, std::string& written, std::string now) {
        if (now != written) json.key(key).raw(written = std::move(now));
    };
    if (ofSettings) writeIfNew("settings", written_[pool].settings, settingsJson(view.pool(pool)));
    writeIfNew("counts", written_[pool].counts, countsJson(view, pool));
}

void StepRecorder::write(JsonWriter& json, Nanos end) const {
    json.beginObject().member("from", from_).member("to", cut_ ? last_ : std::max(last_, end));
    json.member("cut", cut_).key("start").raw(start_).key("steps").beginArray();
    for (const std::string& step : steps_) json.raw(step);
    json.endArray().endObject();
}

}  // namespace poolscope::sim
