package io.modelstore.mapping.internal.legacy;

/** How a column orders its text, and so how an index on it can be searched. */
public enum TextOrder {
    /** By its bytes, as in all our tables. */
    BYTES,
    /** By its bytes, with ASCII letters in lower case. */
    ASCII_LOWER_CASE,
    /** In some other way, or it may hold numbers. */
    UNKNOWN
}
