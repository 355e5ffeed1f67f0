// Which settings of a scenario get a control. A value that is not written comes from the last run,
// so the page knows no default of a pool.
import { isObject } from "./text.js";

/** @import { Run } from "#viewer/run/data/types.js" */
/** @import { Settings } from "../simulator/commands.js" */

/**
 * @typedef {object} Knob
 * @property {string} group
 * @property {string} label
 * @property {string} [owner] Whose it is, where the label alone is not unique.
 * @property {string} key For --set.
 * @property {number | string | null} value Null is unlimited.
 * @property {number} [least] Of its slider. A number that is typed is for the program to judge.
 * @property {number} [step]
 * @property {string} [unit] Written after the number.
 * @property {boolean} [mayBeUnlimited]
 * @property {string[]} [choices]
 * @property {(value: any) => unknown} [spell] What to write for a value, if more than a number.
 */

/** @typedef {Omit<Knob, "group"> | false | undefined} MaybeKnob */
/** @typedef {[name: string, knobs: MaybeKnob[]]} Group */

const POLICIES = ["abort", "callerRuns", "discard", "discardOldest", "block", "put"];
const QUEUES = ["array", "linked", "synchronous", "priority"];
/** For an array queue that takes the place of one with no bound. */
const FIRST_CAPACITY = 10;
const MOST_OF_A_KIND = 4;
const SIZE = { least: 1, mayBeUnlimited: true };

/** @param {unknown} list @returns {Record<string, any>[]} */
const objectsIn = (list) =>
  (Array.isArray(list) ? list : []).map((one) => (isObject(one) ? one : {}));

/**
 * A number, a number with a unit, or "unlimited"; anything else has no control.
 * @param {string} label
 * @param {string} key
 * @param {unknown} written
 * @param {Partial<Knob>} rest
 * @returns {MaybeKnob}
 */
function amount(label, key, written, rest = {}) {
  if (written === null || written === "unlimited") return { label, key, value: null, ...rest };
  const [, number, unit] = /^(\d+(?:\.\d+)?) ?([a-z]*)$/.exec(String(written)) ?? [];
  return !!number && { label, key, value: Number(number), ...rest, unit: unit || rest.unit };
}

/**
 * The type and the capacity follow each other: a capacity of 0 is a synchronous queue.
 * @param {string} key
 * @param {string} type
 * @param {number | null} capacity
 * @returns {MaybeKnob[]}
 */
function queueKnobs(key, type, capacity) {
  /** @param {string} chosen */
  const ofType = (chosen) => {
    if (chosen === "array") return { type: chosen, capacity: capacity || FIRST_CAPACITY };
    return chosen === "linked" && capacity ? { type: chosen, capacity } : { type: chosen };
  };
  /** @param {number | null} slots */
  const ofCapacity = (slots) => {
    if (slots === 0) return { type: "synchronous" };
    if (slots === null) return { type: type === "priority" ? type : "linked" };
    return { type: type === "array" ? type : "linked", capacity: slots };
  };
  return [
    { label: "Queue capacity", key, value: capacity, mayBeUnlimited: true, spell: ofCapacity },
    { label: "Queue type", key, value: type, choices: QUEUES, spell: ofType },
  ];
}

/**
 * @param {Record<string, any>} written
 * @param {Run} run
 * @param {number} index
 * @returns {MaybeKnob[]}
 */
function poolKnobs(written, run, index) {
  const { name, flowchart, summary, queue, capacity } = run.pools[index];
  const kind = flowchart === "scheduled" ? flowchart : String(written.kind).toLowerCase();
  const { core, maximum, policy } = run.stepping.start.pools[index].settings;
  const at = `pools.${name}.`;
  if (summary) {
    const limit = written.concurrencyLimit ?? null;
    return [
      amount("Parallelism", `${at}parallelism`, written.parallelism, { least: 1 }),
      kind === "virtual" && amount("Concurrency limit", `${at}concurrencyLimit`, limit, SIZE),
    ];
  }
  const grows = !["fixed", "single", "scheduled"].includes(kind);
  return [
    kind !== "single" && amount("Core size", `${at}corePoolSize`, written.corePoolSize ?? core),
    grows &&
      amount("Maximum size", `${at}maximumPoolSize`, written.maximumPoolSize ?? maximum, SIZE),
    flowchart === "tomcat" && amount("Queue capacity", `${at}queue.capacity`, capacity, SIZE),
    ...(flowchart === "thread_pool" && queue ? queueKnobs(`${at}queue`, queue, capacity) : []),
    {
      label: "Rejection",
      key: `${at}rejection`,
      value: written.rejection ?? policy,
      choices: POLICIES,
    },
    amount("Keep-alive", `${at}keepAliveTime`, written.keepAliveTime, { unit: "ms" }),
    amount("Maximum connections", `${at}maxConnections`, written.maxConnections, SIZE),
  ];
}

/**
 * The run also knows the resources that come from Spring's settings. A lock has no size to turn.
 * @param {Record<string, any>} scenario
 * @param {Run} run
 * @returns {MaybeKnob[]}
 */
