package io.modelstore.transfer.internal.source;

/** What an unpacked file is, as told by its bytes and whatever its name. */
public enum Content {
    TEXT,
    WORKBOOK,
    PARQUET
}
