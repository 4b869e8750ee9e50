package io.modelstore.database.internal.ddl;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.catalog.ColumnMetadata;
import io.modelstore.database.internal.catalog.CreateTableStatement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Moves columns into a lookup table, and leaves a foreign key in their place. */
public final class Extractor {

    private final Session session;
    private final Catalog catalog;
    private final String table;
    private final List<ColumnMetadata> columns;
    private final String lookup;
    private final String foreignKey;
    private final List<String> lookupColumns;

    public Extractor(Session session, String table, List<String> names, ExtractSpec options) {
        this.session = session;
        this.catalog = new Catalog(session);
        this.table = table;
        this.columns = names.stream().map(name -> catalog.column(table, name)).toList();
        this.lookup = Objects.requireNonNullElse(options.table(), String.join("_", names));
        this.foreignKey = Objects.requireNonNullElse(options.foreignKey(), lookup + "_id");
        this.lookupColumns = columns.stream()
                .map(column -> options.renames().getOrDefault(SqlText.fold(column.name()), column.name()))
                .toList();
        if (names.isEmpty()
                || lookup.equalsIgnoreCase(table)
                || Catalog.folded(lookupColumns).contains("id")) {
            throw new InvalidDataAccessApiUsageException(
                    "Name at least one column to extract, and another table to hold it. A column"
                            + " named id must be renamed, since the lookup table has its own.");
        }
    }

    public void run() {
        prepareLookup();
        List<String> names = columns.stream().map(ColumnMetadata::name).toList();
        // BINARY, or a NOCASE column would lose all but one spelling.
        String values = names.stream()
                .map(name -> "t." + quote(name) + " COLLATE BINARY")
                .collect(joining(", "));
        String anyValue =
                names.stream().map(name -> "t." + quote(name) + " NOT NULL").collect(joining(" OR ", "(", ")"));
        String match = "(SELECT l.id FROM " + quote(lookup) + " AS l WHERE (" + SqlText.qualifyAll("l", lookupColumns)
                + ") IS (" + values + "))";
        session.update("INSERT INTO " + quote(lookup) + " (" + SqlText.quoteAll(lookupColumns) + ") SELECT DISTINCT "
                + values + " FROM " + quote(table) + " AS t WHERE " + anyValue + " AND " + match + " IS NULL");
        List<String> order = new ArrayList<>(catalog.columnNames(table));
        String added = "_modelstore_extracted";
        order.add(order.indexOf(names.get(0)), added);
        ColumnSpec reference = ColumnSpec.of(added, Affinity.INTEGER).references(lookup, "id");
        new Transformer(session, table, TransformSpec.adding(reference)).run();
        session.update("UPDATE " + quote(table) + " AS t SET " + added + " = " + match + " WHERE " + anyValue);
        if (session.number("SELECT 1 FROM " + quote(table) + " AS t WHERE " + anyValue + " AND t." + added + " IS NULL")
                == 1) {
            throw new DataIntegrityViolationException("Table '" + lookup + "' does not keep every value of " + names
                    + " as it is. Extract into a new table.");
        }
        TransformSpec changes = new TransformSpec();
        changes.order = order;
        changes.drops.addAll(names);
        changes.renames.put(added, foreignKey);
        new Transformer(session, table, changes).run();
    }

    private void prepareLookup() {
        if (session.hasTable(lookup)) {
            Stream.concat(Stream.of("id"), lookupColumns.stream()).forEach(name -> catalog.column(lookup, name));
            return;
        }
        CreateTableStatement source = new CreateTableStatement();
        for (int i = 0; i < columns.size(); i++) {
            ColumnMetadata column = columns.get(i);
            String type = column.affinity() == Affinity.ANY ? "" : column.type();
            source.columns.add(new CreateTableStatement.ColumnSource(lookupColumns.get(i), type));
        }
        TableEditor.setPrimaryKey(lookup, source, List.of("id"));
        session.execute(source.sql(lookup));
        new Tables(session).createIndex(lookup, IndexSpec.uniqueOn(lookupColumns), ExistsPolicy.FAIL);
    }
}
