package io.modelstore.transfer.internal.destination;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.write.DescribedRows;
import io.modelstore.database.internal.write.ImportedRows;
import io.modelstore.internal.Mapped;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.csv.CsvColumn;
import io.modelstore.transfer.internal.csv.CsvFile;
import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.KeyedFile;
import io.modelstore.transfer.internal.source.Limits;
import io.modelstore.transfer.internal.source.MisjudgedException;
import io.modelstore.transfer.internal.source.Progress;
import io.modelstore.transfer.internal.source.RowFile;
import io.modelstore.transfer.internal.source.TypedFile;
import io.modelstore.transfer.internal.text.NumberText;
import io.modelstore.transfer.internal.text.ShortNumbers;
import io.modelstore.transfer.internal.xlsx.XlsxFile;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;

/** The rows of a file as values for a table, which keeps the types of the columns it has. */
public final class TableImport implements DescribedRows, ImportedRows {

    static final String NAN_IS_NULL = "NaN, which stands for a missing number, was read as null.";

    private final RowFile file;
    private final ImportSettings settings;
    private final Progress listener;
    private final List<ColumnInfo> existing;
    private final Map<String, ColumnType> fixed = new HashMap<>();
    private final Names names = new Names();
    private final Function<Progress, Iterator<Map<String, Object>>> source;
    private Map<String, ColumnType> types = new LinkedHashMap<>();
    private @Nullable Function<Progress, Iterator<@Nullable Object[]>> arraySource;
    private @Nullable ReadAhead readAhead;
    private boolean oneAtATime;

    public TableImport(RowFile file, List<ColumnInfo> existing, ImportSettings settings) {
        this(file, existing, settings, settings.progress);
    }

    public TableImport(RowFile file, List<ColumnInfo> existing, ImportSettings settings, Progress listener) {
        this.listener = listener;
        this.file = file;
        this.settings = settings;
        this.existing = existing;
        fixed.putAll(settings.types);
        for (ColumnInfo column : existing) {
            names.add(column.name(), column.name());
            if (column.affinity() != ColumnType.ANY && column.affinity() != ColumnType.BLOB) {
                fixed.put(SqlText.fold(column.name()), column.affinity());
            }
        }
        source = sourceOf(file);
        if (settings.mapper != null || (file instanceof KeyedFile && !(file instanceof TypedFile))) {
            types = new LinkedHashMap<>(ColumnType.suggest(() -> rows(Progress.SILENT)));
            types.replaceAll((name, type) -> settings.types.getOrDefault(SqlText.fold(name), type));
        }
    }

    private Function<Progress, Iterator<Map<String, Object>>> sourceOf(RowFile rows) {
        if (rows instanceof CsvFile csv) {
            return fromCsv(csv);
        }
        if (rows instanceof TypedFile typed) {
            return fromTyped(typed);
        }
        if (rows instanceof XlsxFile sheet) {
            return fromSheet(new SheetImport(sheet, names, fixed));
        }
        return fromJson((KeyedFile) rows);
    }

    private Function<Progress, Iterator<Map<String, Object>>> fromSheet(SheetImport sheet) {
        types.putAll(sheet.types);
        return fromArrays(sheet::rows);
    }

    /** For rows that have one value for each of the types. */
    private Function<Progress, Iterator<Map<String, Object>>> fromArrays(
            Function<Progress, Iterator<@Nullable Object[]>> arrays) {
        arraySource = arrays;
        List<String> keys = List.copyOf(types.keySet());
        return progress -> Mapped.from(arrays.apply(progress), values -> Values.toMap(keys, values));
    }

    public long write(ToLongFunction<Iterable<Map<String, ?>>> writer) {
        if (types.size() > Limits.COLUMNS) {
            throw new BadFileException("The rows have " + types.size() + " different keys, and a table may have "
                    + Limits.COLUMNS + " columns. Nest the keys that vary under one.");
        }
        try {
            return writer.applyAsLong(this);
        } catch (DataIntegrityViolationException somewhereInABatch) {
            requireCertain();
            oneAtATime = true;
        } finally {
            if (readAhead != null) {
                readAhead.close();
            }
        }
        try {
            return writer.applyAsLong(this);
        } catch (DuplicateKeyException e) {
            throw new DuplicateKeyException("Line " + file.line + ": " + e.getMessage(), e);
        } catch (DataIntegrityViolationException e) {
            throw new DataIntegrityViolationException("Line " + file.line + ": " + e.getMessage(), e);
        }
    }

