package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.literal;

import io.modelstore.internal.value.Codec;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.JsonSql;

/**
 * A place is a chain of {@code ->} operators. It follows the document, unless it starts with an element that a subquery
 * has already taken out of that.
 */
public final class PostgresJsonSql implements JsonSql {

    private static final String STEP = " -> ";

    @Override
    public String root() {
        return "";
    }

    @Override
    public String member(String place, String name) {
        return place + STEP + literal(name);
    }

    /** Each function fails on the other's kind of value, and gives no row for null. */
    @Override
    public String elements(String document, String place, String alias) {
        String json = at(document, place);
        return " FROM (SELECT value FROM json_array_elements(" + onlyIf("array", json)
                + ") UNION ALL SELECT value FROM json_each(" + onlyIf("object", json) + ")) AS " + alias
                + " WHERE true";
    }

    private static String onlyIf(String type, String json) {
        return "CASE json_typeof(" + json + ") WHEN '" + type + "' THEN " + json + " END";
    }

    @Override
    public String element(String alias) {
        return alias + ".value";
    }

    @Override
    public String value(String document, String place) {
        return "((" + at(document, place) + " #>> '{}') COLLATE \"C\")";
    }

    /** A value of no known type is {@code jsonb}, which compares numbers as numbers and strings as strings. */
    @Override
    public String value(String document, String place, Codec codec) {
        if (codec.kind().equals(Comparisons.UNTYPED)) {
            return "nullif(" + at(document, place) + "::jsonb, 'null')";
        }
        String text = value(document, place);
        if (codec.kind().equals("boolean")) {
            return "(" + text + "::boolean::integer)";
        }
        return switch (codec.storage()) {
            case INTEGER -> "(" + text + "::bigint)";
            case REAL -> "(" + text + "::double precision)";
            case BLOB -> "decode(" + text + ", 'base64')";
            case TEXT -> text;
        };
    }

    /** A value of no known type as text. A boolean is 1 or 0, as in a file. */
    static String textOfUntyped(String jsonb) {
        return "((CASE " + jsonb + " WHEN 'true' THEN '1' WHEN 'false' THEN '0' ELSE " + jsonb
                + " #>> '{}' END) COLLATE \"C\")";
    }

    @Override
    public String text(String document, String place) {
        return "(nullif(" + at(document, place) + "::text, 'null') COLLATE \"C\")";
    }

    /** The cast is for other programs' tables, which may keep JSON as text or {@code jsonb}. */
    private static String at(String document, String place) {
        boolean inElement = !place.isEmpty() && !place.startsWith(STEP);
        return "(" + (inElement ? place : document + "::json" + place) + ")";
    }
}
