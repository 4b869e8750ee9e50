package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.postgres.PostgresNames.physical;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.schema.internal.postgres.NativeType.Companion;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Adds, renames, drops and retypes columns, each together with its companions. */
final class ColumnChanges {
    private static final List<NativeType> INTEGERS =
            List.of(NativeType.SMALLINT, NativeType.INTEGER, NativeType.BIGINT);

    private static final String DEFAULT = """
            SELECT pg_get_expr(d.adbin, d.adrelid) FROM pg_attrdef AS d
            JOIN pg_attribute AS a ON a.attrelid = d.adrelid AND a.attnum = d.adnum
            WHERE a.attrelid = ?::bigint::oid AND a.attname = ?::name""";

    private ColumnChanges() {}

    /** Whether the server can turn a column of one type into the other by itself, and every value stays as it is. */
    static boolean widens(NativeType from, NativeType to) {
        return INTEGERS.contains(from) && INTEGERS.indexOf(from) < INTEGERS.indexOf(to);
    }

    static void add(Session session, String table, List<String> definitions) {
        alter(
                session,
                table,
                definitions.stream().map(part -> "ADD COLUMN " + part).toList());
    }

    /** Adds a column with the type and the default of another. */
    static void addLike(Session session, CatalogTable table, NativeColumn original, String name) {
        List<String> definitions = new ArrayList<>(original.named(name).definitions());
        for (int part = 0; part < definitions.size(); part++) {
            String fallback =
                    session.text(DEFAULT, table.oid(), original.names().get(part));
            if (fallback != null) {
                definitions.set(part, withDefault(definitions.get(part), fallback));
            }
        }
        add(session, table.name(), definitions);
    }

    /** A part's definition with this default, in place of the one that a companion may have. */
    static String withDefault(String definition, String constant) {
        return definition.replaceFirst(" DEFAULT 0$", "") + " DEFAULT " + constant;
    }

    static void drop(Session session, String table, String column) {
        List<String> parts = partsOf(CatalogTable.of(session, table), column);
        alter(
                session,
                table,
                parts.stream().map(part -> "DROP COLUMN " + quote(part)).toList());
    }

    /** Each goes by way of a third name, since it may take the place of another. Our indexes are named after them. */
    static void rename(Session session, String table, Map<String, String> newNames) {
        if (newNames.isEmpty()) {
            return;
        }

        CatalogTable found = CatalogTable.of(session, table);
        Map<String, String> parts = new LinkedHashMap<>();
        newNames.forEach((name, newName) -> {
            String column = found.column(name).orElseThrow().name();
            parts.put(column, newName);
            for (Companion companion : found.companionsOf(column)) {
                parts.put(
                        NativeColumn.companionName(column, companion), NativeColumn.companionName(newName, companion));
            }
        });
        PostgresIndexes.drop(session, found, index -> !Collections.disjoint(index.used(), parts.keySet()));

        List<String> names = List.copyOf(parts.keySet());
        for (int i = 0; i < names.size(); i++) {
            renamePart(session, table, names.get(i), "_modelstore_renamed_" + i);
        }
        for (int i = 0; i < names.size(); i++) {
            renamePart(session, table, "_modelstore_renamed_" + i, requireNonNull(parts.get(names.get(i))));
        }
    }

    private static void renamePart(Session session, String table, String name, String newName) {
        alter(session, table, List.of("RENAME COLUMN " + quote(name) + " TO " + quote(newName)));
    }

    /** Empties a column and gives it its new type. It keeps its place, and the indexes that users made on it. */
    static void redefine(Session session, TableDefinition wanted, NativeColumn column) {
        CatalogTable table = CatalogTable.of(session, wanted.name());
        List<String> definitions = wanted.definitionsOf(column);
        if (table.column(column.name()).isEmpty()) {
            add(session, wanted.name(), definitions);
            return;
        }

        PostgresIndexes.drop(session, table, index -> index.used().contains(physical(column.name())));
        List<String> parts = partsOf(table, column.name());
        String alter = "ALTER COLUMN " + quote(column.name());
        List<String> actions = new ArrayList<>(List.of(alter + " DROP DEFAULT", alter + " DROP NOT NULL"));
        parts.subList(1, parts.size()).forEach(part -> actions.add("DROP COLUMN " + quote(part)));
        actions.add(alter + " TYPE " + column.declaredType() + " USING NULL");
        alter(session, wanted.name(), actions);

        add(session, wanted.name(), definitions.subList(1, definitions.size()));
        wanted.defaultsOf(column).stream()
                .findFirst()
                .ifPresent(constant -> alter(session, wanted.name(), List.of(alter + " SET DEFAULT " + constant)));
    }

    /** Gives a column without companions another such type, in which its values are spelled the same. */
    static void retype(Session session, String tableSql, NativeColumn column) {
        String name = quote(column.name());
        session.execute("ALTER TABLE " + tableSql + " ALTER COLUMN " + name + " TYPE " + column.declaredType()
                + " USING " + name + "::text::" + column.type().sql());
    }

    /** Drops the foreign keys that any of these columns is part of. */
    static void dropForeignKeys(Session session, String table, Predicate<String> column) {
        CatalogTable.find(session, table).stream()
                .flatMap(found -> CatalogKey.of(session, found).stream())
                .filter(key -> key.columns().stream().anyMatch(column))
                .forEach(key -> key.drop(session));
    }

    private static List<String> partsOf(CatalogTable table, String column) {
        List<String> parts = new ArrayList<>(List.of(column));
        table.companionsOf(column).forEach(companion -> parts.add(NativeColumn.companionName(column, companion)));
        return parts;
    }

    private static void alter(Session session, String table, List<String> actions) {
        if (!actions.isEmpty()) {
            session.execute("ALTER TABLE " + quote(table) + " " + String.join(", ", actions));
        }
    }
}