    public long forEachRow(Consumer<Map<String, ?>> action) {
        if (file instanceof TypedFile && settings.mapper == null) {
            // Its types were known without reading it, so it has not been checked yet.
            rows(Progress.SILENT).forEachRemaining(row -> {});
        }
        long count = 0;
        for (Map<String, ?> row : this) {
            action.accept(row);
            count++;
        }
        return count;
    }

    @Override
    public Map<String, Affinity> types() {
        Map<String, Affinity> affinities = new LinkedHashMap<>();
        types.forEach((column, type) -> affinities.put(column, Affinity.valueOf(type.name())));
        return affinities;
    }

    @Override
    public void notice(String sentence) {
        file.notices.add(sentence);
    }

    /** A header that names the table's columns says so, and so does an empty JSON array. */
    @Override
    public boolean isEmptyOnPurpose() {
        if (types.isEmpty()) {
            byte[] start = Input.io(() -> file.input.bytes().readNBytes(64));
            return new String(start, StandardCharsets.ISO_8859_1).matches("(?s)\\P{Graph}*\\[\\P{Graph}*].*");
        }
        return types.keySet().stream()
                .allMatch(name ->
                        existing.stream().anyMatch(column -> column.name().equalsIgnoreCase(name)));
    }

    @Override
    public void requireCertain() {
        if (file.isPresumed()) {
            throw new MisjudgedException();
        }
    }

    @Override
    public boolean oneAtATime() {
        return oneAtATime;
    }

    @Override
    public Optional<Iterator<@Nullable Object[]>> arrays() {
        if (arraySource == null || settings.mapper != null || oneAtATime) {
            return Optional.empty();
        }
        readAhead = new ReadAhead(arraySource, listener);
        return Optional.of(readAhead);
    }

    @Override
    public Iterator<Map<String, ?>> iterator() {
        if (oneAtATime) { // The first attempt has reported its progress already.
            return rows(Progress.SILENT);
        }
        return rows(listener);
    }

    private Iterator<Map<String, ?>> rows(Progress progress) {
        return Mapped.from(source.apply(progress), this::mapped);
    }

    private Map<String, ?> mapped(Map<String, Object> row) {
        if (settings.mapper == null) {
            return row;
        }
        try {
            return settings.mapper.apply(row);
        } catch (RuntimeException e) {
            BadFileException failure = new BadFileException(file.line, "", "the conversion failed: " + e.getMessage());
            failure.addSuppressed(e);
            throw failure;
        }
    }

    private Function<Progress, Iterator<Map<String, Object>>> fromCsv(CsvFile csv) {
        Map<String, String> matched =
                names.match(csv.columns.stream().map(column -> column.name).toList());
        for (CsvColumn column : csv.columns) {
            String name = matched.getOrDefault(column.name, column.name);
            ColumnType type = fixed.get(SqlText.fold(name));
            types.put(name, typeOf(column, type));
            String doubt = column.doubt();
            if (column.isAmbiguous() && takesNumbers(type)) {
                file.notices.add(ambiguity(column, type));
            } else if (doubt != null && type == null && settings.detectTypes) {
                file.notices.add(doubt);
            } else if (column.lineThatEndsTheNumbers() > 0 && type != ColumnType.TEXT && settings.detectTypes) {
                file.notices.add("Column '" + column.name + "' starts with numbers, but line "
                        + column.lineThatEndsTheNumbers() + " has text, which is kept as it is.");
            }
        }
        ColumnType[] kinds = types.values().toArray(ColumnType[]::new);
        return fromArrays(progress -> Mapped.from(csv.rows(progress), cells -> values(cells, csv.columns, kinds)));
    }

    private @Nullable Object[] values(@Nullable String[] cells, List<CsvColumn> columns, ColumnType[] kinds) {
        @Nullable Object[] values = new Object[kinds.length];
        // A row may be shorter than the header.
        int width = Math.min(cells.length, kinds.length);
        for (int i = 0; i < width; i++) {
            values[i] = value(cells[i], columns.get(i), kinds[i]);
        }
        return values;
    }

    private ColumnType typeOf(CsvColumn column, @Nullable ColumnType fixedType) {
        if (fixedType != null) {
            return fixedType;
        }
        if (settings.detectTypes) {
            return column.type();
        }
        return ColumnType.TEXT;
    }

    private boolean takesNumbers(@Nullable ColumnType fixedType) {
        if (fixedType == null) {
            return settings.detectTypes;
        }
        return fixedType != ColumnType.TEXT;
    }

