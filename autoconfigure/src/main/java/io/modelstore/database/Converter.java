package io.modelstore.database;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.sql.Sql;
import io.modelstore.database.internal.write.RowWriter;
import io.modelstore.database.internal.write.TypeSuggester;
import io.modelstore.database.internal.write.WriteSpec;
import io.modelstore.internal.io.Spool;
import io.modelstore.internal.value.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Passes the values of one column through a Java function, and stores what it returns. */
final class Converter {

    private final Session session;
    private final Catalog catalog;
    private final Table table;
    private final String column;
    private final ConvertOptions options;

    Converter(Session session, Table table, String column, ConvertOptions options) {
        this.session = session;
        this.catalog = new Catalog(session);
        this.table = table;
        this.column = catalog.column(table.name(), column).name();
        this.options = options;
    }

    long toOneColumn(Function<Object, ?> function) {
        String target = Objects.requireNonNullElse(options.output, column);
        if (options.drop && SqlText.fold(target).equals(SqlText.fold(column))) {
            throw new InvalidDataAccessApiUsageException(
                    "Dropping '" + column + "' would drop the results too. Name an output column.");
        }
        if (options.outputType != null
                && catalog.findColumn(table.name(), target).isEmpty()) {
            table.addColumn(ColumnDefinition.of(target, options.outputType));
        }
        return toColumns(value -> Collections.singletonMap(target, function.apply(value)));
    }

    /** All results are computed first: the new columns' types depend on them, and a changed row could be met twice. */
    long toColumns(Function<Object, ? extends @Nullable Map<String, ?>> function) {
        List<String> handle = catalog.rowHandle(table.name());
        String name = quote(table.name());
        String value = name + "." + quote(column);
        RowQuery rows = options.filter.apply(table.rows());
        if (!options.includeNulls) {
            rows = rows.where(value + " NOT NULL");
        }
        Sql select = rows.statement(SqlText.qualifyAll(name, handle) + ", " + value);
        TypeSuggester types = new TypeSuggester();
        try (Spool results = new Spool()) {
            session.forEachRow(select.text(), select.values(), result -> {
                @Nullable Object[] row = ResultSets.row(result, handle.size() + 1);
                Map<String, ?> changes = function.apply(row[handle.size()]);
                if (changes != null) {
                    List<@Nullable Object> entry =
                            new ArrayList<>(Arrays.asList(row).subList(0, handle.size()));
                    changes.forEach((target, converted) -> {
                        Object stored = Values.encode(converted);
                        types.see(target, stored);
                        entry.addAll(Arrays.asList(target, stored));
                    });
                    results.add(entry.toArray());
                }
            });
            types.types().forEach((target, type) -> {
                if (catalog.findColumn(table.name(), target).isEmpty()) {
                    table.addColumn(ColumnDefinition.of(target, ApiTypes.toApi(type)));
                }
            });
            RowWriter writer = new RowWriter(session, table.name(), WriteSpec.DEFAULTS);
            long count = results.drain()
                    .mapToLong(entry -> write(writer, handle, entry))
                    .sum();
            if (options.drop && !Catalog.folded(types.types().keySet()).contains(SqlText.fold(column))) {
                table.transform(new Transform().drop(column));
            }
            return count;
        }
    }

    private long write(RowWriter writer, List<String> handle, @Nullable Object[] entry) {
        Map<String, @Nullable Object> changes = new LinkedHashMap<>();
        for (int i = handle.size(); i < entry.length; i += 2) {
            changes.put((String) entry[i], entry[i + 1]);
        }
        return writer.update(
                Sql.matching(quote(table.name()), handle, Arrays.asList(entry).subList(0, handle.size())), changes);
    }
}
