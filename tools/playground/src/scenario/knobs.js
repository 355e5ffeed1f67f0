// Which settings of a scenario get a control. A value that is not written comes from the last run,
// so the page knows no default and no rule of a pool.
import { isObject } from "./text.js";

/** @import { Run } from "#viewer/run/data/types.js" */

/**
 * @typedef {object} Knob
 * @property {string} group
 * @property {string} label
 * @property {string} key For --set.
 * @property {number | string | null} value Null is unlimited.
 * @property {number} [least]
 * @property {string} [unit] Written after the number.
 * @property {boolean} [mayBeUnlimited]
 * @property {string[]} [choices]
 * @property {(value: number) => unknown} [spell] What to write for a value, if more than a number.
 */

/** @typedef {Omit<Knob, "group"> | false | undefined} MaybeKnob */

const POLICIES = ["abort", "callerRuns", "discard", "discardOldest", "block", "put"];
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
 * @param {Record<string, any>} written
 * @param {Run} run
 * @param {number} index
 * @returns {MaybeKnob[]}
 */
function poolKnobs(written, run, index) {
  const { name, flowchart, summary, queue = "", capacity } = run.pools[index];
  const kind = flowchart === "scheduled" ? flowchart : String(written.kind).toLowerCase();
  const { core, maximum, policy } = run.stepping.start.pools[index].settings;
  const at = `pools.${name}.`;
  if (summary) {
    return [
      amount("Parallelism", `${at}parallelism`, written.parallelism, { least: 1 }),
      kind === "virtual" &&
        amount(
          "Concurrency limit",
          `${at}concurrencyLimit`,
          written.concurrencyLimit ?? null,
          SIZE,
        ),
    ];
  }
  const grows = !["fixed", "single", "scheduled"].includes(kind);
  const bounded = !["synchronous", "priority"].includes(queue) && kind !== "scheduled";
  return [
    kind !== "single" && amount("Core size", `${at}corePoolSize`, written.corePoolSize ?? core),
    grows &&
      amount("Maximum size", `${at}maximumPoolSize`, written.maximumPoolSize ?? maximum, SIZE),
    bounded &&
      amount("Queue capacity", `${at}queue.capacity`, written.queue?.capacity ?? capacity, SIZE),
    amount("Keep-alive", `${at}keepAliveTime`, written.keepAliveTime, { unit: "ms" }),
    amount("Connections", `${at}maxConnections`, written.maxConnections, SIZE),
    {
      label: "Rejection",
      key: `${at}rejection`,
      value: written.rejection ?? policy,
      choices: POLICIES,
    },
  ];
}

/** @param {Record<string, any>} scenario @returns {MaybeKnob[]} */
function sharedKnobs({ resources, machine }) {
  const permits = Object.entries(isObject(resources) ? resources : {}).map(([name, written]) =>
    amount(`${name}: permits`, `resources.${name}`, written?.permits ?? written, SIZE),
  );
  return [...permits.slice(0, MOST_OF_A_KIND), amount("CPUs", "machine.cpus", machine?.cpus, SIZE)];
}

/** A rate that changes with time is scaled as a whole. @param {string} name @param {string} key @param {any} rate */
function rateKnob(name, key, rate) {
  if (!Array.isArray(rate)) return amount(`${name}: requests a second`, key, rate, { least: 1 });
  const peak = rate.reduce((most, point) => Math.max(most, point[1]), 0);
  /** @param {number} value */
  const spell = (value) =>
    rate.map(([time, old]) => [time, Number(((old * value) / peak).toPrecision(6))]);
  return peak > 0 && amount(`${name}: peak rate`, key, peak, { least: 1, spell });
}

/** @param {string} name @param {string} key @param {any} duration */
function durationKnob(name, key, duration) {
  const hasMean = isObject(duration) && "mean" in duration;
  if (!hasMean) return amount(`${name}: duration`, key, duration, { unit: "ms" });
  return amount(`${name}: mean`, `${key}.mean`, duration.mean, { unit: "ms", least: 1 });
}

/** @param {Record<string, any>} scenario @returns {MaybeKnob[]} */
function loadKnobs({ sources, timeline }) {
  const ofSources = objectsIn(sources).map((source, at) => {
    const [name, key] = [source.name ?? "source", `sources.${at}.`];
    return [
      rateKnob(name, `${key}rate`, source.rate),
      amount(`${name}: clients`, `${key}clients`, source.clients, { least: 1 }),
      durationKnob(name, `${key}duration`, source.duration),
      amount(`${name}: timeout`, `${key}timeout`, source.timeout, { unit: "ms", least: 1 }),
      amount(`${name}: attempts`, `${key}retry.attempts`, source.retry?.attempts, { least: 1 }),
    ];
  });
  const ofCalls = objectsIn(timeline).map((call, at) => {
    const [name, key] = [call.id ?? `Call ${at + 1}`, `timeline.${at}.`];
    return [
      amount(`${name}: count`, `${key}count`, call.count, { least: 1 }),
      durationKnob(name, `${key}duration`, call.duration),
    ];
  });
  const useful = [...ofSources, ...ofCalls].filter((knobs) => knobs.some(Boolean));
  return useful.slice(0, MOST_OF_A_KIND).flat();
}

/**
 * @param {Record<string, any>} scenario
 * @param {Run} run
 * @returns {Knob[]}
 */
export function knobsOf(scenario, run) {
  /** @type {[string, MaybeKnob[]][]} */
  const groups = run.pools.slice(0, MOST_OF_A_KIND).map(({ name }, index) => {
    const written = scenario.pools?.[name] ?? (name === "pool" ? scenario.pool : null) ?? {};
    return [name === "pool" ? "Pool" : `Pool ${name}`, poolKnobs(written, run, index)];
  });
  groups.push(["Shared", sharedKnobs(scenario)], ["Load", loadKnobs(scenario)]);
  return groups.flatMap(([group, knobs]) => knobs.flatMap((one) => (one ? { group, ...one } : [])));
}

/**
 * The settings for a knob's new value. The two sizes of a pool push each other along.
 * @param {Knob} knob
 * @param {Knob["value"]} value
 * @param {Knob[]} knobs
 */
export function settingsFor({ key, unit, spell }, value, knobs) {
  if (spell) return { [key]: spell(Number(value)) };
  /** @type {Record<string, unknown>} */
  const settings = { [key]: value === null ? "unlimited" : unit ? `${value}${unit}` : value };
  const [, pool, size] = /^(.*\.)(core|maximum)PoolSize$/.exec(key) ?? [];
  const otherKey = `${pool}${size === "core" ? "maximum" : "core"}PoolSize`;
  const other = knobs.find((one) => one.key === otherKey)?.value;
  if (typeof value === "number" && typeof other === "number") {
    if (size === "core" ? value > other : value < other) settings[otherKey] = value;
  }
  return settings;
}
