package io.modelstore.failsafe;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;

/**
 * A snapshot that is open for reading.
 *
 * @param database its tables
 * @param store its models
 */
public record OpenSnapshot(Database database, ModelStore store) implements AutoCloseable {

    @Override
    public void close() {
        database.close();
    }
}
