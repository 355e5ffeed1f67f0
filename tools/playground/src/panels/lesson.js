// A lesson's question, with its answer held back until it is asked for.
import { button, fill, html } from "#viewer/common/dom.js";

/** @import { Lesson } from "../scenario/examples.js" */

/** Text with its `code` set apart. @param {string} text */
function prose(text) {
  return text.split("`").map((part, at) => (at % 2 ? html("code", {}, part) : part));
}

/**
 * @param {Lesson} lesson
 * @param {boolean} answered
 * @param {{ reveal: () => void, tryIt: () => void, next: (() => void) | undefined }} actions
 */
export function lessonCard({ question, answer, try: idea }, answered, { reveal, tryIt, next }) {
  const rest = html("div", { id: "answer", tabindex: -1 });
  const answerIt = () =>
    fill(
      rest,
      html("p", {}, html("b", {}, "Answer: "), prose(answer)),
      html(
        "p",
        {},
        html("b", {}, "Try: "),
        prose(`${idea.why}: \`${idea.change}\` gives ${idea.effect}.`),
      ),
      html(
        "div",
        { class: "actions" },
        button("Try it", tryIt),
        next && button("Next lesson", next, { class: "primary" }),
      ),
    );
  const show = () => {
    answerIt();
    rest.focus();
    reveal();
  };
  if (answered) answerIt();
  else fill(rest, button("Show the answer", show, { class: "primary" }));
  const asked = html("p", { class: "question" }, prose(question));
  return html(
    "section",
    { id: "lesson", class: "card", "aria-label": "Lesson" },
    html("h3", {}, "Question"),
    asked,
    rest,
  );
}
