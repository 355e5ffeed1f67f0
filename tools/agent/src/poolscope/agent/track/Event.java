package poolscope.agent.track;

/** What a hook reports. weave/Probes says where each comes from, and with what values. */
public enum Event {
    SUBMIT(When.ALWAYS), SCHEDULE(When.ALWAYS), FORK(When.ALWAYS), REJECT(When.ALWAYS),
    WORKER_START(When.ALWAYS), WORKER_TOOK(When.ALWAYS), WORKER_IDLE(When.IN_A_TASK),
    FORK_JOIN_RUN(When.ALWAYS), FORK_JOIN_RAN(When.IN_A_TASK),
    THREAD_START(When.ALWAYS), THREAD_RUN(When.ALWAYS), THREAD_RAN(When.ALWAYS),
    SERVE(When.ALWAYS), SERVE_JETTY(When.ALWAYS), SERVED(When.IN_A_TASK), ACCEPT(When.ALWAYS),

    /** An asynchronous stage of a CompletableFuture is made; and later goes to its executor. */
    STAGE(When.IN_A_TASK), STAGE_FIRE(When.ALWAYS), STAGE_FIRED(When.ALWAYS),
    /** A wait for other tasks is over, even if it never blocked. */
    AWAITED(When.RECORDING),

    /** Each of these lasts until its RESUME, and they may nest. */
    PARK(When.IN_A_TASK), MONITOR_WAIT(When.IN_A_TASK), SLEEP(When.IN_A_TASK),
    SELECT(When.IN_A_TASK), CONNECT(When.IN_A_TASK), READ(When.IN_A_TASK), WRITE(When.IN_A_TASK),
    SEND(When.IN_A_TASK), SEND_ASYNC(When.IN_A_TASK), RESUME(When.IN_A_TASK),
    /** java.net.http has made the future of a response. */
    EXCHANGE(When.IN_A_TASK),

    LOCKED(When.RECORDING), READ_LOCKED(When.RECORDING), UNLOCKED(When.RECORDING),
    CONDITION_AWAIT(When.RECORDING),
    MONITOR_ENTERED(When.RECORDING), MONITOR_EXITED(When.RECORDING),
    /** How long the acquire or poll that follows would wait. */
    PATIENCE(When.RECORDING), ACQUIRED(When.RECORDING), RELEASE(When.RECORDING),
    /** A blocking queue has given an element, or is about to get one. */
    TOOK(When.RECORDING), PUT(When.RECORDING),
    BORROW(When.IN_A_TASK), BORROWED(When.IN_A_TASK), CLOSE(When.RECORDING), CLOSED(When.RECORDING);

    /** When it matters. RECORDING is in a sampled task, and not within a wait or a borrowing. */
    enum When { ALWAYS, IN_A_TASK, RECORDING }

    final When when;

    Event(When when) {
        this.when = when;
    }
}
