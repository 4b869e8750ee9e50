package io.modelstore.console.internal.api;

import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.Cell;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Reads the rows in a request's body. Numbers keep all their digits. */
final class SentRows {

    private static final int MOST_ROWS = 100_000;

    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private SentRows() {}

    static List<Map<String, @Nullable Object>> array(byte[] body) {
        return parse(body, parser -> {
            if (parser.nextToken() != JsonToken.START_ARRAY) {
                throw new Refusal(400, "The body is no array of rows. Send [{\"column\": value}], even for one row.");
            }
            List<Map<String, @Nullable Object>> rows = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                if (rows.size() == MOST_ROWS) {
                    throw new Refusal(
                            413, "A request adds up to " + Cell.grouped(MOST_ROWS) + " rows. Send fewer at a time.");
                }
                rows.add(row(parser, "Row " + (rows.size() + 1)));
            }
            return rows;
        });
    }

    static Map<String, @Nullable Object> single(byte[] body) {
        return parse(body, parser -> {
            parser.nextToken();
            return row(parser, "The body");
        });
    }

    private static <R> R parse(byte[] body, Function<JsonParser, R> reader) {
        try (JsonParser parser = JSON.createParser(body)) {
            R content = reader.apply(parser);
            if (parser.nextToken() != null) {
                throw new Refusal(400, "The body goes on after its JSON value. Send one value.");
            }
            return content;
        } catch (JacksonException e) {
            TokenStreamLocation at = e.getLocation();
            String place = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
            throw new Refusal(400, "The body is not valid JSON" + place + ": " + e.getOriginalMessage());
        } catch (NumberFormatException e) {
            throw new Refusal(400, "A number in the body is out of range. Send it as text.");
        }
    }

    private static Map<String, @Nullable Object> row(JsonParser parser, String subject) {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            throw new Refusal(400, subject + " is no JSON object. Send {\"column\": value}.");
        }
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String column = parser.currentName();
            parser.nextToken();
            Object value = parser.readValueAs(Object.class);
            if (value instanceof Map<?, ?> marked && marked.containsKey("$base64")) {
                value = bytes(marked, subject, column);
            }
            row.put(column, value);
        }
        return row;
    }

    private static byte[] bytes(Map<?, ?> marked, String subject, String column) {
        boolean hasTheForm = marked.size() == 2 && Boolean.TRUE.equals(marked.get("$base64"));
        if (!hasTheForm || !(marked.get("encoded") instanceof String encoded)) {
            throw noBytes(subject, column);
        }
        try {
            return Base64.getDecoder().decode(encoded);
        } catch (IllegalArgumentException e) {
            throw noBytes(subject, column);
        }
    }

    private static Refusal noBytes(String subject, String column) {
        return new Refusal(
                400,
                subject + " has no valid Base64 in '" + column
                        + "'. Send bytes as {\"$base64\": true, \"encoded\": \"AP8=\"}.");
    }
}
