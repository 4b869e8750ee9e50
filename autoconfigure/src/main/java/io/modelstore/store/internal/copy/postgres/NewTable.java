package io.modelstore.store.internal.copy.postgres;

import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.schema.internal.postgres.FileDefaults;
import io.modelstore.schema.internal.postgres.FileNotes;
import io.modelstore.schema.internal.postgres.PostgresIndexes;
import io.modelstore.schema.internal.postgres.ReservedNames;
import io.modelstore.schema.internal.postgres.TableDefinition;
import io.modelstore.schema.internal.postgres.TableDefinition.Numbering;
import io.modelstore.schema.internal.postgres.TextSearchIndex;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.StoreLayout;
import io.modelstore.store.internal.copy.TableLayout;
import io.modelstore.store.internal.copy.TableLayout.Column;
import io.modelstore.store.internal.copy.TableLayout.Content;
import io.modelstore.store.internal.copy.TableLayout.Index;
import io.modelstore.store.internal.copy.TableLayout.Reference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One table of a copy, as it is made on the server. A model's table becomes what its class would have made. */
final class NewTable {

    final List<ServerColumn> columns;

    private final Session session;
    private final StoreLayout layout;
    private final TableLayout table;
    private final String alter;

    NewTable(Session session, StoreLayout layout, TableLayout table) {
        this.session = session;
        this.layout = layout;
        this.table = table;
        this.columns = ServerColumns.of(layout, table);
        this.alter = "ALTER TABLE " + quote(table.name());
    }

    void create(CopyListener listener) {
        if (layout.shapes().isModel(table.name())) {
            ReservedNames.requireDistinct(table.name(), table.columnNames());
        }
        Map<String, Object> defaults = defaults(listener);
        Set<String> required = table.columns().stream()
                .filter(Column::required)
                .map(Column::name)
                .collect(toSet());
        new TableDefinition(
                        table.name(),
                        columns.stream().map(ServerColumn::column).toList(),
                        table.primaryKey(),
                        defaults,
                        required,
                        numbering(),
                        List.of())
                .create(session);
        if (!table.isBookkeeping() && !layout.shapes().tables().contains(table.name())) {
            comment("TABLE " + quote(table.name()), FileNotes.of(table.name(), "TABLE"));
        }
        for (int i = 0; i < columns.size(); i++) {
            giveOwnType(columns.get(i), defaults);
            noteFileType(table.columns().get(i), columns.get(i), listener);
            noteDefault(table.columns().get(i));
        }
    }

    private Numbering numbering() {
        if (table.lastId() != null && columnNamed(table.primaryKey().get(0)).content() == Content.INTEGER) {
            return Numbering.ID;
        }
        return layout.shapes().isModel(table.name()) ? Numbering.ROW_ID : Numbering.NONE;
    }

    private ServerColumn columnNamed(String name) {
        return columns.get(table.columnNames().indexOf(name));
    }

    private Map<String, Object> defaults(CopyListener listener) {
        Map<String, Object> defaults = new HashMap<>();
        for (Column column : table.columns()) {
            Object value = column.defaultValue();
            boolean isCounted =
                    numbering() == Numbering.ID && table.primaryKey().contains(column.name());
            if (value == null || isCounted) {
                continue;
            }
            if (columnNamed(column.name()).holds(value)) {
                defaults.put(column.name(), value);
            } else if (noteOfDefault(column).isEmpty()) {
                listener.omitted("the default of " + table.name() + "." + column.name());
            }
        }
        return defaults;
    }

    /** Present if the column is a property's, and has a default that its type cannot hold. */
    private Optional<String> noteOfDefault(Column column) {
        ServerColumn onServer = columnNamed(column.name());
        if (!(column.defaultValue() instanceof String text) || onServer.travelsAsText() || onServer.holds(text)) {
            return Optional.empty();
        }
        return layout.shapes().field(table.name(), column.name()).map(field -> FileDefaults.note(field, text));
    }

    private void noteDefault(Column column) {
        noteOfDefault(column).ifPresent(note -> comment(column, note));
    }

    /** A definition knows only the types of models, so any other starts out as text. */
    private void giveOwnType(ServerColumn column, Map<String, Object> defaults) {
        if (!column.travelsAsText()) {
            return;
        }
        String name = quote(column.column().name());
        String change = alter + " ALTER " + name;
        session.execute(change + " DROP DEFAULT, ALTER " + name + " TYPE " + column.type() + " USING NULL");
        Object value = defaults.get(column.column().name());
        if (value != null) {
            session.execute(change + " SET DEFAULT " + literal(value.toString()));
        }
    }

    private void noteFileType(Column inFile, ServerColumn column, CopyListener listener) {
        boolean isUsual = !column.travelsAsText() && inFile.fileType().equals(column.usualFileType());
        boolean isKnown = layout.shapes().covers(table.name(), inFile.name()) && !column.travelsAsText();
        if (!isKnown && (!isUsual || FileNotes.isShortened(inFile.name()))) {
            String note = FileNotes.of(inFile.name(), inFile.fileType());
            if (FileNotes.typeIn(note).isEmpty()) {
                listener.omitted("the name of the type of " + table.name() + "." + inFile.name());
                note = FileNotes.of(inFile.name(), column.usualFileType());
            }
            comment(inFile, note);
        }
    }

    private void comment(Column column, String text) {
        comment("COLUMN " + quote(table.name()) + "." + quote(column.name()), text);
    }

    private void comment(String object, String text) {
        session.execute("COMMENT ON " + object + " IS " + literal(text));
    }

    void addIndexes() {
        table.indexes().forEach(this::add);
        if (!table.searchColumns().isEmpty()) {
            TextSearchIndex.create(session, table.name(), table.searchColumns());
        }
    }

    private void add(Index index) {
        if (index.descending().isEmpty()) {
            PostgresIndexes.create(session, index.name(), table.name(), index.columns(), index.unique());
            return;
        }
        String terms = index.columns().stream()
                .flatMap(column -> {
                    String order = index.descending().contains(column) ? " DESC NULLS LAST" : " NULLS FIRST";
                    return columnNamed(column).column().sortKeys("").stream().map(key -> key + order);
                })
                .collect(joining(", "));
        session.execute("CREATE " + (index.unique() ? "UNIQUE " : "") + "INDEX " + quote(index.name()) + " ON "
                + quote(table.name()) + " (" + terms + ")");
    }

    /** The unique indexes that they refer to must be there. */
    void addForeignKeys() {
        for (Reference reference : table.references()) {
            session.execute(alter + " ADD FOREIGN KEY (" + quoteAll(reference.columns()) + ") REFERENCES "
                    + quote(reference.target()) + " (" + quoteAll(reference.targetColumns()) + ")"
                    + reference.actions());
        }
    }

    /** COPY leaves a sequence where it was, and the next generated id would be one that is taken. */
    void raiseCounter() {
        Long lastId = table.lastId();
        if (numbering() == Numbering.ID && lastId != null && lastId > 0) {
            session.execute(
                    "SELECT setval(pg_get_serial_sequence(?::text, ?::text), ?)",
                    quote(PostgresNames.physical(table.name())),
                    PostgresNames.physical(table.primaryKey().get(0)),
                    lastId);
        }
    }
}
