package io.modelstore.connection.internal.sqlite;

import io.modelstore.connection.internal.Session;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** What each connection runs once, such as the registering of a function. Steps may be added at any time. */
final class SetupSteps {

    private final List<Consumer<Session>> steps = new CopyOnWriteArrayList<>();

    /** Tries a step on one connection, and keeps it for the others only if it succeeds there. */
    synchronized void add(SqliteSession first, Consumer<Session> step) {
        runPending(first);
        step.accept(first);
        steps.add(step);
        first.countSetupStep();
    }

    /** Runs the steps that were added since this connection was last used. */
    void runPending(SqliteSession session) {
        while (session.setupStepsRun() < steps.size()) {
            steps.get(session.setupStepsRun()).accept(session);
            session.countSetupStep();
        }
    }
}
