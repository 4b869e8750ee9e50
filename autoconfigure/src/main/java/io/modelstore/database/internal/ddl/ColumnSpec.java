package io.modelstore.database.internal.ddl;

import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.catalog.CreateTableStatement.Clause;
import io.modelstore.database.internal.catalog.CreateTableStatement.ColumnSource;
import io.modelstore.database.internal.catalog.ForeignKeySpec;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A column to be created. Without a type, it takes that of its values or of the column it refers to. */
public record ColumnSpec(
        String name,
        @Nullable Affinity type,
        List<Clause> clauses,
        @Nullable ForeignKeySpec foreignKey) {

    public static ColumnSpec of(String name, Affinity type) {
        return new ColumnSpec(name, type, List.of(), null);
    }

    public ColumnSpec references(String table, String... column) {
        return new ColumnSpec(name, type, clauses, ForeignKeySpec.of(name).to(table, column));
    }

    ColumnSpec orType(Affinity fallback) {
        return new ColumnSpec(name, typeOr(fallback), clauses, foreignKey);
    }

    ColumnSource source(Affinity fallback, boolean strict) {
        ColumnSource column = new ColumnSource(name, typeOr(fallback).sql(strict));
        column.clauses.addAll(clauses);
        return column;
    }

    private Affinity typeOr(Affinity fallback) {
        return Objects.requireNonNullElse(type, fallback);
    }
}
