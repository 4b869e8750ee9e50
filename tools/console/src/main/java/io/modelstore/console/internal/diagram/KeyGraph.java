package io.modelstore.console.internal.diagram;

import io.modelstore.database.Database;
import java.util.List;
import java.util.stream.Stream;

/** The foreign keys of a database. Equal graphs have the same diagram. */
record KeyGraph(List<Key> keys) {

    /** The join leaves out a key whose target is missing, and spells each target as its table does. */
    private static final String KEYS = """
            SELECT own.name AS own, other.name AS other, group_concat(part."from", ', ' ORDER BY part.seq) AS columns
            FROM main.sqlite_schema own, pragma_foreign_key_list(own.name, 'main') part
            JOIN main.sqlite_schema other ON other.type = 'table' AND other.name = part."table" COLLATE NOCASE
            WHERE own.type = 'table' AND own.rootpage > 0
              AND own.name NOT GLOB '_modelstore_*' AND other.name NOT GLOB '_modelstore_*'
            GROUP BY own.name, part.id
            ORDER BY own.name COLLATE NOCASE, other.name COLLATE NOCASE, part.id
            """;

    record Key(String table, String columns, String otherTable) {}

    static KeyGraph of(Database database) {
        return new KeyGraph(database.query(KEYS).stream()
                .map(row -> new Key(
                        String.valueOf(row.get("own")),
                        String.valueOf(row.get("columns")),
                        String.valueOf(row.get("other"))))
                .toList());
    }

    List<String> tables() {
        return keys.stream()
                .flatMap(key -> Stream.of(key.table, key.otherTable))
                .distinct()
                .toList();
    }
}
