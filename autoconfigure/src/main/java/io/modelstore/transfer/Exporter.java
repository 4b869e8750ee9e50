package io.modelstore.transfer;

import static java.util.Objects.requireNonNull;

import io.modelstore.DatabaseFileException;
import io.modelstore.ModelTable;
import io.modelstore.connection.internal.sqlite.OpenFiles;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Table;
import io.modelstore.internal.io.DurableFiles;
import io.modelstore.internal.io.SymbolicLinks;
import io.modelstore.transfer.internal.csv.CsvRows;
import io.modelstore.transfer.internal.csv.CsvRows.EmptyText;
import io.modelstore.transfer.internal.destination.ExportedRows;
import io.modelstore.transfer.internal.destination.ModelJson;
import io.modelstore.transfer.internal.json.JsonRows;
import io.modelstore.transfer.internal.parquet.ParquetRows;
import io.modelstore.transfer.internal.source.Compression;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.OptionalLibrary;
import io.modelstore.transfer.internal.xlsx.XlsxRows;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import tools.jackson.databind.JavaType;

/** Writes rows or models as UTF-8, in bounded memory. Each setter changes this object and returns it. */
public final class Exporter {

    private final @Nullable Path file;
    private final @Nullable OutputStream stream;
    private final Format format;
    private boolean header = true;
    private boolean exact;

    private Exporter(@Nullable Path file, @Nullable OutputStream stream, FileFormat format) {
        this.file = file;
        this.stream = stream;
        this.format = Format.valueOf(format.name());
    }

    /** An export in the format that the name ends with, such as {@code .csv} or {@code .jsonl.gz}. */
    public static Exporter to(Path file) {
        return to(
                file,
                Format.ofName(file)
                        .map(named -> FileFormat.valueOf(named.name()))
                        .orElseThrow(
                                () -> new InvalidDataAccessApiUsageException(
                                        "The name " + file.getFileName()
                                                + " tells no format. End it with .csv, .tsv, .json, .jsonl, .xlsx or .parquet, or pass one.")));
    }

    /**
     * An export to a file, which is replaced only once the export is whole, and keeps its permissions. A name that ends
     * in .gz, .zip, .xz, .bz2 or .zst is packed so.
     */
    public static Exporter to(Path file, FileFormat format) {
        return new Exporter(file.toAbsolutePath(), null, format);
    }

    /** An export to a stream, which is flushed and left open. */
    public static Exporter to(OutputStream stream, FileFormat format) {
        return new Exporter(null, stream, format);
    }

    /** Leaves out the header of a CSV or TSV file, or of a sheet. */
    public Exporter noHeader() {
        header = false;
        return this;
    }

    /** Writes text as it is. Otherwise an apostrophe goes before what a spreadsheet would run as a formula. */
    public Exporter exact() {
        exact = true;
        return this;
    }

    /** Writes all rows of a table, and returns their number. */
    public long rows(Table table) {
        try (Stream<Map<String, Object>> rows = table.rows().stream()) {
            if (format == Format.PARQUET) {
                return parquet(out -> ParquetRows.writeTable(table.columns(), rows.iterator(), out));
            }
            return rows(table.columns().stream().map(ColumnInfo::name).toList(), rows);
        }
    }

    /** Writes rows that all have the keys of the first, such as a query's, and returns their number. */
    public long rows(Stream<? extends Map<String, ?>> rows) {
        return rows(List.of(), rows);
    }

    /** Writes rows under these columns, so that even none have a header, and returns their number. */
    public long rows(List<String> columns, Stream<? extends Map<String, ?>> rows) {
        if (format == Format.PARQUET) {
            return parquet(out -> ParquetRows.writeRows(columns, rows.iterator(), out));
        }
        if (format == Format.XLSX) {
            return workbook(columns, rows.iterator(), Map.of());
        }
        return write(columns, rows.iterator(), EmptyText.BARE);
    }

    /** Writes all models of a table, and returns their number. In CSV, what they hold is JSON in a cell. */
    public <T> long models(ModelTable<T> table) {
        try (Stream<T> all = table.stream()) {
            return models(table, all);
        }
    }

    /** Writes some models of a table, such as a query's, and returns their number. */
    public <T> long models(ModelTable<T> table, Stream<? extends T> models) {
        ModelJson<T> json = new ModelJson<>(table);
        if (format == Format.PARQUET) {
            return parquet(out -> ParquetRows.writeModels(json, models.iterator(), out));
        }
        Stream<Map<String, Object>> rows = models.map(new ExportedRows<>(json, format)::of);
        List<String> columns = json.takesAnyKey ? List.of() : List.copyOf(json.fields.keySet());
        if (format == Format.XLSX) {
            return workbook(columns, rows.iterator(), json.fields);
        }
        return write(columns, rows.iterator(), EmptyText.QUOTED);
    }

    private long workbook(List<String> columns, Iterator<? extends Map<String, ?>> rows, Map<String, JavaType> types) {
        OptionalLibrary.XLSX_WRITER.requireToWrite("an Excel workbook");
        return deliver(out -> Input.io(() -> new XlsxRows(out, types).write(columns, header, rows)));
    }

    private long parquet(ToLongFunction<OutputStream> content) {
        OptionalLibrary.PARQUET.requireToWrite("a Parquet file");
        return deliver(content);
    }

    private long write(List<String> columns, Iterator<? extends Map<String, ?>> rows, EmptyText emptyText) {
        ToLongFunction<OutputStream> content = out -> Input.io(() -> {
            Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
            long count = switch (format) {
                case JSON -> JsonRows.writeArray(rows, text);
                case JSON_LINES -> JsonRows.writeLines(rows, text);
                case CSV, TSV -> new CsvRows(text, format, exact, emptyText).write(columns, header, rows);
                case PARQUET, XLSX -> throw new IllegalStateException(format + " is no text");
            };
            text.flush();
            return count;
        });
        return deliver(content);
    }

    private long deliver(ToLongFunction<OutputStream> content) {
        try {
            if (file != null) {
                return replace(file, content);
            }
            return content.applyAsLong(requireNonNull(stream));
        } catch (IOException | UncheckedIOException e) {
            throw new DatabaseFileException(
                    "The export could not be written: " + e + ".",
                    "Check that the target is writable and has room.",
                    e);
        }
    }

    private static long replace(Path file, ToLongFunction<OutputStream> content) throws IOException {
        Path target = SymbolicLinks.realPath(file);
        OpenFiles.requireNotOpen(target);
        Path draft = DurableFiles.createReplacement(target);
        try {
            long count;
            try (OutputStream plain = Files.newOutputStream(draft);
                    OutputStream out = packedIfNamedSo(file, plain)) {
                count = content.applyAsLong(out);
            }
            DurableFiles.replace(draft, target);
            return count;
        } finally {
            DurableFiles.discard(draft);
        }
    }

    private static OutputStream packedIfNamedSo(Path file, OutputStream plain) throws IOException {
        String name = String.valueOf(file.getFileName());
        Optional<Compression> compression = Compression.ofName(name);
        if (compression.isEmpty()) {
            return plain;
        }
        return compression.get().pack(new BufferedOutputStream(plain), name);
    }
}
