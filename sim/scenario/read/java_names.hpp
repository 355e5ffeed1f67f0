#pragma once

#include <optional>
#include <string_view>

#include "sim/scenario/read/field.hpp"
#include "sim/scenario/read/keys.hpp"

/// Choices that may be given by our name or by Java's: "callerRuns", "CallerRunsPolicy" and
/// "new ThreadPoolExecutor.CallerRunsPolicy()" are one.
namespace poolscope::sim::input {

// Each is in the order of its enum.
inline constexpr auto kQueueClasses =
    words("LinkedBlockingQueue", "ArrayBlockingQueue", "SynchronousQueue", "PriorityBlockingQueue");
inline constexpr auto kPolicyClasses =
    words("AbortPolicy", "CallerRunsPolicy", "DiscardPolicy", "DiscardOldestPolicy");

/// "linked" for "LinkedBlockingQueue". What is no class of queue stays as it is.
std::string_view plainQueueName(std::string_view name);

std::optional<PoolKind> readPoolKind(const Field& field);
std::optional<QueueType> readQueueType(const Field& field);
std::optional<Rejection> readRejection(const Field& field);

}  // namespace poolscope::sim::input
