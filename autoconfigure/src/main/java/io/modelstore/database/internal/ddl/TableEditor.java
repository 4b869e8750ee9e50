package io.modelstore.database.internal.ddl;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.catalog.CreateTableStatement;
import io.modelstore.database.internal.catalog.CreateTableStatement.Clause;
import io.modelstore.database.internal.catalog.CreateTableStatement.ColumnSource;
import io.modelstore.database.internal.catalog.ForeignKeySpec;
import java.util.List;
import java.util.Objects;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** Applies to a table's definition those parts of a {@link TransformSpec} that ALTER TABLE cannot make. */
final class TableEditor {

    private final String table;
    private final CreateTableStatement source;
    private final TransformSpec changes;
    private final Catalog catalog;
    private final ForeignKeys foreignKeys;

    TableEditor(Session session, String table, TransformSpec changes) {
        this.table = table;
        this.changes = changes;
        this.catalog = new Catalog(session);
        this.foreignKeys = new ForeignKeys(session);
        this.source = catalog.source(table);
    }

    static ColumnSource column(String table, CreateTableStatement source, String name) {
        return source.find(name)
                .orElseThrow(() -> Catalog.noColumn(
                        table,
                        name,
                        source.columns.stream().map(column -> column.name).toList()));
    }

    static void setPrimaryKey(String table, CreateTableStatement source, List<String> key) {
        source.columns.forEach(column -> column.remove("primary"));
        source.constraints.removeIf(clause -> clause.kind().equals("primary"));
        if (key.size() == 1) {
            if (source.find(key.get(0)).isEmpty()) {
                source.columns.add(0, new ColumnSource(key.get(0), "INTEGER"));
            }
            column(table, source, key.get(0)).clauses.add(0, new Clause("primary", "PRIMARY KEY"));
        } else if (!key.isEmpty()) {
            key.forEach(name -> column(table, source, name));
            source.constraints.add(
                    0, new Clause("primary", "PRIMARY KEY (" + SqlText.quoteAll(key) + ")", Catalog.folded(key)));
        }
    }

    /** The new definition, still with the old column names, and with the dropped columns freed of their keys. */
    CreateTableStatement edit() {
        if (changes.strict != null) {
            source.strict = changes.strict;
        }
        changes.additions.forEach(this::add);
        changes.types.forEach((name, type) -> column(name).type = type.sql(source.strict));
        changes.notNull.forEach((name, required) -> {
            if (!required) {
                column(name).remove("not");
            } else if (!column(name).has("not")) {
                column(name).clauses.add(new Clause("not", "NOT NULL"));
            }
        });
        changes.defaults.forEach((name, clause) -> {
            if (clause.isEmpty() || !column(name).clauses.contains(clause.get())) {
                column(name).remove("default");
                clause.ifPresent(column(name).clauses::add);
            }
        });
        if (changes.primaryKey != null
                && !Catalog.folded(changes.primaryKey).equals(Catalog.folded(catalog.primaryKey(table)))) {
            setPrimaryKey(table, source, changes.primaryKey);
            source.withoutRowId &= !changes.primaryKey.isEmpty();
        }
        changes.droppedKeys.forEach(this::dropForeignKey);
        changes.addedKeys.forEach(this::addForeignKey);
        changes.drops.forEach(this::freeOfKeys);
        List<ColumnSource> first =
                changes.order.stream().map(this::column).distinct().toList();
        source.columns.removeAll(first);
        source.columns.addAll(0, first);
        if (changes.strict != null) {
            restateTypes();
        }
        return source;
    }

    private ColumnSource column(String name) {
        return column(table, source, name);
    }

    private void add(ColumnSpec definition) {
        if (source.find(definition.name()).isPresent()) {
            throw new InvalidDataAccessResourceUsageException(
                    "Table '" + table + "' already has a column '" + definition.name() + "'. Choose another name.");
        }
        if (definition.foreignKey() == null) {
            source.columns.add(definition.source(Affinity.TEXT, source.strict));
            return;
        }
        ForeignKeySpec key = resolve(definition.foreignKey());
        source.columns.add(definition.source(foreignKeys.targetType(key), source.strict));
        ForeignKeys.declare(table, source, key);
    }

    private ForeignKeySpec resolve(ForeignKeySpec key) {
        List<String> ownKey = Objects.requireNonNullElseGet(changes.primaryKey, () -> catalog.primaryKey(table));
        return foreignKeys.resolve(table, ownKey, key);
    }

    private void addForeignKey(ForeignKeySpec wanted) {
        ForeignKeySpec key = resolve(wanted);
        boolean dropped = key.columns().stream()
                .anyMatch(name -> Catalog.folded(changes.droppedKeys).contains(fold(name)));
        if (dropped || !isDeclared(key)) {
            ForeignKeys.declare(table, source, key);
        }
    }

    private boolean isDeclared(ForeignKeySpec key) {
        return catalog.foreignKeys(table).stream()
                .anyMatch(present -> fold(present.toString()).equals(fold(key.toString())));
    }

    private void dropForeignKey(String name) {
        boolean onColumn = column(name).remove("references");
        boolean onTable = source.constraints.removeIf(
                clause -> clause.isForeignKey() && clause.columns().contains(fold(name)));
        if (!onColumn && !onTable) {
            throw new InvalidDataAccessApiUsageException(
                    "Column '" + name + "' of '" + table + "' is in no foreign key. Name one that is.");
        }
    }

    /** ALTER TABLE drops no key column. A key that also holds a column which stays is left, and so stops the drop. */
    private void freeOfKeys(String name) {
        column(name).remove("primary");
        column(name).remove("unique");
        source.constraints.removeIf(clause ->
                !clause.columns().isEmpty() && Catalog.folded(changes.drops).containsAll(clause.columns()));
    }

    /** A STRICT table knows only the plain type names, and ANY means something else outside of one. */
    private void restateTypes() {
        for (ColumnSource column : source.columns) {
            Affinity affinity = Affinity.ofDeclared(column.type);
            boolean numeric = affinity == Affinity.REAL && !column.type.matches("(?i).*(REAL|FLOA|DOUB).*");
            if (affinity == Affinity.ANY || (source.strict && !column.type.equalsIgnoreCase("int"))) {
                Affinity restated = numeric ? Affinity.ANY : affinity;
                column.type = restated.sql(source.strict);
            }
        }
    }
}
