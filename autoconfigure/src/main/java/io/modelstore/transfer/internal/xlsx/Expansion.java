package io.modelstore.transfer.internal.xlsx;

import io.modelstore.transfer.internal.source.BadFileException;

/** Counts what a workbook unpacks to, so that a small file cannot fill the disk or take hours. */
final class Expansion {

    private static final long MEGABYTES_FOR_ANY_FILE = 500;
    private static final long TIMES_THE_FILE = 200;

    private long left;

    Expansion(long fileBytes) {
        left = Math.max(MEGABYTES_FOR_ANY_FILE * 1_000_000, TIMES_THE_FILE * fileBytes);
    }

    void add(long bytes) {
        left -= bytes;
        if (left < 0) {
            throw new BadFileException("The workbook unpacks to more than " + MEGABYTES_FOR_ANY_FILE
                    + " MB and more than " + TIMES_THE_FILE + " times its size. Save the sheet as CSV.");
        }
    }
}
