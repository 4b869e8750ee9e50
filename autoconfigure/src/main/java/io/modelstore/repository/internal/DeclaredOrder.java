package io.modelstore.repository.internal;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.store.internal.SqlQuery;
import io.modelstore.store.internal.query.Ordering;
import io.modelstore.store.internal.query.SqlPath;
import io.modelstore.store.internal.query.SqlPaths;
import io.modelstore.store.internal.sql.TypedValue;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.data.domain.Sort;

/** Turns a {@link Sort} into the ORDER BY around a {@code @Query}. */
final class DeclaredOrder {

    private final SqlPaths paths;
    private final EntityType entity;
    private final SelectedColumns selected;

    DeclaredOrder(SqlPaths paths, SqlQuery.Description query) {
        this.paths = paths;
        this.entity = query.entity();
        this.selected = new SelectedColumns(query.columns());
    }

    /** For rows that are not models, where each name must be a selected column. */
    String ofRows(Sort sort) {
        return orderBy(sort, name -> List.of(requiredColumn(name)));
    }

    /** A name that is no selected column is a path through the model. */
    String ofModels(Sort sort) {
        // Where rows move, ties could otherwise change places from one page to the next.
        Sort ties = paths.dialect().keepsRowsInOrder()
                ? Sort.unsorted()
                : Sort.by(entity.id().columnNames().toArray(String[]::new));
        return orderBy(
                sort.and(ties), name -> selectedColumn(name).map(List::of).orElseGet(() -> lookedUp(name)));
    }

    private String orderBy(Sort sort, Function<String, List<SqlPath.Value>> valuesOf) {
        StringJoiner terms = new StringJoiner(", ", " ORDER BY ", "");
        for (Sort.Order order : sort) {
            for (SqlPath.Value value : known(order.getProperty(), valuesOf)) {
                terms.add(Ordering.term(paths.dialect(), value, order));
            }
        }
        return terms.toString();
    }

    /** Programs catch this type, which is also the database's for an unknown column. */
    private static List<SqlPath.Value> known(String name, Function<String, List<SqlPath.Value>> valuesOf) {
        try {
            return valuesOf.apply(name);
        } catch (InvalidDataAccessApiUsageException e) {
            throw new InvalidDataAccessResourceUsageException(
                    "The @Query selects no such column to sort by. " + e.getMessage(), e);
        }
    }

    private SqlPath.Value requiredColumn(String name) {
        return selectedColumn(name).orElseGet(() -> text(selected.require(name, "to sort by")));
    }

    /** A column that bears a property's name compares as that property does. */
    private Optional<SqlPath.Value> selectedColumn(String name) {
        Optional<Column> own = entity.slot(name)
                .filter(PropertyMapping::hasColumn)
                .map(slot -> entity.columns().get(slot.column()));
        if (own.isEmpty()) {
            return selected.indexOf(name).map(this::text);
        }
        return selected.indexOf(own.get().name())
                .or(() -> selected.indexOf(name))
                .map(index -> asColumn(index, own.get()));
    }

    /** Without its other parts, a value of the engine's own type still sorts by its first. */
    private SqlPath.Value asColumn(int index, Column own) {
        TypedValue typed = paths.dialect().typedValue(entity, entity.columns().indexOf(own), "q." + quote(own.name()));
        boolean keepsName = selected.names().get(index).equals(own.name());
        if (typed != null && !(keepsName && selected.names().containsAll(typed.names()))) {
            return new SqlPath.Value(selected.sql(index), requireNonNull(Scalars.of(Long.class)));
        }
        return new SqlPath.Value(selected.sql(index), own.codec(), typed);
    }

    private SqlPath.Value text(int index) {
        return new SqlPath.Value(selected.sql(index), requireNonNull(Scalars.of(String.class)));
    }

    /** Each value comes from the row that has the selected id. */
    private List<SqlPath.Value> lookedUp(String path) {
        String table = quote(entity.table());
        String sameId = entity.id().columnNames().stream()
                .map(id -> table + "." + quote(id) + " = " + selected.sql(selected.require(id, "for " + entity.name())))
                .collect(joining(" AND "));
        return paths.scalars(entity, path).stream()
                .map(value -> value.selected(" FROM " + table + " WHERE " + sameId))
                .toList();
    }
}
