// Where the boxes and arrows of the flowchart of a new task go. An arrow's id is its branch's name.
import { HALF_BOX } from "#viewer/run/flow/diagram.js";

/** @import { Arrow, Box, Layout } from "./diagram.js" */

const WIDTH = 464;
const [LEFT, LEFT_WIDTH, RIGHT, RIGHT_WIDTH] = [2, 196, 278, 170];
const [SPINE, RIGHT_SPINE, BYPASS] = [44, RIGHT + RIGHT_WIDTH / 2, WIDTH - 3];

/** @param {number} row */
const middle = (row) => 26 + row * 86;

/**
 * @param {string} id
 * @param {number} row
 * @param {Box["shape"]} shape
 * @param {[title: string, rest: string]} texts
 * @returns {Box}
 */
function leftBox(id, row, shape, [title, rest]) {
  return { id, shape, title, rest, at: [LEFT, middle(row), LEFT_WIDTH] };
}

/** @type {typeof leftBox} */
function rightBox(id, row, shape, [title, rest]) {
  return { id, shape, title, rest, at: [RIGHT, middle(row), RIGHT_WIDTH] };
}

/**
 * @param {string} id
 * @param {string} to
 * @param {number} row
 * @returns {Arrow}
 */
function yes(id, to, row) {
  const [y, from] = [middle(row), LEFT + LEFT_WIDTH];
  const x = (from + RIGHT) / 2 - 2;
  const points = [from, y, RIGHT, y];
  return { id, to, points, label: "yes", labelAt: [x, y - 8, "middle"], stacked: true };
}

/**
 * @param {string} id
 * @param {string} to
 * @param {[number, number]} rows
 * @param {string} label
 * @returns {Arrow}
 */
function down(id, to, [fromRow, toRow], label, x = SPINE) {
  const [top, bottom] = [middle(fromRow) + HALF_BOX, middle(toRow) - HALF_BOX];
  const y = Math.min(top + 22, bottom - 5);
  return { id, to, points: [x, top, x, bottom], label, labelAt: [x + 10, y, "start"] };
}

/** The arrows that only a race or a failing thread factory takes. @param {number} rejectRow */
function rareArrows(rejectRow) {
  const [between, recheck, reject] = [middle(1) + 43, middle(3), middle(rejectRow)];
  /** @type {Arrow[]} */
  const arrows = [
    {
      id: "core_refused",
      to: "offer",
      points: [
        RIGHT + 16,
        middle(1) + HALF_BOX,
        RIGHT + 16,
        between,
        168,
        between,
        168,
        middle(2) - HALF_BOX,
      ],
      label: "refused",
      labelAt: [RIGHT + 24, between + 3, "start"],
    },
    { ...yes("rescue", "rescue", 3), points: [RIGHT, recheck, 198, recheck], label: "no worker" },
    {
      id: "taken_back",
      to: "reject",
      points: [RIGHT + RIGHT_WIDTH, recheck, BYPASS, recheck, BYPASS, reject, 198, reject],
      label: "shut down meanwhile",
      labelAt: [BYPASS - 8, reject - 8, "end"],
    },
  ];
  return arrows.map((arrow) => ({ ...arrow, rare: true }));
}

/** Tomcat asks its queue once more before it rejects. */
const LAST_OFFER = {
  boxes: [
    leftBox("force", 5, "question", ["Room in the queue?", "queue.force(task)"]),
    rightBox("forced", 5, "action", ["Queue it after all", "it waits its turn"]),
  ],
  arrows: [yes("forced", "forced", 5), down("no_room", "reject", [5, 6], "no")],
};

/**
 * @param {boolean} isTomcat
 * @returns {Layout}
 */
function executeLayout(isTomcat) {
  const rejectRow = isTomcat ? 6 : 5;
  return {
    width: WIDTH,
    height: middle(rejectRow) + HALF_BOX + 3,
    boxes: [
      leftBox("call", 0, "terminal", ["execute", "a task arrives"]),
      leftBox("core", 1, "question", ["Below core size?", "workers < core"]),
      rightBox("core_worker", 1, "action", ["Start a worker", "addWorker(task, true)"]),
      leftBox("offer", 2, "question", ["Queue takes it?", "queue.offer(task)"]),
      rightBox("queued", 2, "action", ["Queue the task", "it waits its turn"]),
      rightBox("recheck", 3, "question", ["Recheck the pool", "state and workers"]),
      {
        id: "rescue",
        shape: "action",
        title: "Add one",
        rest: "for the queue",
        at: [84, middle(3), 114],
      },
      leftBox("maximum", 4, "question", ["Can the pool grow?", "workers < maximum"]),
      rightBox("extra_worker", 4, "action", ["Start one more", "addWorker(task, false)"]),
      ...(isTomcat ? LAST_OFFER.boxes : []),
      leftBox("reject", rejectRow, "action", ["Reject", "the policy decides"]),
    ],
    arrows: [
      down("tested", "core", [0, 1], ""),
      yes("below_core", "core_worker", 1),
      down("at_core", "offer", [1, 2], "no"),
      yes("queued", "queued", 2),
      { ...down("rechecked", "recheck", [2, 3], "", RIGHT_SPINE), labelAt: undefined },
      {
        id: "stays",
        to: "recheck",
        points: [],
        label: "it stays",
        labelAt: [RIGHT_SPINE, middle(3) + 41, "middle"],
      },
      down("not_queued", "maximum", [2, 4], "no"),
      yes("extra_worker", "extra_worker", 4),
      down("no_worker", isTomcat ? "force" : "reject", [4, 5], "no"),
      ...(isTomcat ? LAST_OFFER.arrows : []),
      ...rareArrows(rejectRow),
    ],
  };
}

/** @type {Layout} */
const SCHEDULED = {
  width: WIDTH,
  height: middle(3) + HALF_BOX + 3,
  boxes: [
    leftBox("call", 0, "terminal", ["schedule", "a task arrives, or repeats"]),
    leftBox("open", 1, "question", ["Does the pool take it?", "by its run state"]),
    rightBox("queued", 1, "action", ["Queue the task", "until its time"]),
    rightBox("prestart", 3, "action", ["Start a worker", "it goes to the queue"]),
    leftBox("reject", 3, "action", ["Reject", "the policy decides"]),
  ],
  arrows: [
    { ...down("offered", "open", [0, 1], ""), labelAt: undefined },
    yes("scheduled", "queued", 1),
    {
      ...down("prestart", "prestart", [1, 3], "too few workers", RIGHT_SPINE),
      labelAt: [RIGHT_SPINE - 10, middle(2), "end"],
    },
    down("rejected", "reject", [1, 3], "no"),
  ],
};

/** @param {string} flowchart */
export function layoutFor(flowchart) {
  return flowchart === "scheduled" ? SCHEDULED : executeLayout(flowchart === "tomcat");
}
