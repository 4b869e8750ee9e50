package io.modelstore.schema.internal.plan;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.schema.internal.LinkColumns;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.SchemaEditor;
import io.modelstore.schema.internal.StoredColumn;
import io.modelstore.schema.internal.StoredField;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.dao.DataIntegrityViolationException;

/** Copies and clears fields, with their links, in the rows of one subtype. The table has its new names by then. */
final class SubtypeRows {

    private final Session session;
    private final SchemaEditor editor;
    private final EntityType entity;
    private final SubtypeMapping subtype;
    private final String table;
    private final String rows;

    SubtypeRows(Session session, SchemaEditor editor, EntityType entity, SubtypeMapping subtype) {
        this.session = session;
        this.editor = editor;
        this.entity = entity;
        this.subtype = subtype;
        this.table = quote(entity.table());
        this.rows = Rows.ofSubtype(entity, subtype);
    }

    /** Copies a field to a new one, which keeps no target from being deleted. */
    void copyAside(StoredField from, StoredField aside) {
        editor.addFieldLike(session, entity.table(), from, aside);
        copyWhere(rows, from, aside);
    }

    /** Copies a field to a property that is to have no values of its own. */
    void copy(StoredField from, ModelField to) {
        // A column's default is no value of the row's own.
        String differsFrom = " AND " + editor.column(entity, to).value() + " IS DISTINCT FROM ";
        requireNoConflict(
                from,
                to,
                rows
                        + differsFrom
                        + editor.constant(to.columnDefault())
                        + differsFrom
                        + editor.constant(to.fallback(subtype)));
        copyOrStop(rows, from, to);
    }

    /** Copies a field to a property that has values of its own, which stay. */
    void merge(StoredField from, ModelField to) {
        String rowsWithData = rows + " AND " + StoredTable.dataIn(from);
        requireNoConflict(from, to, rowsWithData);
        copyOrStop(rowsWithData, from, to);
    }

    private void copyOrStop(String condition, StoredField from, ModelField to) {
        try {
            copyWhere(condition, from, to.stored());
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
                + columns(field.columns())
                        .map(column -> column.assignConstant(null))
                        .collect(joining(", ")) + " WHERE " + rows);
    }

    void drop(StoredField field) {
        if (field.hasLinks()) {
            session.execute("DROP TABLE " + quote(field.links(entity.table())));
        }
        field.columns().forEach(column -> editor.dropColumn(session, entity.table(), column));
    }

    private void requireNoConflict(StoredField from, ModelField to, String condition) {
        String conflict = condition + " AND " + StoredTable.dataIn(to.stored());
        if (!from.hasLinks()) {
            conflict += " AND (" + values(from.columns()) + ") IS DISTINCT FROM (" + values(from.columnsAs(to.name()))
                    + ")";
        }
        Optional<String> id = Rows.anyId(session, entity, conflict);
        if (id.isPresent()) {
            throw new SchemaMismatchException(
                    describe(from, to) + ", but column " + to.name() + " holds other values already, as for id "
                            + id.get() + ".",
                    "To keep those, add @Model(retired = \"" + from.name()
                            + "\"). Otherwise add a Migration bean that sets them to null.");
        }
    }

    private String describe(StoredField from, ModelField to) {
        return subtype.type().getSimpleName() + "." + to.name() + " is to take its values from column " + from.name()
                + " of table " + entity.table();
    }

    private void copyWhere(String condition, StoredField from, StoredField to) {
        List<String> sources = parts(from.columns());
        List<String> targets = parts(from.columnsAs(to.name()));
        String assignments = IntStream.range(0, sources.size())
                .mapToObj(i -> quote(targets.get(i)) + " = t." + quote(sources.get(i)))
                .collect(joining(", "));
        session.update("UPDATE " + table + " AS t SET " + assignments + " WHERE " + condition);
        if (from.hasLinks()) {
            String links = from.links(entity.table());
            String columns =
                    quoteAll(editor.describe(session, links).orElseThrow().storedColumns());
            session.update("INSERT INTO " + quote(to.links(entity.table())) + " (" + columns + ") SELECT " + columns
                    + " FROM " + quote(links) + ofHolders(condition));
        }
    }

    private String ofHolders(String condition) {
        return " WHERE (" + quoteAll(LinkColumns.ofHolder(entity)) + ") IN (SELECT "
                + qualifyAll("t", entity.id().columnNames()) + " FROM " + table + " AS t WHERE " + condition + ")";
    }

    private Stream<StoredColumn> columns(List<String> names) {
        return names.stream().map(name -> editor.column(session, entity.table(), name));
    }

    private List<String> parts(List<String> names) {
        return columns(names).flatMap(column -> column.parts().stream()).toList();
    }

    private String values(List<String> names) {
        return columns(names).map(StoredColumn::value).collect(joining(", "));
    }
}
