#include "sim/output/story/text_story.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/output/run/judgement_text.hpp"
#include "sim/output/run/metric_text.hpp"
#include "sim/output/run/report_layout.hpp"
#include "sim/output/story/phrases.hpp"
#include "sim/support/table.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// Holds the way to an extra worker on one line.
constexpr std::size_t kStoryWidth = 120;
constexpr std::size_t kPassagesOnPage = 1'000;
constexpr std::string_view kGap = "  ";

/// The pieces that no line break may split. "..." marks a call that spans passages.
std::vector<std::string> piecesOf(const Passage& passage) {
    std::vector<std::string> pieces;
    if (!passage.call.empty()) {
        pieces.push_back(fmt::format("{}{}{}", passage.resumed ? "... " : "", passage.call,
                                     passage.sentences.empty() ? "" : ":"));
    }
    pieces.insert(pieces.end(), passage.sentences.begin(), passage.sentences.end());
    if (passage.paused) pieces.back() += " ...";
    return pieces;
}

std::string outcomeText(const Result& result) {
    const auto tasks = static_cast<std::int64_t>(result.value("tasks.submitted").value_or(0));
    const std::vector<std::string> fates = fateTexts(result);
    return fmt::format("The run ends at {} with {}{}{}.", clockText(result.end),
                       countText(tasks, "task"), fates.empty() ? "" : ": ",
                       listText(fates, fates.size()));
}

std::string cutText(Nanos cutAt) {
    std::string time = clockText(cutAt);
    std::erase(time, ' ');
    return fmt::format(
        "The story is cut short here. Read on with --from {}, narrow it with --to TIME or "
        "--task ID, or have all of it with --limit 0.",
        time);
}

}  // namespace

std::string scheduleText(std::string_view token) {
    return fmt::format("Schedule {}: each line is what one thread did before the next took over.",
                       token);
}

TextStory::TextStory(const Scenario& scenario, Sink& sink, Style style, const std::string& preface)
    : sink_(&sink), style_(style), opening_(paragraph(style, scenario.name, Tone::Bold)) {
    for (const PoolSpec& pool : scenario.pools) opening_ += printable(poolText(pool)) + '\n';
    opening_ += preface.empty() ? "\n" : '\n' + preface + '\n';
}

void TextStory::write(Passage passage) {
    timeWidth_ = std::max(timeWidth_, clockText(passage.time).size());
    threadWidth_ = std::max(threadWidth_, displayWidth(printable(passage.thread)));
    page_.push_back(std::move(passage));
    if (page_.size() == kPassagesOnPage) writePage();
}

void TextStory::finish(const Epilogue& epilogue) {
    writePage();
    std::string text = lastTime_ ? "" : "Nothing happens in this part of the run.\n";
    if (epilogue.cutAt) text += '\n' + paragraph(style_, cutText(*epilogue.cutAt), Tone::Warning);
    text += '\n';
    text += epilogue.answer ? answerText(*epilogue.answer)
                            : paragraph(style_, outcomeText(epilogue.result), Tone::Bold);
    if (!epilogue.result.findings.empty())
        text += '\n' + findingsText(epilogue.result.findings, style_);
    sink_->write(text);
}

void TextStory::writePage() {
    std::string text = takeOpening();
    for (const Passage& passage : page_) text += linesOf(passage);
    page_.clear();
    sink_->write(text);
}

std::string TextStory::linesOf(const Passage& passage) {
    const bool later = std::exchange(lastTime_, passage.time) != passage.time;
    const std::string time = fmt::format("{:>{}}", clockText(passage.time), timeWidth_);
    const std::string thread = printable(passage.thread);
    std::string lines = style_.paint(later ? Tone::Bold : Tone::Dim, time);
    ((lines += kGap) += style_.paint(Tone::Accent, thread)) += kGap;
    lines.append(threadWidth_ - displayWidth(thread), ' ');

    const std::size_t margin = timeWidth_ + threadWidth_ + 2 * kGap.size();
    std::size_t column = margin;
    for (const std::string& raw : piecesOf(passage)) {
        const std::string piece = printable(raw);
        const std::size_t length = displayWidth(piece);
        if (column > margin && column + 1 + length > kStoryWidth) {
            column = margin + kGap.size();
            (lines += '\n').append(column, ' ');
        } else if (column > margin) {
            lines += ' ';
            ++column;
        }
        lines += piece;
        column += length;
    }
    return lines + '\n';
}

std::string TextStory::answerText(const TaskAnswer& answer) const {
    std::string text = paragraph(style_, answer.summary, Tone::Bold);
    for (const Reason& reason : answer.reasons) {
        text += paragraph(style_, reason.text, Tone::Plain);
        if (reason.holders.empty()) continue;
        text += paragraph(style_, reason.holdersTitle + ':', Tone::Plain);
        Table table({{}, {}});
        for (const Holder& holder : reason.holders) {
            table.addRow({{holder.name, Tone::Accent}, holder.doing});
        }
        text += table.text(style_, kGap.size());
        if (reason.otherHolders > 0) {
            text += fmt::format("{}and {} more\n", kGap,
                                countText(static_cast<std::int64_t>(reason.otherHolders)));
        }
    }
    return text;
}

}  // namespace poolscope::sim
