package io.modelstore.transfer.internal.csv;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import io.modelstore.internal.value.PythonJson;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.source.Format;
import java.io.IOException;
import java.io.Writer;
import java.util.Base64;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import tools.jackson.databind.JsonNode;

/** Writes rows as CSV or TSV. */
public final class CsvRows {

    /** How empty text is written. Quotes tell it from null, which models need to come back equal. */
    public enum EmptyText {
        BARE,
        QUOTED
    }

    private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-\\d+(\\.\\d+)?([eE][-+]?\\d+)?");

    private final CsvWriter csv;
    private final boolean exact;

    public CsvRows(Writer out, Format format, boolean exact, EmptyText emptyText) {
        char separator = format == Format.TSV ? '\t' : ',';
        CsvWriter.CsvWriterBuilder builder =
                CsvWriter.builder().fieldSeparator(separator).commentCharacter('\uFFFD');
        if (emptyText == EmptyText.QUOTED) {
            builder.quoteStrategy(QuoteStrategies.EMPTY);
        }
        this.csv = builder.build(out);
        this.exact = exact;
    }

    public long write(List<String> given, boolean header, Iterator<? extends Map<String, ?>> rows) throws IOException {
        Map<String, ?> row = nextOrNull(rows);
        Set<String> columns = new LinkedHashSet<>(given);
        if (columns.isEmpty() && row != null) {
            columns.addAll(row.keySet());
        }
        if (header && !columns.isEmpty()) {
            csv.writeRecord(columns.stream().map(this::cell).toList());
        }
        long count = 0;
        for (; row != null; row = nextOrNull(rows)) {
            if (!columns.containsAll(row.keySet())) {
                throw new InvalidDataAccessApiUsageException("Row " + (count + 1) + " has keys beyond " + columns
                        + ". Pass all the columns, or export as JSON.");
            }
            csv.writeRecord(columns.stream().map(row::get).map(this::cell).toList());
            count++;
        }
        csv.flush();
        return count;
    }

    private static @Nullable Map<String, ?> nextOrNull(Iterator<? extends Map<String, ?>> rows) {
        return rows.hasNext() ? rows.next() : null;
    }

    private @Nullable String cell(@Nullable Object value) {
        if (value instanceof JsonNode node) {
            return jsonCell(node);
        }
        if (value instanceof Boolean) {
            return value.toString();
        }
        Object stored = Values.encode(value);
        if (stored instanceof String text) {
            return textCell(text);
        }
        if (stored instanceof byte[] bytes) {
            return cell(Base64.getEncoder().encodeToString(bytes));
        }
        if (stored instanceof Double real) {
            return PythonJson.real(real);
        }
        return Objects.toString(stored, null);
    }

    /** An apostrophe keeps a spreadsheet from running the text. */
    private String textCell(String text) {
        if (!exact && isFormula(text)) {
            return "'" + text;
        }
        return text;
    }

    private @Nullable String jsonCell(JsonNode node) {
        if (node.isNull()) {
            return null;
        }
        if (node.isString() || node.isBinary()) {
            return cell(node.asString());
        }
        return node.toString();
    }

    private static boolean isFormula(String text) {
        String visible = text.stripLeading();
        return !visible.isEmpty()
                && "=+-@".indexOf(visible.charAt(0)) >= 0
                && !NEGATIVE_NUMBER.matcher(text).matches();
    }
}
