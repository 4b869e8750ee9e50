package io.modelstore.transfer.internal.xlsx;

import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.text.NumberText;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeParseException;
import java.util.Base64;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dhatim.fastexcel.RichText;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;

/** Writes rows as a workbook of one sheet. A value that Excel would change is written as text, or else refused. */
public final class XlsxRows {

    private static final int MOST_CHARACTERS = 32_767;
    private static final int CHARACTERS_BETWEEN_FLUSHES = 100_000;
    private static final int NARROWEST = 10;
    private static final int WIDEST = 60;

    /** A general cell shows a longer whole number with an exponent. */
    private static final int DIGITS_SHOWN = 11;

    private final Workbook workbook;
    private final Worksheet sheet;
    private final Map<String, JavaType> propertyTypes;
    private List<String> columns = List.of();
    private int[] widths = {};
    private int row;
    private int column;
    private long unflushed;

    /** The types are those of the models' properties, if the rows are models. */
    public XlsxRows(OutputStream out, Map<String, JavaType> propertyTypes) {
        this.workbook = new Workbook(out, "ModelStore", null);
        this.sheet = workbook.newWorksheet("Sheet1");
        this.propertyTypes = propertyTypes;
    }

    public long write(List<String> given, boolean header, Iterator<? extends Map<String, ?>> rows) throws IOException {
        Map<String, ?> values = nextOrNull(rows);
        Set<String> names = new LinkedHashSet<>(given);
        if (names.isEmpty() && values != null) {
            names.addAll(values.keySet());
        }
        start(names, header);
        long count = 0;
        for (; values != null; values = nextOrNull(rows)) {
            count++;
            if (!names.containsAll(values.keySet())) {
                throw new InvalidDataAccessApiUsageException(
                        "Row " + count + " has keys beyond " + names + ". Pass all the columns, or export as JSON.");
            }
            writeRow(values);
        }
        workbook.finish();
        return count;
    }

    private static @Nullable Map<String, ?> nextOrNull(Iterator<? extends Map<String, ?>> rows) {
        return rows.hasNext() ? rows.next() : null;
    }

    private void start(Set<String> names, boolean header) {
        if (names.size() > Worksheet.MAX_COLS) {
            throw tooMany(Worksheet.MAX_COLS, "columns");
        }
        columns = List.copyOf(names);
        widths = new int[columns.size()];
        if (header && !columns.isEmpty()) {
            for (column = 0; column < columns.size(); column++) {
                text(columns.get(column));
            }
            sheet.freezePane(0, 1);
            row++;
        }
    }

    private void writeRow(Map<String, ?> values) throws IOException {
        if (row == Worksheet.MAX_ROWS) {
            throw tooMany(Worksheet.MAX_ROWS, "rows, the header included");
        }
        for (column = 0; column < columns.size(); column++) {
            cell(values.get(columns.get(column)));
        }
        row++;
        if (unflushed > CHARACTERS_BETWEEN_FLUSHES) {
            sheet.flush();
            unflushed = 0;
        }
    }

    private static InvalidDataAccessApiUsageException tooMany(int most, String what) {
        return new InvalidDataAccessApiUsageException(String.format(
                Locale.ROOT, "An Excel sheet holds at most %,d %s. Export fewer, or use CSV or Parquet.", most, what));
    }

    private void cell(@Nullable Object value) {
        if (value instanceof Optional<?> optional) {
            cell(optional.orElse(null));
        } else if (value instanceof JsonNode node) {
            property(node);
        } else if (value instanceof Boolean truth) {
            sheet.value(row, column, truth);
            took(0);
        } else if (value instanceof BigDecimal || value instanceof BigInteger) {
            if (!decimal(new BigDecimal(value.toString()))) {
                text(value.toString());
            }
        } else if (value instanceof Double real) {
            real(real);
        } else if (!time(value)) {
            stored(Values.encode(value));
        }
    }

    private void stored(@Nullable Object value) {
        if (value instanceof Long whole) {
            cell(BigDecimal.valueOf(whole));
        } else if (value instanceof Double real) {
            real(real);
        } else if (value instanceof byte[] bytes) {
            text(Base64.getEncoder().encodeToString(bytes));
        } else if (value != null) {
            text(value.toString());
        } else {
            took(0);
        }
    }

    /** A value of a model. Whatever an import could take for something else is written as JSON, and marked so. */
    private void property(JsonNode node) {
        Class<?> type = propertyType();
        if (node.isNull()) {
            took(0);
        } else if (node.isBoolean()) {
            cell(node.booleanValue());
        } else if (node.isString() && (type == String.class || isPlain(node.asString()))) {
            string(node.asString(), type);
        } else if (!(node.isNumber() && number(node.decimalValue(), type))) {
            text(node.toString());
            markAsExact();
        }
    }

