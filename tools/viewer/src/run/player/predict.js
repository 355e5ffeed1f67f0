// "Predict first": stops before each pass through the flowchart and asks where it will end.
import { button, fill, html } from "#viewer/common/dom.js";
import { badge } from "#viewer/common/shell.js";
import { onKey } from "#viewer/run/player/keys.js";

/** @import { Step } from "#viewer/run/data/types.js" */
/** @import { Player } from "./player.js" */

/** @typedef {{ task: string, asked: number, shown: number, answer: number }} Question */

const CHOICES = [
  { text: "Start a worker", branches: ["core_worker"] },
  { text: "Go to the queue", branches: ["queued", "forced"] },
  { text: "Start an extra worker", branches: ["extra_worker"] },
  { text: "Be rejected", branches: ["rejected"] },
];

/**
 * A question for each submission whose first test and whose end are both among the steps. It is
 * asked at the call's position and answered at the position of the deciding step.
 * @param {Step[]} steps
 */
function questionsOf(steps) {
  /** @type {Question[]} */
  const questions = [];
  /** @type {Map<string, { asked: number, tested: boolean }>} */
  const open = new Map();
  steps.forEach(({ event: { event, task }, submits, branch }, index) => {
    if (submits) open.set(task, { asked: index + 1, tested: false });
    const call = open.get(task);
    if (!call) return;
    call.tested ||= event === "core_test";
    const answer = CHOICES.findIndex(({ branches }) => branches.includes(branch ?? ""));
    if (answer >= 0 && call.tested) {
      questions.push({ task, asked: call.asked, shown: index + 1, answer });
    }
    if (answer >= 0 || event === "return") open.delete(task);
  });
  return questions.sort((a, b) => a.asked - b.asked);
}

class Quiz {
  /** @type {Map<Question, number>} */
  guesses = new Map();

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.questions = questionsOf(player.steps);
  }

  /** The first question at or after a position that has no guess yet. @param {number} position */
  nextOpen(position) {
    return this.questions.find((one) => one.asked >= position && !this.guesses.has(one));
  }

  /** The question that waits for a guess at this very step. */
  get pending() {
    const next = this.nextOpen(this.player.position);
    return this.player.predicting && next?.asked === this.player.position ? next : undefined;
  }

  get score() {
    const right = [...this.guesses].filter(([question, guess]) => question.answer === guess);
    return `${right.length} of ${this.guesses.size} right`;
  }

  toggle() {
    const { player } = this;
    player.predicting = !player.predicting;
    this.guesses.clear();
    const first = this.nextOpen(player.position) ?? this.questions[0];
    player.go(player.predicting ? first.asked : player.position);
  }

  /** @param {number} choice */
  guess(choice) {
    const question = this.pending;
    if (!question) return;
    this.guesses.set(question, choice);
    this.player.go(question.shown);
  }
}

/**
 * @param {Quiz} quiz
 * @param {Question} question
 */
function ask(quiz, { task }) {
  const choices = CHOICES.map(({ text }, index) =>
    button([html("kbd", {}, String(index + 1)), ` ${text}`], () => quiz.guess(index)),
  );
  return [html("b", {}, `What will ${task} do?`), html("div", { class: "choices" }, choices)];
}

/** @param {Quiz} quiz */
function tell(quiz) {
  const { player } = quiz;
  const [question, guess] = [...quiz.guesses].at(-1) ?? [];
  const next = quiz.nextOpen(player.position);
  const right = question?.answer === guess;
  return [
    question && badge(right, right ? "Right" : "Not so"),
    question && html("b", {}, `${question.task}: ${CHOICES[question.answer].text.toLowerCase()}`),
    html("span", { class: "note" }, `${quiz.score}${next ? "" : ". That was the last question."}`),
    next && button("Next question", () => player.go(next.asked), { class: "primary" }),
  ];
}

/** A question is of little use without the flowchart and the pool in view. @param {Player} player */
function showStage({ root }) {
  const bottom = root.querySelector("#now")?.getBoundingClientRect().bottom ?? 0;
  const top = root.querySelector(".controls")?.getBoundingClientRect().top ?? 0;
  if (bottom > innerHeight) scrollBy(0, top);
}

/**
 * The mode's switch and its panel, or null if no task passes through the flowchart.
 * @param {Player} player
 */
export function prediction(player) {
  const quiz = new Quiz(player);
  if (quiz.questions.length === 0) return null;
  const toggle = button("Predict first", () => {
    quiz.toggle();
    if (player.predicting) showStage(player);
  });
  const panel = html("div", { id: "prediction", tabindex: -1, "aria-live": "polite" });
  player.gate = (from, to) =>
    player.predicting ? Math.min(to, quiz.nextOpen(from)?.asked ?? to) : to;
  onKey(player, ({ key }) => CHOICES[Number(key) - 1] && quiz.guess(Number(key) - 1));
  player.signal.addEventListener("abort", () => document.body.classList.remove("predicting"));
  player.subscribe(() => {
    const hadFocus = panel.contains(document.activeElement);
    toggle.ariaPressed = String(player.predicting);
    document.body.classList.toggle("predicting", player.predicting);
    panel.hidden = !player.predicting;
    if (player.predicting) fill(panel, quiz.pending ? ask(quiz, quiz.pending) : tell(quiz));
    if (hadFocus) ((!quiz.pending && panel.querySelector("button")) || panel).focus();
  });
  return { toggle, panel };
}
