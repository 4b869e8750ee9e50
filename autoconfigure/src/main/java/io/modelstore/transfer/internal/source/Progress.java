package io.modelstore.transfer.internal.source;

/** Hears how far one reading of a file has come. */
@FunctionalInterface
public interface Progress {

    /** For the readings that only survey a file, of which the user hears nothing. */
    Progress SILENT = (rows, fraction) -> {};

    void advanced(long rows, double fraction);
}