    private static boolean isNumeric(@Nullable ColumnType type) {
        return type == ColumnType.INTEGER || type == ColumnType.REAL;
    }

    /** A column of numbers would take 1.234 for a fraction, whatever was meant, so there it cannot stay text. */
    private static String ambiguity(CsvColumn column, @Nullable ColumnType fixedType) {
        if (isNumeric(fixedType)) {
            throw new BadFileException(column.firstAmbiguousLine(), column.name, CellParser.AMBIGUOUS_NUMBER);
        }
        return "Column '" + column.name + "' stays text, since its marks (line " + column.firstAmbiguousLine()
                + ") may stand for thousands or for decimals; to get numbers, set the decimal mark.";
    }

    private @Nullable String text(@Nullable String cell) {
        if (cell != null && !cell.isEmpty()) {
            return cell;
        }
        return settings.emptyAsNull ? null : "";
    }

    private @Nullable Object value(@Nullable String cell, CsvColumn column, ColumnType type) {
        if (!isNumeric(type)) {
            return text(cell);
        }
        if (cell == null) {
            return null;
        }
        if (type == ColumnType.INTEGER) {
            long whole = ShortNumbers.whole(cell);
            if (whole != ShortNumbers.NONE) {
                return whole;
            }
        }
        String plain = column.number(cell);
        if (plain == null) {
            return NumberText.trim(cell).isEmpty() ? null : cell;
        }
        boolean whole = NumberText.isWhole(plain) && NumberText.fitsLong(plain);
        if (whole && type == ColumnType.INTEGER) {
            return Long.valueOf(plain);
        }
        if (!NumberText.fitsDouble(plain)) {
            throw tooManyDigits(column.name);
        }
        return ShortNumbers.real(plain);
    }

    private Function<Progress, Iterator<Map<String, Object>>> fromTyped(TypedFile typed) {
        typed.columnTypes().forEach((name, type) -> types.put(name, fixed.getOrDefault(SqlText.fold(name), type)));
        List<String> keys = typed.columnNames();
        List<ColumnType> kinds = List.copyOf(types.values());
        Function<Progress, Iterator<@Nullable Object[]>> fitted =
                progress -> Mapped.from(typed.values(progress), row -> fitted(row, keys, kinds));
        // Lists and maps become text at once, so that the rows which are read ahead can be weighed.
        arraySource = progress -> Mapped.from(fitted.apply(progress), TypedValues::encoded);
        return progress -> Mapped.from(fitted.apply(progress), values -> Values.toMap(keys, values));
    }

    private @Nullable Object[] fitted(@Nullable Object[] row, List<String> columns, List<ColumnType> kinds) {
        for (int i = 0; i < row.length; i++) {
            try {
                row[i] = TypedValues.fitted(row[i], kinds.get(i));
            } catch (ArithmeticException e) {
                throw tooManyDigits(columns.get(i));
            }
        }
        return row;
    }

    private Function<Progress, Iterator<Map<String, Object>>> fromJson(KeyedFile json) {
        json.expect(names::has);
        return progress -> Mapped.from(json.rows(progress), row -> {
            row.replaceAll(this::stored);
            return row;
        });
    }

    private @Nullable Object stored(String key, @Nullable Object value) {
        if (file.format.isJson() && value instanceof Double real && real.isNaN()) {
            if (!file.notices.contains(NAN_IS_NULL)) {
                file.notices.add(NAN_IS_NULL);
            }
            return null;
        }
        if (value instanceof BigDecimal fraction && NumberText.fitsDouble(fraction.toString())) {
            return fraction.doubleValue();
        }
        if (value instanceof Map<?, ?> map && map.size() == 2 && Boolean.TRUE.equals(map.get("$base64"))) {
            try {
                return Base64.getDecoder().decode(String.valueOf(map.get("encoded")));
            } catch (IllegalArgumentException e) {
                throw new BadFileException(file.line, key, "what is marked as $base64 is not Base64. Encode it again.");
            }
        }
        ColumnType type = fixed.get(SqlText.fold(key));
        boolean tooLongForSqlite = value instanceof BigDecimal || value instanceof BigInteger;
        if (tooLongForSqlite && isNumeric(type)) {
            throw tooManyDigits(key);
        }
        return value;
    }

    private BadFileException tooManyDigits(String column) {
        return new BadFileException(
                file.line, column, "the number has more digits than its column keeps. Make the column TEXT.");
    }
}
