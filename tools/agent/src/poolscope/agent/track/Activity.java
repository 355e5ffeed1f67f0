package poolscope.agent.track;

import java.nio.channels.SocketChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Condition;
import java.util.function.BiConsumer;
import poolscope.agent.track.Peers.Peer;

/**
 * Turns the waits and calls of one thread's task into steps. They nest, as when a socket's read
 * parks, and only the outermost counts.
 */
final class Activity {
    private final Session session;
    final HeldLocks locks;
    final Borrowed borrowed;
    final Queued queued;

    private Task task;
    private int depth;
    private long blockedAt;
    private Step step;
    private Peer calling;
    private long shareBefore;
    /** Within sendAsync, until the future of the response has been made. */
    private Peer sending;

    private Object lastSocket;
    private Peer lastPeer;
    private Object clientSocket;

    Activity(Session session) {
        this.session = session;
        borrowed = new Borrowed(session, this);
        queued = new Queued(session.locks, this);
        locks = new HeldLocks(session.locks, borrowed);
    }

    /** Null between tasks. */
    void reset(Task next) {
        if (depth > 0) {
            depth = 1;
            resume();
        }
        borrowed.reset(next);
        queued.reset(next);
        locks.reset(next);
        task = next;
        lastSocket = null;
        lastPeer = null;
        clientSocket = null;
    }

    /** Whether what the thread does now is the task's own, and no part of a wait or a borrow. */
    boolean isOwn() {
        return depth == 0 && !borrowed.isBorrowing();
    }

    /** java.net.http hands its response over with one last stage, which is the caller's. */
    boolean ownsStages() {
        return sending == null && step == null && !borrowed.isBorrowing();
    }

    boolean isRecording() {
        return task.request != null && isOwn();
    }

    Step add(Step.Kind kind, Object subject, long now) {
        long cpu = locks.makeSteps(now) ? task.cpu() : task.readCpu(now);
        return task.add(new Step(kind, now, cpu, subject));
    }

    /** One that is of the same kind and subject as the last step lengthens that. */
    private Step addOrContinue(Step.Kind kind, Object subject, Object thing, long now) {
        boolean read = locks.makeSteps(now);
        Step last = task.lastStep();
        if (last != null && last.kind == kind && last.subject == subject && last.thing == thing) {
            return last;
        }
        Step added = task.add(new Step(kind, now, read ? task.cpu() : task.readCpu(now), subject));
        added.thing = thing;
        return added;
    }

    /** A null kind makes no step. */
    void block(Step.Kind kind, Peer peer, Object blocker) {
        if (depth++ > 0) {
            return;
        }
        blockedAt = System.nanoTime();
        calling = peer;
        if (peer != null) {
            shareBefore = peer.addCalls(1, blockedAt);
        }
        // While a connection is borrowed only calls are work, such as the query that checks it.
        if (kind != null && task.request != null && (peer != null || !borrowed.isBorrowing())) {
            step = addOrContinue(kind, peer, blocker, blockedAt);
        }
    }

    void resume() {
        if (depth == 0 || --depth > 0) {
            return;
        }
        long now = System.nanoTime();
        long share = calling == null ? 0 : calling.addCalls(-1, now) - shareBefore;
        task.blocked += now - blockedAt;
        if (step != null) {
            step.took += now - blockedAt;
            step.share += share;
        }
        step = null;
        calling = null;
        sending = null;
    }

    private void call(Peer peer) {
        block(peer == null ? null : Step.Kind.CALL, peer, null);
    }

    void connect(Object socket, Object address) {
        if (depth == 0) {
            lastSocket = socket;
            lastPeer = session.peers.ofAddress(address);
        }
        call(lastPeer);
    }

    void transfer(Object socket, boolean reads) {
        if (depth == 0 && socket != lastSocket && socket != clientSocket) {
            // A server reads before it writes. Its port is unknown until it accepts a connection.
            Peer peer = reads && lastSocket == null ? null : session.peers.ofSocket(socket);
            if (peer == null) {
                clientSocket = socket;
            } else {
                lastSocket = socket;
                lastPeer = peer;
            }
        }
        if (socket == lastSocket) {
            call(lastPeer);
        } else {
            boolean blocks = !(socket instanceof SocketChannel channel) || channel.isBlocking();
            block(blocks ? Step.Kind.SLEEP : null, null, null);
        }
    }

    /** A task that selects after writing to a channel is waiting for the answer. */
    void select() {
        boolean calls = lastPeer != null && lastSocket instanceof SocketChannel;
        block(calls ? Step.Kind.CALL : Step.Kind.WAIT, calls ? lastPeer : null, null);
    }

    void send(Object request) {
        call(depth == 0 ? session.peers.ofHttpRequest(request) : null);
    }

    void sendAsync(Object request) {
        if (depth == 0) {
            sending = session.peers.ofHttpRequest(request);
        }
        block(null, null, null);
    }

    /** An asynchronous call is a task with no pool, which ends when its response has come. */
    void exchange(Object response) {
        Peer peer = sending;
        sending = null;
        if (peer == null || !(response instanceof CompletableFuture<?> future)) {
            return;
        }
        long now = System.nanoTime();
        Task call = new Task(now);
        call.parent = task;
        call.startedAt = now;
        if (task.request != null && task.request.adopt(call)) {
            add(Step.Kind.SUBMIT, call, now);
        }
        future.whenComplete(new Answer(call, peer, peer.addCalls(1, now)));
    }

    private record Answer(Task call, Peer peer, long shareBefore)
            implements BiConsumer<Object, Throwable> {
        @Override
        public void accept(Object response, Throwable failure) {
            call.endedAt = System.nanoTime();
            Step step = new Step(Step.Kind.CALL, call.startedAt, 0, peer);
            step.took = call.endedAt - call.startedAt;
            step.share = peer.addCalls(-1, call.endedAt) - shareBefore;
            call.steps.add(step);
            call.state = Task.State.ENDED;
        }
    }

    /** Marks the end of a wait for other tasks: for the one with this future, if it is a child. */
    void awaited(Object future) {
        Task child = null;
        boolean hasChildren = false;
        int hash = System.identityHashCode(future);
        for (int i = task.steps.size() - 1; i >= 0 && child == null; i--) {
            if (task.steps.get(i).subject instanceof Task each) {
                hasChildren = true;
                child = future != null && each.future == hash ? each : null;
            }
        }
        Step last = task.lastStep();
        if (last != null && last.kind == Step.Kind.WAIT && last.subject == null
                && last.thing != null) {
            last.subject = child;
            last.thing = null;
        } else if (hasChildren) {
            addOrContinue(Step.Kind.WAIT, child, null, System.nanoTime());
        }
    }

    /** Takes out the step in which the thread has just queued for this lock, and gives it. */
    Step takeParkOn(Object blocker) {
        Step last = task.lastStep();
        if (last == null || last.kind != Step.Kind.WAIT || last.thing != blocker) {
            return null;
        }
        task.remove(last);
        return last;
    }

    /** Null if that is not what the thread has just done. */
    Step lastWaitForACondition() {
        Step last = task.lastStep();
        return last != null && last.thing instanceof Condition ? last : null;
    }

    void locked(Object lock, Step.Kind kind, boolean succeeded) {
        Step park = takeParkOn(lock);
        if (succeeded) {
            locks.taken(lock, null, kind, park);
        }
    }
}
