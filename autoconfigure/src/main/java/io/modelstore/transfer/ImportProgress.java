package io.modelstore.transfer;

/** Hears how far an import has come, on the importing thread. If it throws, nothing is imported. */
@FunctionalInterface
public interface ImportProgress {

    /** Called as rows are written, and once after the last. The fraction of the file runs from 0 to 1. */
    void advanced(long rows, double fraction);
}
