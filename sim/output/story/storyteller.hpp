#pragma once

#include <cstdint>
#include <optional>

#include "sim/output/story/story.hpp"
#include "sim/view/run_view.hpp"

namespace poolscope::sim {

inline constexpr int kDefaultPassages = 1'000;

/// The part of a run that is told, and how.
struct Excerpt {
    Nanos from = 0;
    Nanos to = kForever;           ///< Included.
    int limit = kDefaultPassages;  ///< The most passages, or 0 for all.
    bool namesMethods = false;     ///< "[addWorker] Start pool-1."
};

/// Groups a run's sentences into passages. A passage ends with its call, or when another thread
/// or a later time has something to tell, so a race reads thread by thread.
class Storyteller final : public ViewListener {
public:
    /// With `task`, a serial, it tells only what concerns that task.
    Storyteller(const Excerpt& excerpt, std::optional<std::uint64_t> task, StoryWriter& writer)
        : excerpt_(excerpt), task_(task), writer_(&writer) {}

    void on(const Stamp& stamp, const Event& event) override;
    void finish(Nanos end) override;

    /// The time of the first passage that the limit left out.
    [[nodiscard]] std::optional<Nanos> cutAt() const { return cutAt_; }

private:
    [[nodiscard]] bool concernsTask(const Stamp& stamp, const Event& event) const;
    [[nodiscard]] bool involvesTask(std::string_view thread) const;
    [[nodiscard]] bool deservesTelling(const Stamp& stamp, const Event& event) const;
    [[nodiscard]] bool continuesPassage(const Stamp& stamp) const;
    [[nodiscard]] const Activity* callAround(const Stamp& stamp, const Event& event) const;
    void tell(const Stamp& stamp, const Event& event);
    void say(std::string_view method, const std::string& sentence);
    void tellCall(const Stamp& stamp, const event::CallBegin& begin);
    void openPassage(const Stamp& stamp, const Activity* call);
    void closePassage();

    Excerpt excerpt_;
    std::optional<std::uint64_t> task_;
    StoryWriter* writer_;
    std::optional<Passage> passage_;
    std::string_view method_;  ///< The one that the passage named last.
    bool endsWithFetch_ = false;
    std::int64_t passages_ = 0;
    std::optional<Nanos> cutAt_;
};

}  // namespace poolscope::sim