function sharedKnobs({ resources, dependencies, machine }, { usage }) {
  /** @param {unknown} map */
  const entriesOf = (map) => Object.entries(isObject(map) ? map : {});
  const used = usage.filter(
    ({ unit, limit }) => limit && ["permits", "connections"].includes(unit),
  );
  const sizes = new Map([
    ...used.map(({ name, limit }) => /** @type {[string, any]} */ ([name, limit])),
    ...entriesOf(resources).filter(([, one]) => !isObject(one) || one.lock || "permits" in one),
  ]);
  const permits = [...sizes]
    .filter(([, one]) => !one?.lock)
    .map(([name, one]) => {
      const unit = used.find((other) => other.name === name)?.unit ?? "permits";
      return amount(`${name}: ${unit}`, `resources.${name}`, one?.permits ?? one, SIZE);
    });
  const capacities = entriesOf(dependencies).map(([name, one]) =>
    amount(`${name}: capacity`, `dependencies.${name}.capacity`, one?.capacity, SIZE),
  );
  return [
    ...permits.slice(0, MOST_OF_A_KIND),
    ...capacities.filter(Boolean).slice(0, MOST_OF_A_KIND),
    amount("CPUs", "machine.cpus", machine?.cpus, SIZE),
  ];
}

/** A rate that changes with time is scaled as a whole. @param {string} key @param {any} rate */
function rateKnob(key, rate) {
  if (!Array.isArray(rate)) return amount("Requests a second", key, rate, { least: 1 });
  const peak = rate.reduce((most, point) => Math.max(most, point[1]), 0);
  /** @param {number} value */
  const spell = (value) =>
    rate.map(([time, old]) => [time, Number(((old * value) / peak).toPrecision(6))]);
  return peak > 0 && amount("Peak rate", key, peak, { least: 1, spell });
}

/** @param {string} key @param {any} duration */
function durationKnob(key, duration) {
  const hasMean = isObject(duration) && "mean" in duration;
  if (!hasMean) return amount("Duration", key, duration, { unit: "ms" });
  return amount("Mean duration", `${key}.mean`, duration.mean, { unit: "ms", least: 1 });
}

/** @param {Record<string, any>} scenario @returns {Group[]} */
function workGroups({ sources, timeline }) {
  /** @type {(noun: string, owner: string, knobs: MaybeKnob[]) => Group} */
  const group = (noun, owner, knobs) => [
    `${noun} ${owner}`,
    knobs.map((knob) => knob && { ...knob, owner }),
  ];
  const ofSources = objectsIn(sources).map((source, at) => {
    const key = `sources.${at}.`;
    return group("Source", source.name ?? String(at + 1), [
      rateKnob(`${key}rate`, source.rate),
      amount("Clients", `${key}clients`, source.clients, { least: 1 }),
      durationKnob(`${key}duration`, source.duration),
      amount("Timeout", `${key}timeout`, source.timeout, { unit: "ms", least: 1 }),
      amount("Attempts", `${key}retry.attempts`, source.retry?.attempts, { least: 1 }),
    ]);
  });
  const ofCalls = objectsIn(timeline).map((call, at) =>
    group("Task", call.id ?? String(at + 1), [
      amount("Count", `timeline.${at}.count`, call.count, { least: 1 }),
      durationKnob(`timeline.${at}.duration`, call.duration),
    ]),
  );
  const useful = [...ofSources, ...ofCalls].filter(([, knobs]) => knobs.some(Boolean));
  return useful.slice(0, MOST_OF_A_KIND);
}

/** The multiple of its sources' load at which a scenario runs. @param {Record<string, any>} scenario */
export const loadOf = ({ load = 1 }) => Number.parseFloat(load) || 1;

/**
 * @param {Record<string, any>} scenario
 * @param {Run} run
 * @returns {Knob[]}
 */
export function knobsOf(scenario, run) {
  const load = { label: "Times the load", key: "load", least: 0.1, step: 0.1 };
  /** @type {Group[]} */
  const pools = run.pools.slice(0, MOST_OF_A_KIND).map(({ name }, index) => {
    const written = scenario.pools?.[name] ?? (name === "pool" ? scenario.pool : null) ?? {};
    return [name === "pool" ? "Pool" : `Pool ${name}`, poolKnobs(written, run, index)];
  });
  /** @type {Group[]} */
  const groups = [
    ["Load", [run.hasLoad && { ...load, value: loadOf(scenario) }]],
    ["Resources", sharedKnobs(scenario, run)],
    ...pools,
    ...workGroups(scenario),
  ];
  return groups.flatMap(([group, knobs]) => knobs.flatMap((one) => (one ? { group, ...one } : [])));
}

/**
 * The settings for a knob's new value. The two sizes of a pool push each other along.
 * @param {Knob} knob
 * @param {Knob["value"]} value
 * @param {Knob[]} knobs
 * @returns {Settings}
 */
export function settingsFor({ key, unit, spell, least = 0 }, value, knobs) {
  if (spell) return { [key]: spell(value) };
  /** @type {Settings} */
  const settings = { [key]: value === null ? "unlimited" : unit ? `${value}${unit}` : value };
  const [, pool, size] = /^(.*\.)(core|maximum)PoolSize$/.exec(key) ?? [];
  const otherKey = `${pool}${size === "core" ? "maximum" : "core"}PoolSize`;
  const other = knobs.find((one) => one.key === otherKey)?.value;
  if (typeof value === "number" && typeof other === "number" && value >= least) {
    if (size === "core" ? value > other : value < other) settings[otherKey] = value;
  }
  return settings;
}
