package io.modelstore.database.internal.write;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.ddl.ColumnSpec;
import io.modelstore.database.internal.ddl.ExistsPolicy;
import io.modelstore.database.internal.ddl.IndexSpec;
import io.modelstore.database.internal.ddl.TableSpec;
import io.modelstore.database.internal.ddl.Tables;
import io.modelstore.database.internal.ddl.TransformSpec;
import io.modelstore.database.internal.ddl.Transformer;
import io.modelstore.database.internal.sql.Sql;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Finds or adds rows of a lookup table. */
public final class Lookups {

    private final Session session;
    private final Catalog catalog;
    private final String table;
    private final WriteSpec options;
    private List<String> key = List.of();

    public Lookups(Session session, String table, WriteSpec options) {
        this.session = session;
        this.catalog = new Catalog(session);
        this.table = table;
        this.options = options;
    }

    /** The key of the row that has these values. A new row gets the extra values too. */
    public Object find(Map<String, ?> values, Map<String, ?> extra) {
        if (values.isEmpty()) {
            throw new InvalidDataAccessApiUsageException(
                    "A lookup in '" + table + "' needs at least one value to look for.");
        }
        if (key.isEmpty()) {
            create(values, extra);
            key = catalog.key(table);
            Map<String, Affinity> types = TypeSuggester.suggest(List.of(values, extra));
            types.keySet().removeIf(column -> catalog.findColumn(table, column).isPresent());
            types.forEach((column, type) ->
                    new Transformer(session, table, TransformSpec.adding(ColumnSpec.of(column, type))).run());
        }
        Sql condition = Sql.matching("t", List.copyOf(values.keySet()), new ArrayList<>(values.values()));
        List<@Nullable Object[]> found = session.list(
                "SELECT " + SqlText.qualifyAll("t", key) + " FROM " + quote(table) + " AS t WHERE " + condition.text()
                        + " LIMIT 1",
                row -> ResultSets.row(row, key.size()),
                condition.values());
        Object id = found.isEmpty() ? insert(values, extra) : RowWriter.asKey(found.get(0));
        if (id == null) {
            throw new InvalidDataAccessApiUsageException(
                    "The row in '" + table + "' has no primary key. Give it one among the extra values.");
        }
        return id;
    }

    private @Nullable Object insert(Map<String, ?> values, Map<String, ?> extra) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>(extra);
        row.putAll(values);
        return new RowWriter(session, table, WriteSpec.DEFAULTS).insert(row);
    }

    /** Creates the table, with an id and a unique index, unless it exists. */
    void create(Map<String, ?> values, Map<String, ?> extra) {
        if (!session.hasTable(table)) {
            List<String> primaryKey = options.key().isEmpty() ? List.of("id") : options.key();
            TableSpec definition = options.definition()
                    .completedBy(TypeSuggester.suggest(List.of(values, extra)))
                    .withPrimaryKey(primaryKey)
                    .withIndex(IndexSpec.uniqueOn(values.keySet()));
            new Tables(session).create(table, definition, ExistsPolicy.FAIL);
        }
    }
}
