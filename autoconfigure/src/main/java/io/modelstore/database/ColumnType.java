package io.modelstore.database;

import io.modelstore.database.internal.write.TypeSuggester;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import java.util.Map;

/** The type of a column. */
public enum ColumnType {
    INTEGER,
    REAL,
    TEXT,
    BLOB,
    /** Keeps each value in the type it was given. */
    ANY;

    /** The type for values of a Java class. Decimals and times are exact text, and lists and maps are JSON text. */
    public static ColumnType of(Class<?> type) {
        Codec codec = Scalars.of(type);
        return codec == null ? TEXT : valueOf(codec.storage().name());
    }

    /** For each key in these rows, the narrowest type that holds all its values. */
    public static Map<String, ColumnType> suggest(Iterable<? extends Map<String, ?>> rows) {
        return ApiTypes.toApiTypes(TypeSuggester.suggest(rows));
    }
}
