package io.modelstore.connection;

/** How far a commit waits for the disk. */
public enum Synchronous {
    /** A commit that has returned survives a power cut. */
    FULL,
    /** Faster. A power cut may undo the last commits, but does not damage the file. */
    NORMAL
}
