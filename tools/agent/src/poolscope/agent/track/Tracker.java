package poolscope.agent.track;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** One thread's view: it passes each event to the part that it concerns. */
final class Tracker {
    private final Session session;
    private final Activity activity;
    private final Tasks tasks;
    /** The agent's own code takes locks and calls getters, which are watched too. */
    private boolean reporting;

    Tracker(Session session) {
        this.session = session;
        activity = new Activity(session);
        tasks = new Tasks(session, activity);
    }

    void report(Event event, Object subject, Object detail, long amount)
            throws IllegalAccessException {
        if (reporting || event.when != Event.When.ALWAYS && !tasks.isRunning()
                || event.when == Event.When.RECORDING && !activity.isRecording()) {
            return;
        }
        reporting = true;
        try {
            dispatch(event, subject, detail, amount);
        } finally {
            reporting = false;
        }
    }

    private void dispatch(Event event, Object subject, Object detail, long amount)
            throws IllegalAccessException {
        switch (event) {
            case SUBMIT -> tasks.submit(subject, detail);
            case SCHEDULE -> tasks.schedule(subject, detail);
            case FORK -> tasks.fork(subject);
            case REJECT -> tasks.withdraw(subject);
            case THREAD_START -> tasks.startThread((Thread) subject);
            case WORKER_START -> tasks.startWorker(subject, detail);
            case WORKER_TOOK -> tasks.runOnWorker(subject, detail);
            case WORKER_IDLE -> tasks.end();
            case FORK_JOIN_RUN -> tasks.runForkJoin(subject);
            case FORK_JOIN_RAN -> tasks.ranForkJoin();
            case THREAD_RUN -> tasks.runThread();
            case THREAD_RAN -> tasks.ranThread();
            case SERVE -> tasks.serve(new Exchange(subject, detail), null);
            case SERVE_JETTY -> tasks.serve(Exchange.ofJetty(subject), detail);
            case SERVED -> tasks.served();
            case ACCEPT -> session.peers.noteListening(subject);
            case STAGE -> tasks.noteStage(subject, detail);
            case STAGE_FIRE -> tasks.fireStage(subject);
            case STAGE_FIRED -> tasks.firedStage();
            case AWAITED -> activity.awaited(subject);

            case PARK, MONITOR_WAIT, SELECT, READ -> {
                // After its answer, a server's thread waits for the next request.
                if (!tasks.endIfAnswered()) {
                    await(event, subject);
                }
            }
            case SLEEP -> activity.block(Step.Kind.SLEEP, null, null);
            case CONNECT -> activity.connect(subject, detail);
            case WRITE -> activity.transfer(subject, false);
            case SEND -> activity.send(subject);
            case SEND_ASYNC -> activity.sendAsync(subject);
            case EXCHANGE -> activity.exchange(detail);
            case RESUME -> activity.resume();

            case LOCKED -> activity.locked(subject, Step.Kind.HOLD, amount > 0);
            case READ_LOCKED -> activity.locked(subject, Step.Kind.READ, amount > 0);
            case UNLOCKED -> activity.locks.unlocked(subject);
            case CONDITION_AWAIT -> activity.locks.conditionAwaited();
            case MONITOR_ENTERED ->
                    activity.locks.taken(subject, (String) detail, Step.Kind.HOLD, null);
            case MONITOR_EXITED -> activity.locks.monitorExited();
            case PATIENCE -> activity.borrowed.patience(
                    subject instanceof TimeUnit unit ? Math.max(0, unit.toNanos(amount)) : 0);
            case ACQUIRED -> activity.borrowed.acquired((Semaphore) subject, detail, amount);
            case RELEASE -> activity.borrowed.release(subject);
            case TOOK -> activity.queued.took(subject, detail, activity.borrowed.takePatience());
            case PUT -> activity.queued.put(subject, detail);
            case BORROW -> activity.borrowed.borrow(subject, detail);
            case BORROWED -> activity.borrowed.borrowed(detail);
            case CLOSE -> activity.borrowed.close(subject);
            case CLOSED -> activity.borrowed.closed();
        }
    }

    private void await(Event event, Object subject) {
        if (event == Event.READ) {
            activity.transfer(subject, true);
        } else if (event == Event.SELECT) {
            activity.select();
        } else {
            if (event == Event.MONITOR_WAIT) {
                activity.locks.waitsOn(subject);
            }
            activity.block(Step.Kind.WAIT, null, subject == null ? this : subject);
        }
    }
}
