package io.modelstore;

/** Which of the shared models inside a saved one are written. */
public enum SharedSaves {
    /** Those that are new, edited or built by the caller. Stubs, and models that are as they were loaded, are only linked. */
    CHANGED,
    /** All of them, even where that puts an older state back. */
    ALWAYS
}
