package io.modelstore.store.internal.sql;

/** Stands in a row for the stored form of a value that the driver has given in the property's own type. */
public record Decoded(Object value) {}
