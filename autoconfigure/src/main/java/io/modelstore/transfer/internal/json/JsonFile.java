package io.modelstore.transfer.internal.json;

import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.DecodedText;
import io.modelstore.transfer.internal.source.ExactNumbers;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.KeyedFile;
import io.modelstore.transfer.internal.source.Limits;
import io.modelstore.transfer.internal.source.Progress;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.util.RawValue;

/**
 * An array of objects, which may stand under a key, or objects one after another. Fractions are read as BigDecimal, so
 * no digit is lost.
 */
public final class JsonFile extends KeyedFile {

    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Limits.JSON_DEPTH)
                    .maxStringLength(Limits.ROW_CHARACTERS)
                    .maxNameLength(Limits.JSON_KEY_CHARACTERS)
                    .build())
            // The parser would keep tens of thousands of keys, however long.
            .disable(TokenStreamFactory.Feature.CANONICALIZE_PROPERTY_NAMES)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build();

    private static final String ROWS_KEY = "the rows' key (rowsAt, --rows-at)";

    private final DecodedText text;
    private final Map<String, String> keys = new HashMap<>();
    private long charactersOfKeys;
    private Predicate<String> isColumn = key -> false;
    private @Nullable String rowsAt;
    private long rowStart;
    private int values;
    private boolean keepsExactNumbers;

    public JsonFile(DecodedText text, Format format, ImportSettings settings, List<String> notices) {
        super(text.input(), format, settings, notices);
        this.text = text;
    }

    @Override
    public Charset encoding() {
        return text.charset();
    }

    @Override
    public void expect(Predicate<String> isColumn) {
        this.isColumn = isColumn;
    }

    @Override
    public void keepExactNumbers() {
        keepsExactNumbers = true;
    }

    @Override
    public Iterator<Map<String, Object>> rows(Progress progress) {
        String path = rowsAt();
        JsonParser json = parser();
        if (path.isEmpty()) {
            return iterate(() -> checked(json, () -> nextAtTheTop(json)), progress);
        }
        if (!Boolean.TRUE.equals(checked(json, () -> RowsKey.seek(json, path)))) {
            throw new BadFileException("The file has no array under '" + path + "'. Check " + ROWS_KEY + ".");
        }
        return iterate(() -> checked(json, () -> nextUnderKey(json, path)), progress);
    }

    private JsonParser parser() {
        return JSON.createParser(ObjectReadContext.empty(), Input.io(text::restart));
    }

    /** The keys above the rows, joined by dots; empty if there are none. */
    private String rowsAt() {
        if (settings.rowsAt != null) {
            return settings.rowsAt;
        }
        if (rowsAt == null && format == Format.JSON) {
            JsonParser json = parser();
            rowsAt = checked(json, () -> String.join(".", RowsKey.find(json, isColumn, notices)));
        }
        return rowsAt == null ? "" : rowsAt;
    }

    private @Nullable Map<String, Object> nextAtTheTop(JsonParser json) {
        JsonToken token = json.nextToken();
        while (token == JsonToken.END_ARRAY
                || (token == JsonToken.START_ARRAY && json.streamReadContext().getNestingDepth() == 1)) {
            token = json.nextToken();
        }
        return token == null ? null : row(json);
    }

    /** Several objects may follow each other, as do the pages of an answer. */
    private @Nullable Map<String, Object> nextUnderKey(JsonParser json, String path) {
        while (json.nextToken() == JsonToken.END_ARRAY) {
            while (!json.streamReadContext().inRoot()) {
                json.nextToken();
            }
            if (!RowsKey.seek(json, path)) {
                if (json.currentToken() != null) {
                    throw problem(json, "this has no array under '" + path + "'. Check " + ROWS_KEY + ".");
                }
                return null;
            }
        }
        return row(json);
    }

    private Map<String, Object> row(JsonParser json) {
        if (json.currentToken() != JsonToken.START_OBJECT) {
            throw problem(json, "a row must be a JSON object. Write each as {\"column\": value}.");
        }
        line = json.currentTokenLocation().getLineNr();
        rowStart = json.currentTokenLocation().getCharOffset();
        values = 0;
        Map<String, Object> row = object(json);
        if (settings.flatten) {
            Map<String, Object> flat = new LinkedHashMap<>();
            flatten(new StringBuilder(), row, flat);
            return flat;
        }
        requireFewColumns(row);
        row.keySet().forEach(this::count);
        return row;
    }

    private void requireFewColumns(Map<String, Object> row) {
        if (row.size() > Limits.COLUMNS) {
            String remedy = settings.flatten ? "Do not flatten it." : "Nest some of them.";
            throw new BadFileException(line, "", "a row may have " + Limits.COLUMNS + " keys. " + remedy);
        }
    }

    /** Whoever takes the rows keeps something for each key, so their number is bounded here. */
    private void count(String key) {
        if (keys.putIfAbsent(key, key) != null) {
            return;
        }
        charactersOfKeys += key.length();
        if (keys.size() > Limits.JSON_KEYS || charactersOfKeys > Limits.JSON_CHARACTERS_OF_KEYS) {
            throw new BadFileException(
                    line,
                    "",
                    "the rows may have " + Limits.JSON_KEYS + " different keys, of " + Limits.JSON_CHARACTERS_OF_KEYS
                            + " characters in all. Nest the keys that vary under one, and do not flatten them.");
        }
    }

    private static <R> @Nullable R checked(JsonParser json, Supplier<@Nullable R> reading) {
        try {
            return reading.get();
        } catch (JacksonIOException e) {
            throw new UncheckedIOException(e.getCause());
        } catch (StreamConstraintsException e) {
            throw tooLarge(json);
        } catch (JacksonException e) {
            throw problem(json, "this is not valid JSON. Mend it, or set the format if the file is CSV or TSV.");
        }
    }

    private Map<String, Object> object(JsonParser json) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (String key = json.nextName(); key != null; key = json.nextName()) {
            if (object.containsKey(key)) {
                throw problem(json, "the key '" + key + "' is there twice. Remove or rename one.");
            }
            json.nextToken();
            object.put(keys.getOrDefault(key, key), value(json));
        }
        return object;
    }

    private @Nullable Object value(JsonParser json) {
        if (++values > Limits.JSON_VALUES_IN_A_ROW
                || json.currentLocation().getCharOffset() - rowStart > Limits.ROW_CHARACTERS) {
            throw tooLarge(json);
        }
        return switch (json.currentToken()) {
            case START_OBJECT -> object(json);
            case START_ARRAY -> array(json);
            case VALUE_NUMBER_INT -> json.getNumberValue();
            case VALUE_NUMBER_FLOAT -> fraction(json);
            case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
            case VALUE_NULL -> null;
            default -> json.getString();
        };
    }

    private List<@Nullable Object> array(JsonParser json) {
        List<@Nullable Object> items = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            items.add(value(json));
        }
        return items;
    }

    /** NaN and Infinity are no JSON, but Python writes them. */
    private Object fraction(JsonParser json) {
        if (json.isNaN()) {
            return json.getDoubleValue();
        }
        if (keepsExactNumbers && ExactNumbers.isExact(json.getString())) {
            return new RawValue(json.getString());
        }
        return json.getDecimalValue();
    }

    /** An empty object has no member, and so fills no column. */
    private void flatten(StringBuilder name, Map<?, ?> object, Map<String, Object> flat) {
        int prefix = name.length();
        object.forEach((key, value) -> {
            name.setLength(prefix);
            if (name.append(key).length() > Limits.JSON_KEY_CHARACTERS) {
                throw new BadFileException(
                        line,
                        "",
                        "a flattened key may have " + Limits.JSON_KEY_CHARACTERS + " characters. Do not flatten.");
            }
            if (value instanceof Map<?, ?> nested && !nested.containsKey("$base64")) {
                flatten(name.append('_'), nested, flat);
                return;
            }
            String column = name.toString();
            if (flat.containsKey(column)) {
                throw new BadFileException(
                        line, column, "two keys flatten to this name. Rename one, or do not flatten.");
            }
            flat.put(column, value);
            requireFewColumns(flat);
            count(column);
        });
    }

    private static BadFileException tooLarge(JsonParser json) {
        return problem(
                json,
                "a row may have " + Limits.ROW_CHARACTERS + " characters and " + Limits.JSON_VALUES_IN_A_ROW
                        + " values, nested " + Limits.JSON_DEPTH + " deep, and a key " + Limits.JSON_KEY_CHARACTERS
                        + " characters. If the rows stand under a key, set " + ROWS_KEY + ".");
    }

    private static BadFileException problem(JsonParser json, String text) {
        TokenStreamLocation place = json.currentLocation();
        return new BadFileException(place.getLineNr(), String.valueOf(place.getColumnNr()), text);
    }
}
