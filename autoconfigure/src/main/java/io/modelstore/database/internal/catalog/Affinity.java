package io.modelstore.database.internal.catalog;

import java.util.Locale;
import java.util.stream.Stream;

/** The type that SQLite prefers for a column's values. */
public enum Affinity {
    INTEGER,
    REAL,
    TEXT,
    BLOB,
    ANY;

    /** The affinity of a declared type. A numeric type such as DECIMAL counts as REAL. */
    public static Affinity ofDeclared(String type) {
        String declared = type.toUpperCase(Locale.ROOT);
        if (declared.contains("INT")) {
            return INTEGER;
        }
        if (Stream.of("CHAR", "CLOB", "TEXT").anyMatch(declared::contains)) {
            return TEXT;
        }
        if (declared.isEmpty() || declared.equals("ANY")) {
            return ANY;
        }
        if (declared.contains("BLOB")) {
            return BLOB;
        }
        return REAL;
    }

    // Outside a STRICT table, a column declared ANY would turn '007' into 7.
    public String sql(boolean strict) {
        return this == ANY && !strict ? "" : name();
    }
}
