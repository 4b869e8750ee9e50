package io.modelstore;

/** How the writers of a PostgreSQL store take turns. All instances should use the same. SQLite always has one writer. */
public enum WriteMode {
    /** Side by side. A model that is read in a write transaction is locked, so that read-then-save loses no update. */
    CONCURRENT,
    /** One write transaction at a time, across all instances. */
    SERIAL
}
