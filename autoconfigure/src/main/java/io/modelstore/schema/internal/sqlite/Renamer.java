package io.modelstore.schema.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.database.Database;
import io.modelstore.database.IndexInfo;
import io.modelstore.database.Transform;
import io.modelstore.schema.internal.Names;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Renames columns and tables. Our own indexes are named after both, so they are dropped, to be built again. */
final class Renamer {

    private final Session session;
    private final Database database;

    Renamer(Session session, Database database) {
        this.session = session;
        this.database = database;
    }

    void columns(String table, Map<String, String> newNames) {
        if (newNames.isEmpty()) {
            return;
        }
        Set<String> renamed = Names.folded(newNames.keySet());
        dropOwnIndexes(table, index -> !Collections.disjoint(renamed, Names.folded(index.columns())));
        Transform transform = new Transform();
        newNames.forEach(transform::rename);
        database.table(table).transform(transform);
    }

    /** Each goes by way of a third name, since it may take the place of another. */
    void tables(Map<String, String> newNames) {
        List<String> tables = List.copyOf(newNames.keySet());
        for (int i = 0; i < tables.size(); i++) {
            dropOwnIndexes(tables.get(i), index -> true);
            database.table(tables.get(i)).rename("_modelstore_renamed_" + i);
        }
        for (int i = 0; i < tables.size(); i++) {
            String name = requireNonNull(newNames.get(tables.get(i)));
            Names.requireFreeForTable(session, tables.get(i), name);
            database.table("_modelstore_renamed_" + i).rename(name);
        }
    }

    private void dropOwnIndexes(String table, Predicate<IndexInfo> affected) {
        database.table(table).indexes().stream()
                .filter(index -> index.name().startsWith("_modelstore_") && affected.test(index))
                .forEach(index -> session.execute("DROP INDEX " + quote(index.name())));
    }
}
