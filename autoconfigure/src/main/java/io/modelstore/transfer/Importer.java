package io.modelstore.transfer;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.ModelTable;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.database.Table;
import io.modelstore.transfer.internal.destination.ModelImport;
import io.modelstore.transfer.internal.destination.OnePassImport;
import io.modelstore.transfer.internal.destination.TableImport;
import io.modelstore.transfer.internal.format.RowFiles;
import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.RowFile;
import io.modelstore.transfer.internal.text.DayMonthOrder;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * Reads a file into a table, all or nothing and in bounded memory. What is not set here is detected. Each setter
 * changes this object and returns it.
 */
public final class Importer {

    private final Supplier<Input> opener;
    private final ImportSettings settings = new ImportSettings();

    private Importer(Supplier<Input> opener) {
        this.opener = opener;
    }

    /** An import of a file. */
    public static Importer from(Path file) {
        return new Importer(() -> Input.of(file));
    }

    /** An import of a stream, which is read to its end into a temporary file and left open. */
    public static Importer from(InputStream stream) {
        return new Importer(() -> Input.copyOf(stream));
    }

    /** Sets the format. */
    public Importer format(FileFormat format) {
        settings.format = format == null ? null : Format.valueOf(format.name());
        return this;
    }

    /** Names the file to read from a zip that holds several. */
    public Importer entry(String name) {
        settings.entry = name;
        return this;
    }

    /**
     * Sets the key of a JSON object under which the rows stand, such as {@code data} or {@code response.docs}. With the
     * empty text, the object itself is the row.
     */
    public Importer rowsAt(String key) {
        settings.rowsAt = key;
        return this;
    }

    /** Sets the encoding. A byte order mark wins over it. */
    public Importer encoding(Charset encoding) {
        settings.encoding = encoding;
        return this;
    }

    /** Names the sheet of a workbook to read, in place of the first visible one that is not empty. */
    public Importer sheet(String name) {
        settings.sheet = name;
        return this;
    }

    /** Sets what stands between cells. */
    public Importer delimiter(char delimiter) {
        settings.delimiter = delimiter;
        return this;
    }

    /** Sets what encloses a cell, in place of the double quote. */
    public Importer quote(char quote) {
        settings.quote = quote;
        return this;
    }

    /** Reads quotes as text like any other, so that no cell holds the delimiter or a line end. */
    public Importer noQuotes() {
        settings.noQuotes = true;
        return this;
    }

    /** Reads {@code \"} in a quoted cell as a quote, and {@code \\} as one backslash. */
    public Importer backslashEscapes() {
        settings.backslashEscapes = true;
        return this;
    }

    /** Also detects rare delimiters, such as the colon and the space, and apostrophes as quotes. What is set wins. */
    public Importer sniff() {
        settings.sniff = true;
        return this;
    }

    /** Reads the first row as data. The columns are {@code untitled_1}, {@code untitled_2} and so on. */
    public Importer noHeader() {
        settings.header = false;
        return this;
    }

    /** Sets how many lines stand above the header. With 0, no line is taken for a title. */
    public Importer skipLines(int lines) {
        settings.skipLines = lines;
        return this;
    }

    /** Makes every new column of a CSV file text. */
    public Importer noTypeDetection() {
        settings.detectTypes = false;
        return this;
    }

    /** Sets the type of a new column. */
    public Importer columnType(String column, ColumnType type) {
        settings.types.put(SqlText.fold(column), type);
        return this;
    }

    /** Stores an empty cell of a text column as null. */
    public Importer emptyAsNull() {
        settings.emptyAsNull = true;
        return this;
    }

