#pragma once

#include "sim/replay/player/player_class.hpp"

// Every task gets exactly one fate: the first that befalls it.
namespace poolscope::sim {

template <class R>
[[gnu::always_inline]] inline void Player<R>::settle(PlayedTask& task, Fate fate) {
    if (task.settled) return;
    task.settled = true;
    task.fate = fate;
    stage_.emit(task.pool(), event::Settle{&task, fate});
    // Children keep their parent alive, so it must let go of them.
    if (task.hasExtras) ledger_.extrasOf(task).children.clear();
    if (task.source != kNoSource)
        sources_[static_cast<std::size_t>(task.source)]->noteSettled(task);
}

template <class R>
void Player<R>::abandon(PlayedTask& task, Fate fate) {
    if (!task.isRunning()) settle(task, task.started == kNotYet ? fate : task.fate);
}

template <class R>
void Player<R>::noteHandOverThrew(PlayedTask& task) {
    sources_[static_cast<std::size_t>(task.source)]->noteHandOverThrew(task);
}

template <class R>
void Player<R>::noteCancel(PlayedTask& task) {
    task.cancelled = true;
    stage_.emit(task.pool(), event::Cancel{&task});
    abandon(task, Fate::Cancelled);
}

template <class R>
void Player<R>::noteInterrupt(PlayedTask& task, const SimThread& runner) {
    stage_.emit(task.pool(), event::Interrupt{runner.name(), event::InterruptCause::Cancel});
}

}  // namespace poolscope::sim
