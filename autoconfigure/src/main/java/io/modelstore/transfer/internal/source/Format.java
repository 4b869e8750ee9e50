package io.modelstore.transfer.internal.source;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** The formats that can be read and written. Each has a public {@code FileFormat} of the same name. */
public enum Format {
    CSV,
    TSV,
    JSON,
    JSON_LINES,
    PARQUET,
    XLSX;

    public static Optional<Format> ofName(Path file) {
        return ofName(String.valueOf(file.getFileName()));
    }

    static Optional<Format> ofName(String fileName) {
        String name = Compression.innerName(fileName).toLowerCase(Locale.ROOT);
        return Optional.ofNullable(
                switch (name.substring(name.lastIndexOf('.') + 1)) {
                    case "csv" -> CSV;
                    case "tsv", "tab" -> TSV;
                    case "json" -> JSON;
                    case "jsonl", "ndjson" -> JSON_LINES;
                    case "parquet" -> PARQUET;
                    case "xlsx" -> XLSX;
                    default -> null;
                });
    }

    public boolean isJson() {
        return this == JSON || this == JSON_LINES;
    }
}
