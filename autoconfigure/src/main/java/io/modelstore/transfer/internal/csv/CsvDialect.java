package io.modelstore.transfer.internal.csv;

/**
 * How a CSV file marks its cells.
 *
 * @param padded whether spaces may stand around the quotes of a cell
 */
record CsvDialect(char delimiter, char quote, Quoting quoting, boolean padded) {

    /** Makes each line one cell. Unicode sets this character aside, so that no text has it. */
    static final char NO_DELIMITER = '\uFDD0';

    enum Quoting {
        /** A quote inside a quoted cell is written twice, as the standard has it. */
        DOUBLED,
        /** A quote or a backslash inside a quoted cell follows a backslash. */
        BACKSLASH,
        /** Quotes are text like any other, as in many TSV files. */
        NONE
    }

    CsvDialect with(Quoting other) {
        return new CsvDialect(delimiter, quote, other, padded);
    }

    CsvDialect withPadding(boolean other) {
        return new CsvDialect(delimiter, quote, quoting, other);
    }
}
