package io.modelstore.connection.internal.postgres;

import java.util.HashMap;
import java.util.Map;

/** A session's savepoints. One that ends while it still waits in the {@link Pipeline} never reaches the server. */
final class Savepoints {

    private final PostgresSession session;
    private final Pipeline pipeline;

    /** Each savepoint's name on the server, which is another's if nothing lies between the two. */
    private final Map<String, String> namesOnServer = new HashMap<>();

    Savepoints(PostgresSession session, Pipeline pipeline) {
        this.session = session;
        this.pipeline = pipeline;
    }

    void set(String name) {
        session.requireNotAborted();
        String shared = pipeline.lastSavepoint();
        if (shared == null) {
            session.control(Pipeline.SAVEPOINT + name);
        }
        namesOnServer.put(name, shared == null ? name : shared);
    }

    /** A savepoint is gone once its transaction has ended, as a reading one does to change the schema. */
    void rollBackTo(String name) {
        String onServer = namesOnServer.get(name);
        if (onServer != null && !pipeline.dropAfter(Pipeline.SAVEPOINT + onServer)) {
            session.control("ROLLBACK TO " + onServer);
            session.flush();
        }
    }

    void release(String name) {
        String onServer = namesOnServer.get(name);
        if (onServer != null && !pipeline.cancelLast(Pipeline.SAVEPOINT + name)) {
            session.requireNotAborted();
            if (onServer.equals(name)) {
                session.control("RELEASE " + name);
            }
            if (pipeline.hasWork()) {
                session.flush();
            }
        }
        namesOnServer.remove(name);
    }

    /** For the end of the transaction. */
    void clear() {
        namesOnServer.clear();
    }
}
