package io.modelstore.internal.value;

/** The declared types of the file format. */
public enum StorageType {
    INTEGER,
    REAL,
    TEXT,
    BLOB
}
