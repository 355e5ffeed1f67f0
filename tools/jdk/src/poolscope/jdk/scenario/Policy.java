package poolscope.jdk.scenario;

/** The rejection policies. */
public enum Policy { ABORT, CALLER_RUNS, DISCARD, DISCARD_OLDEST, BLOCK, PUT }
