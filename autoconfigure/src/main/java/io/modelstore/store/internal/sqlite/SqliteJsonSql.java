package io.modelstore.store.internal.sqlite;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.store.internal.sql.JsonSql;
import tools.jackson.databind.json.JsonMapper;

/** A place in a document is the text of one of SQLite's JSON paths. */
final class SqliteJsonSql implements JsonSql {

    @Override
    public String root() {
        return "'$'";
    }

    @Override
    public String member(String place, String name) {
        return place + " || " + SqlText.literal("." + JsonMapper.shared().writeValueAsString(name));
    }

    /** For a null in place of the array, {@code json_each} gives one row without a key. */
    @Override
    public String elements(String document, String place, String alias) {
        return " FROM json_each(" + document + ", " + place + ") AS " + alias + " WHERE " + alias + ".key IS NOT NULL";
    }

    @Override
    public String element(String alias) {
        return alias + ".fullkey";
    }

    @Override
    public String value(String document, String place) {
        return "(" + document + " ->> (" + place + "))";
    }

    @Override
    public String text(String document, String place) {
        return "nullif(" + document + " -> (" + place + "), 'null')";
    }
}
