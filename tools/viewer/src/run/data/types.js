// The data of a run's page, as sim/output/page/ writes it. Times are nanoseconds.

/** @import { Assumption, Expectation, Finding } from "#viewer/common/judgement.js" */

/**
 * An event as the trace spells it. Which fields it has depends on `event`: see docs/trace.md.
 * @typedef {object} TraceEvent
 * @property {number} t
 * @property {string} thread
 * @property {string} event
 * @property {string} task
 * @property {string} worker
 * @property {string} cause
 * @property {string} reason
 * @property {string} state
 * @property {string} [error]
 * @property {number} workers
 * @property {number} core
 * @property {number} limit
 * @property {number} queued
 */

/**
 * @typedef {"starting" | "took" | "running" | "done" | "idle" | "timed_out" | "woken" | "leaving"
 *   | "gone"} Phase
 */

/**
 * @typedef {object} Thread
 * @property {string} name
 * @property {number} [pool] Only a worker has a pool and a phase.
 * @property {Phase} [phase]
 * @property {string} [task] The task that it holds or runs.
 * @property {string} [call] The call that it is in, or else...
 * @property {string} [awaits] ...what it waits for, in words.
 * @property {string} [target] The task of that call or wait.
 * @property {number} [deadline] When its keep-alive time runs out.
 */

/**
 * @typedef {object} Settings
 * @property {string} state
 * @property {number} core
 * @property {number | null} maximum
 * @property {number} keepAlive
 * @property {boolean} coreTimeOut
 * @property {string} policy
 */

/**
 * @typedef {object} Counts
 * @property {number} workers
 * @property {number} busy
 * @property {number} queued
 * @property {number} rejections
 * @property {number} [outside] Requests that wait for the pool's connector.
 */

/** @typedef {{ task: string, priority?: number, due?: number, cancelled?: boolean }} Queued */

/**
 * One event, and what it changed.
 * @typedef {object} Step
 * @property {TraceEvent} event
 * @property {string} caption
 * @property {string} [method] Where in Java's class it happens.
 * @property {number} pool
 * @property {string} [branch] The branch of the flowchart that it took.
 * @property {boolean} [submits] It begins a call that submits a task.
 * @property {Thread} [thread]
 * @property {Settings} [settings]
 * @property {Counts} [counts]
 * @property {Queued} [queued]
 * @property {number} [latency]
 */

/**
 * Of very many threads or queued tasks, it lists only the oldest.
 * @typedef {object} Snapshot
 * @property {{ settings: Settings, counts: Counts, queue: Queued[] }[]} pools
 * @property {Thread[]} threads
 */

/**
 * @typedef {object} Stepping
 * @property {number} from
 * @property {number} to
 * @property {boolean} cut The run has more steps after these.
 * @property {Snapshot} start At `from`.
 * @property {Step[]} steps
 */

/**
 * The whole run in slices of equal length. Latencies are in milliseconds, and rates per second.
 * @typedef {"threads" | "busy" | "queue" | "p50" | "p99" | "arrivals" | "losses" | "timeouts"} Curve
 * @typedef {Record<Curve, (number | null)[]> & { sliceLength: number }} History
 */

/**
 * @typedef {object} Pool
 * @property {string} name
 * @property {"none" | "thread_pool" | "tomcat" | "scheduled"} flowchart
 * @property {string} [summary] The settings of a pool that has no core size and no policy.
 * @property {string} [queue] Its type, if the pool has one.
 * @property {number | null} capacity
 * @property {Record<string, number>} branches How often each was taken in the whole run.
 * @property {History} history
 */

/**
 * A resource, a dependency, a connector or the CPUs, as the means of slices of equal length.
 * @typedef {object} Usage
 * @property {string} name
 * @property {string} unit
 * @property {number} sliceLength
 * @property {number[]} used
 * @property {number} [limit]
 * @property {number[]} [waiting]
 */

/**
 * @typedef {object} Run
 * @property {string} name
 * @property {string} description
 * @property {string} seed
 * @property {number} end
 * @property {boolean} hasLoad It has sources.
 * @property {Usage[]} usage
 * @property {Record<string, number | null>} metrics
 * @property {Finding[]} findings
 * @property {Expectation[]} expectations
 * @property {string[]} [objections] Why it is not healthy, whatever its expectations say.
 * @property {Assumption[]} [assumptions]
 * @property {string[]} violations
 * @property {Pool[]} pools
 * @property {Stepping} stepping
 */

export {};
