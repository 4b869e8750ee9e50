package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.postgres.PostgresNames.physical;
import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.OwnIndexes;
import io.modelstore.schema.internal.TablePlan;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Keeps our own indexes of a table in step with the model. Those of users are left alone. */
public final class PostgresIndexes {
    private static final String PREFIX = "_modelstore_";

    private record Wanted(String name, String table, EntityType.Index index) {}

    private final Session session;
    private final TablePlan plan;
    private final EntityType entity;

    /** By the server's name. */
    private final Map<String, Wanted> wanted = new LinkedHashMap<>();

    PostgresIndexes(Session session, TablePlan plan) {
        this.session = session;
        this.plan = plan;
        this.entity = plan.entity;
        OwnIndexes.forEach(plan, (table, index) -> {
            String name = OwnIndexes.nameOf(table, index);
            wanted.put(physical(name), new Wanted(name, table, index));
        });
    }

    /** Makes an index as ours are. The order of nulls is SQLite's, and companions tell apart what the type does not. */
    public static void create(Session session, String name, String table, List<String> columns, boolean unique) {
        CatalogTable found = CatalogTable.of(session, table);
        List<String> keys = new ArrayList<>();
        columns.forEach(column -> sortKeys(found, column).forEach(key -> keys.add(key + " NULLS FIRST")));
        if (unique) {
            columns.forEach(column -> keys.addAll(tieBreakers(found, column)));
        }

        session.execute("CREATE " + (unique ? "UNIQUE " : "") + "INDEX " + quote(name) + " ON " + quote(table) + " ("
                + String.join(", ", keys) + ")");
    }

    private static List<String> sortKeys(CatalogTable table, String column) {
        return table.nativeColumn(column).map(own -> own.sortKeys("")).orElse(List.of(quote(column)));
    }

    /** 10.5 and 10.50 are two values, and so is one instant in two zones. A null would make every row unique. */
    private static List<String> tieBreakers(CatalogTable table, String column) {
        NativeColumn own = table.nativeColumn(column).orElse(null);
        if (own != null && own.type() == NativeType.DECIMAL) {
            List<String> parts = own.parts("");
            return List.of("coalesce(" + parts.get(1) + ", scale(" + parts.get(0) + "))");
        }
        if (own != null && own.type() == NativeType.ZONED) {
            return List.of("coalesce(" + own.parts("").get(2) + ", '+00:00')");
        }
        return List.of();
    }

    /** Drops our own indexes of a table that meet a condition. */
    static void drop(Session session, CatalogTable table, Predicate<CatalogTable.Index> condition) {
        table.indexes(session).stream()
                .filter(index -> index.name().startsWith(PREFIX) && condition.test(index))
                .forEach(index -> session.execute("DROP INDEX " + quote(index.name())));
    }

    void describe() {
        List<String> present = present();
        wanted.forEach((name, index) -> {
            if (!present.contains(name)) {
                plan.step("create the index " + fold(index.name));
            }
        });
        present.stream()
                .filter(name -> !wanted.containsKey(name))
                .forEach(name -> plan.step("drop the index " + fold(name)));
    }

    /** Drops what is no longer wanted, and what values that are on their way to new ones could break. */
    void dropObsolete() {
        boolean dataChanges = !plan.changes.isEmpty();
        for (CatalogTable table : tables()) {
            drop(session, table, index -> !wanted.containsKey(index.name()) || (dataChanges && index.unique()));
        }
    }

    void createMissing() {
        List<String> present = present();
        wanted.forEach((name, index) -> {
            if (present.contains(name)) {
                return;
            }
            if (index.index.unique() && !plan.create) {
                requireNoDuplicates(index.index.columns());
            }
            create(session, name, index.table, index.index.columns(), index.index.unique());
        });
    }

    private List<CatalogTable> tables() {
        return OwnIndexes.tablesOf(plan).stream()
                .flatMap(table -> CatalogTable.find(session, table).stream())
                .toList();
    }

    private List<String> present() {
        return tables().stream()
                .flatMap(table -> table.indexes(session).stream())
                .map(CatalogTable.Index::name)
                .filter(name -> name.startsWith(PREFIX))
                .toList();
    }

    private void requireNoDuplicates(List<String> columns) {
        CatalogTable table = CatalogTable.of(session, entity.table());
        String present =
                columns.stream().map(column -> quote(column) + " IS NOT NULL").collect(joining(" AND "));
        String keys = columns.stream()
                .flatMap(column -> Stream.concat(sortKeys(table, column).stream(), tieBreakers(table, column).stream()))
                .collect(joining(", "));
        String id = quoteAll(entity.id().columnNames());
        List<String> groups = session.list(
                "SELECT '[' || left(string_agg(concat_ws('/', " + id + "), ', ' ORDER BY " + id + "), 200) || ']' FROM "
                        + quote(entity.table()) + " WHERE " + present + " GROUP BY " + keys
                        + " HAVING count(*) > 1 ORDER BY " + keys + " LIMIT " + OwnIndexes.DUPLICATES_SHOWN,
                row -> row.getString(1));
        OwnIndexes.requireNoDuplicates(entity, columns, groups);
    }
}
