package io.modelstore.database;

/**
 * A trigger.
 *
 * @param name its name
 * @param table the table or view that it watches
 * @param sql its definition
 */
public record TriggerInfo(String name, String table, String sql) {}
