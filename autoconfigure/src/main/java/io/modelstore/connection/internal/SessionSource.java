package io.modelstore.connection.internal;

/** Where transactions get their connections, and leave them. */
public interface SessionSource {

    /** Throws if the database is read-only. */
    void requireWritable();

    Session borrowReader();

    Session borrowWriter();

    boolean canWrite(Session session);

    /** Readies a session for a transaction, be it newly borrowed or shared with an outer one. */
    void prepare(Session session);

    /** The calling thread leaves a transaction for a while. */
    default void suspend(Transaction transaction) {}

    default void resume(Transaction transaction) {}

    /** Takes back the session of a transaction that has ended as its last user. */
    void giveBack(Transaction ended);
}
