package io.modelstore.database;

/** A trigger as the file describes it. */
record TriggerMetadata(String name, String table, String sql) {}
