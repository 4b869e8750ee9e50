package io.modelstore.transfer;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** The format of a file of rows. Any of them may be gzipped. */
public enum FileFormat {
    /** Cells split by a comma, semicolon, tab or bar. */
    CSV,
    /** Cells split by a tab. */
    TSV,
    /** An array of objects, or a single one. */
    JSON,
    /** One object a line. */
    JSON_LINES;

    static Optional<FileFormat> ofName(Path file) {
        String name =
                String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        return Optional.ofNullable(
                switch (name.substring(name.lastIndexOf('.') + 1)) {
                    case "csv" -> CSV;
                    case "tsv", "tab" -> TSV;
                    case "json" -> JSON;
                    case "jsonl", "ndjson" -> JSON_LINES;
                    default -> null;
                });
    }

    boolean isJson() {
        return this == JSON || this == JSON_LINES;
    }
}
