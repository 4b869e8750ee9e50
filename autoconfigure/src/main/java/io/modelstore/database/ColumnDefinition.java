package io.modelstore.database;

import io.modelstore.database.internal.catalog.CreateTableStatement.Clause;
import io.modelstore.database.internal.ddl.ColumnSpec;
import io.modelstore.database.internal.sql.Sql;
import io.modelstore.database.internal.sql.SqlLiterals;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A column to be created. Immutable; each method returns a changed copy. */
public final class ColumnDefinition {

    private final String name;
    private final @Nullable ColumnType type;
    private final List<Clause> clauses;
    private final @Nullable ForeignKey foreignKey;

    private ColumnDefinition(
            String name, @Nullable ColumnType type, List<Clause> clauses, @Nullable ForeignKey foreignKey) {
        this.name = name;
        this.type = type;
        this.clauses = clauses;
        this.foreignKey = foreignKey;
    }

    /** A column of this type. */
    public static ColumnDefinition of(String name, ColumnType type) {
        return new ColumnDefinition(name, type, List.of(), null);
    }

    /** A column whose type follows the inserted rows, or the column it refers to, and is otherwise TEXT. */
    public static ColumnDefinition of(String name) {
        return new ColumnDefinition(name, null, List.of(), null);
    }

    /** Refuses nulls. */
    public ColumnDefinition notNull() {
        return plus(new Clause("not", "NOT NULL"));
    }

    /** Refuses a value that another row has. */
    public ColumnDefinition unique() {
        return plus(new Clause("unique", "UNIQUE"));
    }

    /** Sets a default. Text stays text, even if it looks like SQL. */
    public ColumnDefinition defaultValue(@Nullable Object value) {
        return plus(literalDefault(value));
    }

    /** Sets a default that SQLite computes for each row, such as {@code CURRENT_TIMESTAMP}. */
    public ColumnDefinition defaultExpression(String sql) {
        return plus(expressionDefault(sql));
    }

    /** Refuses rows for which an SQL condition is false. */
    public ColumnDefinition check(String sql) {
        return plus(new Clause("check", "CHECK (" + Sql.expression(sql) + ")"));
    }

    /** Computes the column from others whenever it is read. */
    public ColumnDefinition generated(String sql) {
        return plus(new Clause("generated", "GENERATED ALWAYS AS (" + Sql.expression(sql) + ") VIRTUAL"));
    }

    /** Computes the column from others whenever its row is written. */
    public ColumnDefinition generatedStored(String sql) {
        return plus(new Clause("generated", "GENERATED ALWAYS AS (" + Sql.expression(sql) + ") STORED"));
    }

    /** Makes it a foreign key to another table's primary key, or to the named column. */
    public ColumnDefinition references(String table, String... column) {
        return new ColumnDefinition(name, type, clauses, ForeignKey.of(name).to(table, column));
    }

    static Clause literalDefault(@Nullable Object value) {
        String literal = SqlLiterals.of(value);
        if (literal.contains("char(0)")) { // Text with a NUL is an expression, which needs brackets.
            return new Clause("default", "DEFAULT (" + literal + ")");
        }
        return new Clause("default", "DEFAULT " + literal);
    }

    static Clause expressionDefault(String sql) {
        return new Clause("default", "DEFAULT (" + Sql.expression(sql) + ")");
    }

    ColumnSpec spec() {
        var affinity = type == null ? null : ApiTypes.toInternal(type);
        var key = foreignKey == null ? null : ApiTypes.toInternal(foreignKey);
        return new ColumnSpec(name, affinity, clauses, key);
    }

    private ColumnDefinition plus(Clause clause) {
        return new ColumnDefinition(
                name, type, Stream.concat(clauses.stream(), Stream.of(clause)).toList(), foreignKey);
    }
}
