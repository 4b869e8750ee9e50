package io.modelstore.database.internal.catalog;

/** A trigger as the file describes it. */
public record TriggerMetadata(String name, String table, String sql) {}
