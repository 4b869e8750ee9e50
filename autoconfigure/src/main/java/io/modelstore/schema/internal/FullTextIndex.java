package io.modelstore.schema.internal;

import io.modelstore.connection.internal.Session;

/** The full-text index of one model's table, as saves and searches use it. */
public interface FullTextIndex {

    /**
     * A query for the {@code _id} and the {@code _rank} of each row that a search finds. The id is the engine's own
     * handle of the row, and a lower rank is better.
     *
     * @param sql the query
     * @param parameters how many parameters it has, each of which takes the search
     */
    record Matches(String sql, int parameters) {

        /** The column for one part of the handle, which has several where it is a compound key. */
        public static String keyColumn(int part) {
            return part == 0 ? "_id" : "_id" + part;
        }
    }

    /** Indexes the text that the database could not index by itself. A save calls it in its own transaction. */
    void catchUp(Session session);

    /** Like {@link #catchUp}, for a search, which must neither wait for the write lock nor depend on it. */
    void catchUpIfFree();

    /** How to search the state that the session sees. It never writes to the database. */
    Matches matches(Session session);
}
