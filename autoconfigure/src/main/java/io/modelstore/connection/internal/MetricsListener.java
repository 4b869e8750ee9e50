package io.modelstore.connection.internal;

/** Hears what a database does, for metrics. */
public interface MetricsListener {

    MetricsListener NONE = new MetricsListener() {};

    /** A read, save or delete of models has ended. */
    default void operation(String kind, String table, long nanos, boolean failed) {}

    /** A thread has waited for the write lock, with success or without. */
    default void lockWait(long nanos) {}

    /** A snapshot was {@code taken}, was {@code skipped}, or {@code failed}. */
    default void snapshot(String outcome) {}
}
