#pragma once

#include "sim/replay/player/player_class.hpp"

// Every task gets exactly one fate: the first that befalls it.
namespace poolscope::sim {

template <class R>
[[gnu::always_inline]] inline void Player<R>::settleInline(PlayedTask& task, Fate fate) {
    if (task.settled) return;
    if ((task.connected || task.outside) && !stopped_) [[unlikely]]
        pools_.disconnect(task);
    task.settled = true;
    task.fate = fate;
    stage_.emit(task.pool(), event::Settle{&task, fate});
    if (task.hasExtras()) settleExtras(task);
    if (task.source != kNoSource)
        sources_[static_cast<std::size_t>(task.source)]->noteSettled(task);
}

template <class R>
[[gnu::noinline]] void Player<R>::settleExtras(PlayedTask& task) {
    auto& extras = ledger_.extrasOf(task);
    // Children keep their parent alive, so it must let go of them.
    if (!extras.children.empty()) extras.children.clear();
    if (extras.invocation != nullptr && task.isDone()) extras.invocation->noteEnded(task);
}

template <class R>
void Player<R>::abandon(PlayedTask& task, Fate fate) {
    if (!task.isRunning()) settle(task, task.started == kNotYet ? fate : task.fate);
}

template <class R>
void Player<R>::noteSubmitThrew(PlayedTask& task) {
    sources_[static_cast<std::size_t>(task.source)]->noteSubmitThrew(task);
}

template <class R>
void Player<R>::noteCancel(PlayedTask& task) {
    task.cancelled = true;
    stage_.emit(task.pool(), event::Cancel{&task});
    if (task.settled && task.hasExtras()) settleExtras(task);  // Only now is its future done.
    abandon(task, Fate::Cancelled);
}

template <class R>
void Player<R>::noteInterrupt(PlayedTask& task, const SimThread& runner) {
    stage_.emit(task.pool(), event::Interrupt{runner.name(), event::InterruptCause::Cancel});
}

}  // namespace poolscope::sim
