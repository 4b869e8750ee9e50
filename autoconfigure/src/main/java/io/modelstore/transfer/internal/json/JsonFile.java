package io.modelstore.transfer.internal.json;

import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.DecodedText;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.KeyedFile;
import io.modelstore.transfer.internal.source.Limits;
import io.modelstore.transfer.internal.source.Progress;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

/** An array of objects, or objects one after another. Fractions are read as BigDecimal, so no digit is lost. */
public final class JsonFile extends KeyedFile {

    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Limits.JSON_DEPTH)
                    .maxStringLength(Limits.ROW_CHARACTERS)
                    .build())
            .disable(TokenStreamFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
            .build();

    private final DecodedText text;
    private long rowStart;
    private int values;

    public JsonFile(DecodedText text, Format format, ImportSettings settings, List<String> notices) {
        super(text.input(), format, settings, notices);
        this.text = text;
    }

    @Override
    public Charset encoding() {
        return text.charset();
    }

    @Override
    public Iterator<Map<String, Object>> rows(Progress progress) {
        JsonParser json = JSON.createParser(ObjectReadContext.empty(), Input.io(text::restart));
        return iterate(() -> next(json), progress);
    }

    private @Nullable Map<String, Object> next(JsonParser json) {
        try {
            JsonToken token = json.nextToken();
            while (token == JsonToken.END_ARRAY
                    || (token == JsonToken.START_ARRAY
                            && json.streamReadContext().getNestingDepth() == 1)) {
                token = json.nextToken();
            }
            if (token == null) {
                return null;
            }
            if (token != JsonToken.START_OBJECT) {
                throw problem(json, "a row must be a JSON object. Write each as {\"column\": value}.");
            }
            line = json.currentTokenLocation().getLineNr();
            rowStart = json.currentTokenLocation().getCharOffset();
            values = 0;
            Map<String, Object> row = object(json);
            if (settings.flatten) {
                row = flattened("", row, new LinkedHashMap<>());
            }
            if (row.size() > Limits.COLUMNS) {
                throw new BadFileException(line, "", "a row may have " + Limits.COLUMNS + " keys. Nest some of them.");
            }
            return row;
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
            object.put(key, value(json));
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
            case VALUE_NUMBER_FLOAT -> json.getDecimalValue();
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

    private Map<String, Object> flattened(String prefix, Map<?, ?> object, Map<String, Object> flat) {
        object.forEach((key, value) -> {
            String name = prefix + key;
            if (value instanceof Map<?, ?> nested && !nested.isEmpty() && !nested.containsKey("$base64")) {
                flattened(name + "_", nested, flat);
            } else if (flat.containsKey(name)) {
                throw new BadFileException(line, name, "two keys flatten to this name. Rename one, or do not flatten.");
            } else {
                flat.put(name, value);
            }
        });
        return flat;
    }

    private static BadFileException tooLarge(JsonParser json) {
        return problem(
                json,
                "a row may have " + Limits.ROW_CHARACTERS + " characters and " + Limits.JSON_VALUES_IN_A_ROW
                        + " values, nested " + Limits.JSON_DEPTH + " deep. Put the rows in an array at the top.");
    }

    private static BadFileException problem(JsonParser json, String text) {
        TokenStreamLocation place = json.currentLocation();
        return new BadFileException(place.getLineNr(), String.valueOf(place.getColumnNr()), text);
    }
}
