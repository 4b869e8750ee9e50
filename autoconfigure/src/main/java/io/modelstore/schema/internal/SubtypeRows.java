package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.database.internal.catalog.CreateTableStatement;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.SubtypeMapping;
import org.springframework.dao.DataIntegrityViolationException;

/** Copies and clears fields, with their links, in the rows of one subtype. The table has its new names by then. */
final class SubtypeRows {

    private final Session session;
    private final EntityType entity;
    private final SubtypeMapping subtype;
    private final String table;
    private final String rows;

    SubtypeRows(Session session, EntityType entity, SubtypeMapping subtype) {
        this.session = session;
        this.entity = entity;
        this.subtype = subtype;
        this.table = quote(entity.table());
        this.rows = StoredTable.rowsOf(entity, subtype);
    }

    /** Copies a field to a new one, which keeps no target from being deleted. */
    void copyAside(StoredField from, StoredField aside) {
        CreateTableStatement source = sourceOf(entity.table());
        for (int i = 0; i < from.columns().size(); i++) {
            CreateTableStatement.ColumnSource column =
                    source.find(from.columns().get(i)).orElseThrow();
            String fallback = column.clauses.stream()
                    .filter(clause -> clause.kind().equals("default"))
                    .map(clause -> " " + clause.sql())
                    .collect(joining());
            session.execute("ALTER TABLE " + table + " ADD COLUMN "
                    + quote(aside.columns().get(i)) + " " + column.type + fallback);
        }
        if (from.hasLinks()) {
            session.execute(sourceOf(from.links(entity.table()))
                    .sql(
                            aside.links(entity.table()),
                            clause -> !clause.isForeignKey()
                                    || clause.columns().get(0).startsWith("holder")));
        }
        copyWhere(rows, from, aside);
    }

    /** Copies a field to a property. In a merge the property has values of its own, which stay. */
    void copy(StoredField from, ModelField to, boolean merges) {
        requireNoConflict(from, to, merges);
        try {
            copyWhere(merges ? rows + " AND " + StoredTable.dataIn(from) : rows, from, to.stored());
        } catch (DataIntegrityViolationException e) {
            throw new SchemaMismatchException(
                    describe(from, to) + ", but they would break a unique index or refer to rows that are gone.",
                    "Add a Migration bean that corrects those values first.");
        }
    }

    void clear(StoredField field) {
        if (field.hasLinks()) {
            session.update("DELETE FROM " + quote(field.links(entity.table())) + ofHolders(rows));
        }
        session.update("UPDATE " + table + " AS t SET "
                + field.columns().stream()
                        .map(column -> quote(column) + " = NULL")
                        .collect(joining(", ")) + " WHERE " + rows);
    }

    void drop(StoredField field) {
        if (field.hasLinks()) {
            session.execute("DROP TABLE " + quote(field.links(entity.table())));
        }
        field.columns().forEach(column -> session.execute("ALTER TABLE " + table + " DROP COLUMN " + quote(column)));
    }

    private void requireNoConflict(StoredField from, ModelField to, boolean merges) {
        String conflict = rows + " AND " + StoredTable.dataIn(to.stored());
        if (merges) {
            conflict += " AND " + StoredTable.dataIn(from);
        } else {
            // A column's default is no value of the row's own.
            String value = " AND t." + quote(to.stored().columns().get(0));
            conflict += value + " IS NOT " + TableDdl.constant(to.columnDefault());
            conflict += value + " IS NOT " + TableDdl.constant(to.fallback(subtype));
        }
        if (!from.hasLinks()) {
            conflict += " AND (" + qualifyAll("t", from.columns()) + ") IS NOT ("
                    + qualifyAll("t", from.columnsAs(to.name())) + ")";
        }
        String id =
                session.text("SELECT json_array(" + qualifyAll("t", entity.id().columnNames()) + ") FROM " + table
                        + " AS t WHERE " + conflict + " LIMIT 1");
        if (id != null) {
            throw new SchemaMismatchException(
                    describe(from, to) + ", but column " + to.name() + " holds other values already, as for id "
                            + id.substring(1, id.length() - 1) + ".",
                    "To keep those, add @Model(retired = \"" + from.name()
                            + "\"). Otherwise add a Migration bean that sets them to null.");
        }
    }

    private String describe(StoredField from, ModelField to) {
        return subtype.type().getSimpleName() + "." + to.name() + " is to take its values from column " + from.name()
                + " of table " + entity.table();
    }

    private void copyWhere(String condition, StoredField from, StoredField to) {
        session.update("UPDATE " + table + " AS t SET (" + quoteAll(from.columnsAs(to.name())) + ") = ("
                + qualifyAll("t", from.columns()) + ") WHERE " + condition);
        if (from.hasLinks()) {
            String links = from.links(entity.table());
            String columns = quoteAll(sourceOf(links).storedColumns());
            session.update("INSERT INTO " + quote(to.links(entity.table())) + " (" + columns + ") SELECT " + columns
                    + " FROM " + quote(links) + ofHolders(condition));
        }
    }

    private String ofHolders(String condition) {
        return " WHERE (" + quoteAll(TableDdl.holderColumns(entity)) + ") IN (SELECT "
                + qualifyAll("t", entity.id().columnNames()) + " FROM " + table + " AS t WHERE " + condition + ")";
    }

    private CreateTableStatement sourceOf(String name) {
        return CreateTableStatement.parse(requireNonNull(
                session.text("SELECT sql FROM sqlite_schema WHERE type = 'table' AND name = ? COLLATE NOCASE", name)));
    }
}
