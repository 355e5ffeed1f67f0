package poolscope.agent.track;

import java.util.ArrayList;
import java.util.List;

/** A task that no other submitted, with all the tasks that came of it. Its lock guards them. */
public final class Request {
    /** The steps that a task is given room for at a time. */
    static final int ROOM = 16;
    private static final int MOST_ROOMS = 1_024;

    private final Session session;
    private final List<Task> tasks = new ArrayList<>(2);
    private final int weight;
    private int rooms;
    private int stages;
    private boolean closed;

    // Only the first task's thread writes these, and only before it has ended.
    String name;
    boolean http;
    boolean failed;
    boolean async;
    long period;

    Request(Session session, int weight) {
        this.session = session;
        this.weight = weight;
    }

    /** False if there is no room for it. */
    synchronized boolean adopt(Task task) {
        if (!makeRoom()) {
            return false;
        }
        task.request = this;
        tasks.add(task);
        return true;
    }

    synchronized boolean makeRoom() {
        if (closed || rooms == MOST_ROOMS || !session.takeRoom()) {
            return false;
        }
        rooms++;
        return true;
    }

    /** Counts the stages of CompletableFutures that will be its tasks, but are not yet. */
    synchronized void expect(int moreStages) {
        stages += moreStages;
    }

    public synchronized boolean isWhole() {
        for (Task task : tasks) {
            if (task.state == Task.State.OPEN) {
                return false;
            }
        }
        return stages == 0;
    }

    /** Gives its memory back to the session. Nothing is added to it after this. */
    public synchronized void close() {
        closed = true;
        session.giveRooms(rooms);
        rooms = 0;
    }

    /** Numbers them from 1. A parent comes before its children. */
    public synchronized List<Task> finishedTasks() {
        List<Task> finished = new ArrayList<>(tasks.size());
        for (Task task : tasks) {
            if (task.state == Task.State.ENDED) {
                finished.add(task);
                task.number = finished.size();
            }
        }
        return finished;
    }

    public synchronized long answeredAt() {
        return tasks.get(0).endedAt;
    }

    /** Whether it belongs in a recording that began then. A loop may end as the JVM exits. */
    public synchronized boolean countsFrom(long begin) {
        Task first = tasks.get(0);
        boolean isLoop = !http && period == 0 && first.isLoop(first.endedAt)
                && (first.startedAt - begin < 0 || !first.pool.hasExecutor());
        return first.endedAt - begin >= 0 && !isLoop;
    }

    public String name() {
        return name;
    }

    public boolean isHttp() {
        return http;
    }

    public boolean failed() {
        return failed;
    }

    /** Whether its first task left the answer to the others. */
    public boolean isAsync() {
        return async;
    }

    /** How many requests it stands for. */
    public int weight() {
        return weight;
    }

    /** As ScheduledThreadPoolExecutor has it: negative for a fixed delay, and 0 for none. */
    public long period() {
        return period;
    }
}