    /** Settles numbers such as {@code 1,234}: the mark is a point or a comma. */
    public Importer decimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new InvalidDataAccessApiUsageException("A decimal mark is '.' or ','. Pass one of those.");
        }
        settings.decimalMark = mark;
        return this;
    }

    /** Settles dates such as {@code 03/04/2024}, for models. */
    public Importer dateOrder(DateOrder order) {
        settings.dateOrder = order == null ? null : DayMonthOrder.valueOf(order.name());
        return this;
    }

    /** Sets the zone of times that name none, for properties of models that need one. */
    public Importer zone(ZoneId zone) {
        settings.zone = zone;
        return this;
    }

    /** Turns nested JSON objects into columns, so that <code>{"a": {"b": 1}}</code> fills {@code a_b}. */
    public Importer flatten() {
        settings.flatten = true;
        return this;
    }

    /** Passes over columns for which a model has no property, which is otherwise an error. */
    public Importer ignoreUnknownColumns() {
        settings.ignoreUnknownColumns = true;
        return this;
    }

    /** Stops after so many rows. */
    public Importer limit(long rows) {
        if (rows < 0) {
            throw new InvalidDataAccessApiUsageException("The limit is " + rows + ". Give zero or more rows.");
        }
        settings.limit = rows;
        return this;
    }

    /** Changes each row on its way to a table. The function may see a row more than once, and may modify it. */
    public Importer map(Function<Map<String, Object>, ? extends Map<String, ?>> mapper) {
        settings.mapper = mapper;
        return this;
    }

    /** Sets who hears of the progress. */
    public Importer progress(ImportProgress listener) {
        settings.progress = listener::advanced;
        return this;
    }

    /** Inserts the rows as the table's {@link Table#with options} say. A missing table is created. */
    public ImportReport into(Table table) {
        return withInput(input -> insert(input, table));
    }

    private ImportReport insert(Input input, Table table) {
        List<String> notices = new ArrayList<>();
        OnePassImport onePass = new OnePassImport(settings.progress);
        Optional<RowFile> start = Input.io(() -> {
            input.unpack(settings.entry, notices);
            return table.exists()
                    ? Optional.empty()
                    : RowFiles.openByItsStart(input, settings, new ArrayList<>(notices));
        });
        if (start.isPresent()) {
            OptionalLong rows = onePass.tryToFill(table, start.get());
            if (rows.isPresent()) {
                return report(rows.getAsLong(), start.get());
            }
        }
        try (RowFile file = Input.io(() -> RowFiles.openUnpacked(input, settings, notices))) {
            TableImport rows = new TableImport(file, columnsOf(table), settings, onePass.restOfProgress());
            return report(rows.write(table::insertAll), file);
        }
    }

    /** Like {@link #into(Table)}, but updates the rows whose keys the table has. */
    public ImportReport upsertInto(Table table) {
        return run(file -> new TableImport(file, columnsOf(table), settings).write(table::upsertAll));
    }

    /** Saves each row as a model. Columns find their properties whatever their case, spaces and underscores. */
    public <T> ImportReport into(ModelTable<T> table) {
        if (settings.mapper != null) {
            throw new InvalidDataAccessApiUsageException(
                    "map(…) applies to rows, not to models. Leave it out, or use forEach and save the models yourself.");
        }
        return run(file -> new ModelImport<>(file, table, settings).write());
    }

    /** Hands each row to the action, in no transaction. The whole file is checked before the first. */
    public ImportReport forEach(Consumer<Map<String, ?>> action) {
        return run(file -> new TableImport(file, List.of(), settings).forEachRow(action));
    }

    private static List<ColumnInfo> columnsOf(Table table) {
        return table.exists() ? table.columns() : List.of();
    }

    private ImportReport run(ToLongFunction<RowFile> work) {
        return withInput(input -> {
            try (RowFile file = Input.io(() -> RowFiles.open(input, settings))) {
                return report(work.applyAsLong(file), file);
            }
        });
    }

    private static ImportReport report(long rows, RowFile file) {
        FileFormat format = FileFormat.valueOf(file.format.name());
        return new ImportReport(rows, format, file.encoding(), List.copyOf(file.notices));
    }

    private ImportReport withInput(Function<Input, ImportReport> work) {
        try (Input input = opener.get()) {
            return work.apply(input);
        } catch (BadFileException e) {
            throw new ImportException(e);
        } catch (UncheckedIOException e) {
            throw new ImportException(new BadFileException("The file cannot be read: " + e.getCause()
                    + ". Check that it is there and readable, and that the folder for temporary files has room."));
        }
    }
}
