#include "sim/output/story/storyteller.hpp"

#include <fmt/format.h>

#include <utility>

#include "sim/output/is_any_of.hpp"
#include "sim/output/story/java_methods.hpp"
#include "sim/output/story/narrator.hpp"
#include "sim/output/story/phrases.hpp"
#include "sim/scenario/names.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// One call can drain a million tasks, and the limit counts passages.
constexpr std::size_t kSentencesInPassage = 16;

}  // namespace

void Storyteller::on(const Stamp& stamp, const Event& event) {
    if (cutAt_ || stamp.time > excerpt_.to) return;
    if (stamp.time >= excerpt_.from && concernsTask(stamp, event) &&
        deservesTelling(stamp, event)) {
        tell(stamp, event);
    }
    if (!passage_ || passage_->thread != stamp.thread) return;
    const bool returns = std::holds_alternative<event::Return>(event) && continuesPassage(stamp);
    passage_->paused = !returns && activities().openCall(stamp.thread) != nullptr;
    if (returns) closePassage();
}

void Storyteller::finish(Nanos /*end*/) { closePassage(); }

bool Storyteller::concernsTask(const Stamp& stamp, const Event& event) const {
    if (!task_) return true;
    const TaskRecord* task = taskOf(event);
    if (task != nullptr && task->serial == task_) return true;
    const auto* interrupt = std::get_if<event::Interrupt>(&event);
    return involvesTask(stamp.thread) || (interrupt != nullptr && involvesTask(interrupt->target));
}

bool Storyteller::involvesTask(std::string_view thread) const {
    for (const Activity& activity : activities().of(thread)) {
        if (activity.serial == task_) return true;
    }
    return false;
}

/// A call that was interrupted is seen to its end, even if all that is left is routine.
bool Storyteller::deservesTelling(const Stamp& stamp, const Event& event) const {
    return isNotable(event) ||
           (isAnyOf<event::Return, event::Recheck>(event) && !continuesPassage(stamp));
}

bool Storyteller::continuesPassage(const Stamp& stamp) const {
    return passage_ && passage_->time == stamp.time && passage_->thread == stamp.thread;
}

const Activity* Storyteller::callAround(const Stamp& stamp, const Event& event) const {
    if (std::holds_alternative<event::Return>(event)) return activities().ended();
    return std::holds_alternative<event::TaskEnd>(event) ? nullptr
                                                         : activities().openCall(stamp.thread);
}

void Storyteller::tell(const Stamp& stamp, const Event& event) {
    if (const auto* begin = std::get_if<event::CallBegin>(&event)) {
        tellCall(stamp, *begin);
        return;
    }
    // A return needs its call beside it, which the end of a task that it ran has not.
    const bool continues =
        continuesPassage(stamp) &&
        !(std::holds_alternative<event::Return>(event) && passage_->call.empty());
    if (continues && endsWithFetch_ && std::holds_alternative<event::Dequeue>(event)) {
        passage_->sentences.pop_back();  // The worker did not have to wait after all.
        method_ = {};
    } else if (!continues || passage_->sentences.size() >= kSentencesInPassage) {
        openPassage(stamp, callAround(stamp, event));
    }
    const std::string_view method = excerpt_.namesMethods ? javaMethodOf(view(), stamp, event) : "";
    say(method, sentenceOf(view(), stamp, event));
    if (std::holds_alternative<event::Retire>(event) && !method.empty() &&
        method != kProcessWorkerExit)
        say(kProcessWorkerExit, "Leave the pool.");
    endsWithFetch_ = std::holds_alternative<event::Fetch>(event);
}

void Storyteller::say(std::string_view method, const std::string& sentence) {
    if (!passage_) return;
    const bool isNew = !method.empty() && std::exchange(method_, method) != method;
    passage_->sentences.push_back(isNew ? fmt::format("[{}] {}", method, sentence) : sentence);
}

void Storyteller::tellCall(const Stamp& stamp, const event::CallBegin& begin) {
    openPassage(stamp, activities().begun());
    if (!passage_) return;
    passage_->resumed = false;
    if (handsOverTask(begin.call->verb) && begin.task != nullptr && stamp.time > begin.task->due) {
        passage_->sentences.push_back(
            fmt::format("Called {} late.", timeText(stamp.time - begin.task->due)));
    }
}

void Storyteller::openPassage(const Stamp& stamp, const Activity* call) {
    closePassage();
    if (excerpt_.limit > 0 && passages_ == excerpt_.limit) {
        cutAt_ = stamp.time;
        return;
    }
    ++passages_;
    Passage& passage = passage_.emplace();
    passage.time = stamp.time;
    passage.thread = stamp.thread;
    method_ = call != nullptr ? nameOf(call->call->verb) : "";
    if (call != nullptr) {
        passage.call = callText(view().scenario(), *call);
        passage.resumed = true;
    }
}

void Storyteller::closePassage() {
    if (!passage_) return;
    writer_->write(std::move(*passage_));
    passage_.reset();
    endsWithFetch_ = false;
}

}  // namespace poolscope::sim
