#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/runtime/time.hpp"

namespace poolscope::sim::input {

/// What some tasks did, with their queueing taken out: a tree of steps, and the times that each
/// took. A list of times has one for each run that had this step.
struct Shape {
    enum class Kind : std::uint8_t {
        Task,       ///< The root.
        Call,       ///< Of the peer `subject`.
        Use,        ///< Of the resource `subject`.
        Submit,     ///< To the pool `subject`. Its runs are those of the tasks that it submits.
        Get,        ///< Its times were spent after the submit and before the wait.
        InvokeAll,  ///< A submit that waits.
    };

    Kind kind = Kind::Task;
    std::uint32_t subject = 0;
    int id = 0;  ///< Pairs a submit with its get. It is 0 if nothing waits.
    std::int64_t runs = 1;

    std::vector<Nanos> compute;
    std::vector<Nanos> sleep;  ///< For a call, its latency.
    std::vector<Nanos> unexplained;
    std::vector<Shape> steps;

    [[nodiscard]] bool submits() const { return kind == Kind::Submit || kind == Kind::InvokeAll; }
    [[nodiscard]] bool isLike(const Shape& other) const {
        return kind == other.kind && subject == other.subject && id == other.id;
    }

    /// Equal for shapes with the same steps in the same order.
    [[nodiscard]] std::string signature() const;
    [[nodiscard]] std::size_t size() const;

    /// Takes in other runs of the same step. What only one of the two has is kept too.
    void addRuns(Shape other);

    /// Makes one longer step of this and a later one of the same task.
    void lengthen(Shape later);
};

}  // namespace poolscope::sim::input
