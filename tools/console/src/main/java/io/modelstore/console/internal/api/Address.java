package io.modelstore.console.internal.api;

import static java.util.stream.Collectors.joining;

import io.modelstore.console.internal.edit.Typed;
import io.modelstore.console.internal.http.Refusal;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a path of the API names: all tables, the rows of one, or a single row.
 *
 * @param key the row's key as the path spells it, with commas between its percent-encoded parts
 */
record Address(Kind kind, String table, String key) {

    enum Kind {
        TABLES,
        ROWS,
        ROW
    }

    private static final String TABLES = "api/tables";
    private static final String BYTES_MARK = "hex:";
    private static final String TEXT_MARK = "text:";
    /** Clients and servers take these for no step, or for a step back, however they are encoded. */
    private static final List<String> NO_SEGMENTS = List.of("", ".", "..");

    static Address parse(String path) {
        if (path.equals(TABLES)) {
            return new Address(Kind.TABLES, "", "");
        }
        String[] segments = path.split("/", -1);
        boolean namesRows = path.startsWith(TABLES + "/") && segments.length >= 4 && segments[3].equals("rows");
        if (namesRows && segments.length == 4) {
            return new Address(Kind.ROWS, text(segments[2]), "");
        }
        if (namesRows && segments.length == 5 && !segments[4].isEmpty()) {
            return new Address(Kind.ROW, text(segments[2]), segments[4]);
        }
        throw new Refusal(
                404,
                "The API has api/tables, api/tables/{name}/rows and api/tables/{name}/rows/{key}. Write a slash in a"
                        + " name or key as %2F.");
    }

    List<String> methods() {
        return switch (kind) {
            case TABLES -> List.of("GET", "HEAD");
            case ROWS -> List.of("GET", "HEAD", "POST");
            case ROW -> List.of("GET", "HEAD", "PATCH", "DELETE");
        };
    }

    /** The key's value for each of these columns. */
    Map<String, Object> keyBy(List<String> columns) {
        if (columns.isEmpty()) {
            throw new Refusal(400, "'" + table + "' is a view, whose rows have no key. Filter its rows instead.");
        }
        String[] parts = columns.size() == 1 ? new String[] {key} : key.split(",", -1);
        if (parts.length != columns.size()) {
            throw new Refusal(
                    400,
                    "A row of '" + table + "' is named by " + columns
                            + ". Put commas between those values, and write a comma within one as %2C.");
        }
        Map<String, Object> values = new LinkedHashMap<>();
        for (int i = 0; i < parts.length; i++) {
            values.put(columns.get(i), valueOf(parts[i]));
        }
        return values;
    }

    private static Object valueOf(String part) {
        if (part.startsWith(TEXT_MARK)) {
            return text(part);
        }
        if (!part.startsWith(BYTES_MARK)) {
            return new Typed(text(part));
        }
        try {
            return HexFormat.of().parseHex(part.substring(BYTES_MARK.length()));
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, "'" + part + "' spells no bytes. Give two hex digits for each, as in hex:00ff.");
        }
    }

    private static String text(String segment) {
        String encoded = segment.startsWith(TEXT_MARK) ? segment.substring(TEXT_MARK.length()) : segment;
        // In a path, unlike a query, a plus is no space.
        return URLDecoder.decode(encoded.replace("+", "%2B"), StandardCharsets.UTF_8);
    }

    static String ofRows(String table) {
        return TABLES + "/" + segment(table) + "/rows";
    }

    static String ofRow(String table, Collection<@Nullable Object> key) {
        return ofRows(table) + "/" + key.stream().map(Address::segment).collect(joining(","));
    }

    private static String segment(@Nullable Object value) {
        if (value instanceof byte[] bytes) {
            return BYTES_MARK + HexFormat.of().formatHex(bytes);
        }
        String text = String.valueOf(value);
        if (NO_SEGMENTS.contains(text)) {
            return TEXT_MARK + text;
        }
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }
}
