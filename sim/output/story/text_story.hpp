#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/output/story/story.hpp"
#include "sim/support/sink.hpp"
#include "sim/support/style.hpp"

namespace poolscope::sim {

/// A story in three columns: time, thread and words. Lines break between sentences.
class TextStory final : public StoryWriter {
public:
    /// `preface` is whole lines that go between the title and the story.
    TextStory(const Scenario& scenario, Sink& sink, Style style = {},
              const std::string& preface = "");

    /// The title and the preface, which are then not written.
    std::string takeOpening() { return std::exchange(opening_, {}); }

    void write(Passage passage) override;
    void finish(const Epilogue& epilogue) override;

private:
    void writePage();
    [[nodiscard]] std::string linesOf(const Passage& passage);
    [[nodiscard]] std::string answerText(const TaskAnswer& answer) const;

    Sink* sink_;
    Style style_;
    std::string opening_;        ///< Until it is written.
    std::vector<Passage> page_;  ///< Held back so that its columns can be aligned.
    std::size_t timeWidth_ = 0;
    std::size_t threadWidth_ = 0;
    std::optional<Nanos> lastTime_;
};

/// Says how to read the story of an interleaving.
std::string scheduleText(std::string_view token);

}  // namespace poolscope::sim
