package io.modelstore;

/** What the store does when a model and its table differ. */
public enum SchemaMode {
    /** Changes the file where that is safe, and stops where it is not. */
    UPDATE,
    /** Changes nothing, and fails with the difference. */
    VALIDATE
}
