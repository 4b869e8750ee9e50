package io.modelstore.schema;

import io.modelstore.database.Database;

/**
 * A change to the database that the store cannot work out by itself. Declare it as a bean: its bean name is recorded in
 * the file, so that it runs once. Migrations run in {@code @Order}, then by name, before any table follows its class.
 */
@FunctionalInterface
public interface Migration {

    /** Makes the change, inside a transaction. On a new file the models' tables do not exist yet. */
    void migrate(Database database);
}
