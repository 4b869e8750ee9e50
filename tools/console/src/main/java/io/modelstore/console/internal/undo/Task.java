package io.modelstore.console.internal.undo;

import io.modelstore.connection.internal.Session;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Response;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.springframework.dao.DataAccessException;

/** Work that may outlast its request. It tells what it is doing, and its statements can be stopped. */
public final class Task {

    final String title;
    final CompletableFuture<Response> answer = new CompletableFuture<>();

    private final long start = System.nanoTime();
    private volatile String stage = "Starting";
    private volatile boolean canStop;
    private volatile boolean isStopped;

    Task(String title) {
        this.title = title;
    }

    /** Tells the user what happens now. */
    public void announce(String newStage) {
        stage = newStage;
    }

    /** Runs work, inside a transaction, that fails once the user asks to stop. */
    public <R> R stoppably(Session session, Supplier<R> work) {
        canStop = true;
        session.interruptWhen(() -> isStopped);
        try {
            R result = work.get();
            requireWanted();
            return result;
        } catch (DataAccessException e) {
            requireWanted();
            throw e;
        } finally {
            session.interruptWhen(null);
            canStop = false;
        }
    }

    private void requireWanted() {
        if (isStopped) {
            throw new Refusal(409, "This was stopped. Nothing was changed.");
        }
    }

    void stop() {
        isStopped = true;
    }

    boolean canStop() {
        return canStop && !isStopped;
    }

    String stage() {
        return stage;
    }

    long seconds() {
        return Duration.ofNanos(System.nanoTime() - start).toSeconds();
    }
}
