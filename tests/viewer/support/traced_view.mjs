// What a page should show after each event, worked out from the trace alone.

const NOT_STEPS = ["task_due", "settle", "response", "compute_begin", "compute_end"];
const SUBMISSIONS = /^(execute|submit|schedule)/;

/** The end of a wait is a step only if no return or acquired permit follows it. */
function isStep({ event, action, reason, outcome }) {
  if (event === "permit") return action !== "waits";
  if (event !== "wait_end") return !NOT_STEPS.includes(event);
  if (outcome === "timed_out") return reason !== "termination";
  return ["dependency", "connection", "carrier"].includes(reason);
}

/** The arrows that an event lights in the flowchart of `execute`, given those already lit. */
function arrowsOf(event, lit, kind) {
  const isFirstOffer = ["at_core", "core_refused"].includes(lit.at(-1));
  switch (event.event) {
    case "core_test":
      return ["tested", event.workers < event.core ? "below_core" : "at_core"];
    case "enqueue":
    case "handoff":
      if (isFirstOffer) return ["queued"];
      return kind === "tomcat" && lit.at(-1) === "no_worker" ? ["forced"] : [];
    case "offer_refused":
      return isFirstOffer ? ["not_queued"] : [];
    case "recheck":
      return ["rechecked", event.result];
    case "worker_added":
      return event.reason === "extra" ? ["extra_worker"] : [];
    case "worker_refused":
      if (!event.task || event.cause === "out_of_threads") return [];
      return [event.reason === "core" ? "core_refused" : "no_worker"];
    default:
      return [];
  }
}

/** The same in the flowchart of a scheduled pool. */
function scheduledArrowsOf({ event, reason }) {
  if (event === "enqueue") return ["offered", "scheduled"];
  if (event === "reject") return ["offered", "rejected"];
  return event === "worker_added" && ["prestart", "rescue"].includes(reason) ? ["prestart"] : [];
}

class Paths {
  #calls = new Map();

  constructor(kinds) {
    this.kinds = kinds;
  }

  /** The arrows that are lit after the event. */
  follow(event) {
    if (!this.#calls.has(event.thread)) this.#calls.set(event.thread, []);
    const calls = this.#calls.get(event.thread);
    if (event.event === "call") calls.push({ ...event, lit: [] });
    const call = event.event === "return" ? calls.pop() : calls.at(-1);
    const kind = this.kinds[event.pool];
    if (!SUBMISSIONS.test(call?.call)) return kind === "scheduled" ? scheduledArrowsOf(event) : [];
    if (event.event === "core_test") call.lit = [];
    if (kind === "tomcat" && event.event === "reject" && call.lit.at(-1) === "no_worker") {
      call.lit.push("no_room");
    }
    call.lit.push(
      ...(kind === "scheduled" ? scheduledArrowsOf(event) : arrowsOf(event, call.lit, kind)),
    );
    return call.pool === event.pool ? call.lit : [];
  }
}

function followWorker(worker, { event, task, cause, t, timeout }) {
  if (event === "fetch") Object.assign(worker, { idle: true, holds: null, until: t + timeout });
  else if (["keep_alive_timeout", "fetch_interrupted", "retire"].includes(event)) {
    Object.assign(worker, { idle: false, holds: null });
  } else if (event === "dequeue" && cause === "taken") {
    Object.assign(worker, { idle: false, holds: task });
  } else if (event === "task_start") worker.runs.push(task);
  else if (event === "task_end") worker.holds = worker.runs.pop();
}

function followPool(pool, event) {
  const { task } = event;
  if (event.event === "state") pool.state = event.to;
  if (event.event === "enqueue") pool.queue.add(task);
  if (event.event === "dequeue") pool.queue.delete(task);
  if (event.event === "reject") pool.rejections++;
  if (event.event === "reject" || event.event === "discard") pool.turnedAway.add(task);
  if (event.event === "worker_exit") pool.workers.delete(event.thread);
  if (event.event === "worker_added") {
    pool.workers.set(event.worker, { idle: false, holds: task ?? null, runs: [] });
  }
}

/** A countdown in milliseconds, to the four digits that the page shows. */
function timeLeft({ idle, until }, now) {
  return idle && !Number.isNaN(until)
    ? Number((Math.max(0, until - now) / 1e6).toPrecision(4))
    : null;
}

function viewOf({ queue, workers, rejections, turnedAway }, now) {
  return {
    queued: queue.size,
    head: [...queue].slice(0, 12),
    workers: [...workers].map(([name, worker]) => ({
      name,
      idle: worker.idle,
      task: worker.runs.at(-1) ?? worker.holds,
      left: timeLeft(worker, now),
    })),
    rejections,
    turnedAway: [...turnedAway].slice(-8),
  };
}

/**
 * One view for each step from the time `from` on. `kinds` maps each pool's name to its kind.
 * A submission that began before `from` is not lit.
 */
export function* tracedViews(trace, kinds, from = 0) {
  const pools = Object.keys(kinds).map((name) => {
    const lists = { queue: new Set(), workers: new Map(), turnedAway: new Set() };
    return { name, state: "RUNNING", rejections: 0, ...lists };
  });
  const paths = new Paths(kinds);
  for (const event of trace.filter(isStep)) {
    const pool = pools.find(({ name }) => name === event.pool);
    followPool(pool, event);
    const worker = pools.map(({ workers }) => workers.get(event.thread)).find(Boolean);
    if (worker) followWorker(worker, event);
    if (event.t < from) {
      pool.turnedAway.clear();
      continue;
    }
    yield {
      thread: event.thread,
      lit: paths.follow(event).toSorted(),
      state: pool.state,
      pools: pools.map((one) => viewOf(one, event.t)),
    };
  }
}