    private void string(String text, Class<?> type) {
        if (time(timeOf(text, type))) {
            return;
        }
        text(text);
        // An import would skip a row that seems blank.
        if (Cells.isBlank(text)) {
            markAsExact();
        }
    }

    /** Writes a number, unless it must be text. A double keeps its seventeen digits in the file. */
    private boolean number(BigDecimal number, Class<?> type) {
        if (decimal(number)) {
            return true;
        }
        double real = number.doubleValue();
        boolean isDouble = (type == double.class || type == Double.class)
                && Double.isFinite(real)
                && Cells.decimal(real).compareTo(number) == 0;
        if (isDouble) {
            real(real);
        }
        return isDouble;
    }

    private void markAsExact() {
        sheet.style(row, column).format(CellFormat.JSON_CODE).set();
    }

    private Class<?> propertyType() {
        JavaType type = propertyTypes.get(columns.get(column));
        if (type == null) {
            return Object.class;
        }
        return (type.isReferenceType() ? type.getContentType() : type).getRawClass();
    }

    private static boolean isPlain(String text) {
        return !text.isEmpty() && NumberText.trim(text).equals(text) && "{[".indexOf(text.charAt(0)) < 0;
    }

    private static @Nullable Object timeOf(String text, Class<?> type) {
        try {
            if (type == LocalDate.class) {
                return LocalDate.parse(text);
            }
            if (type == LocalDateTime.class) {
                return LocalDateTime.parse(text);
            }
            return type == LocalTime.class ? LocalTime.parse(text) : null;
        } catch (DateTimeParseException inAFormatOfItsOwn) {
            return null;
        }
    }

    /** Writes a date or time, unless the value is none that a sheet can hold. */
    private boolean time(@Nullable Object value) {
        if (value instanceof LocalDate date) {
            return serial(Serials.of(date.atStartOfDay()), "yyyy-mm-dd");
        }
        if (value instanceof LocalDateTime time) {
            return serial(Serials.of(time), "yyyy-mm-dd " + clockFormat(time.toLocalTime()));
        }
        return value instanceof LocalTime time && serial(Serials.of(time), clockFormat(time));
    }

    private static String clockFormat(LocalTime time) {
        return time.equals(time.withNano(0)) ? "hh:mm:ss" : "hh:mm:ss.000";
    }

    private boolean serial(@Nullable Double serial, String format) {
        if (serial == null) {
            return false;
        }
        sheet.value(row, column, serial);
        sheet.style(row, column).format(format).set();
        took(format.length());
        return true;
    }

    /** Writes a number, unless Excel would round it or an import would give it another scale. */
    @SuppressWarnings("BigDecimalEquals") // The scale counts.
    private boolean decimal(BigDecimal number) {
        boolean kept = number.precision() <= Cells.DIGITS
                && Math.abs((long) number.scale()) <= 2 * Cells.DIGITS
                && Cells.decimal(Cells.number(number.toString())).equals(number);
        if (!kept) {
            return false;
        }
        sheet.value(row, column, number);
        if (number.scale() == 0 && number.precision() > DIGITS_SHOWN) {
            sheet.style(row, column).format("0").set();
        }
        took(number.precision() + 2);
        return true;
    }

    /** Excel has no infinity, and takes the very smallest numbers for zero. */
    private void real(double number) {
        if (Double.isFinite(number) && (number == 0 || Math.abs(number) >= Double.MIN_NORMAL)) {
            sheet.value(row, column, number);
            took(NARROWEST);
        } else {
            text(Double.toString(number));
        }
    }

    /** A cell of text is never run, whatever it starts with. It is written in place, as shared texts stay in memory. */
    private void text(String text) {
        if (text.length() > MOST_CHARACTERS) {
            throw new InvalidDataAccessApiUsageException(String.format(
                    Locale.ROOT,
                    "Cell %s%d, in the column '%.100s', would have %,d characters, and Excel keeps %,d."
                            + " Leave the column out, or export as CSV, JSON or Parquet.",
                    Cells.letters(column),
                    row + 1,
                    columns.get(column),
                    text.length(),
                    MOST_CHARACTERS));
        }
        // Encoding refuses half a character, which the writer would drop.
        String escaped = Cells.escape(String.valueOf(Values.encode(text)));
        if (escaped.equals(escaped.strip()) && escaped.indexOf('\n') < 0) {
            sheet.inlineString(row, column, escaped);
        } else {
            // Only this form tells Excel to keep the white space.
            sheet.inlineString(
                    row, column, RichText.builder().run(escaped).end().build());
        }
        took(text.length());
    }

    /** Widens the column, since Excel shows a date or number that does not fit as ####. Only the first rows count. */
    private void took(int characters) {
        unflushed += characters + 1;
        int width = Math.min(Math.max(characters, NARROWEST) + 2, WIDEST);
        if (width > widths[column]) {
            widths[column] = width;
            sheet.width(column, width);
        }
    }
}
