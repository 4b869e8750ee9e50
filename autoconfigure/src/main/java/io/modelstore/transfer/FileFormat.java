package io.modelstore.transfer;

/** The format of a file of rows. Any of them may be packed with gzip, zip, xz, bzip2 or zstd. */
public enum FileFormat {
    /** Cells split by a comma, semicolon, tab or bar. */
    CSV,
    /** Cells split by a tab. */
    TSV,
    /** An array of objects, or a single one. */
    JSON,
    /** One object a line. */
    JSON_LINES,
    /** Apache Parquet, whose columns have types. It needs {@code blue.strategic.parquet:parquet-floor}. */
    PARQUET,
    /** One sheet of an Excel workbook. */
    XLSX
}
