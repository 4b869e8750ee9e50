package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.database.Table;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lays models over tables that we did not create. Those keep their definition, so the codecs adapt instead. */
final class LegacyTables {

    private static final Pattern SCALE = Pattern.compile(".*\\(\\s*\\d+\\s*,\\s*(\\d{1,3})\\s*\\)");

    private LegacyTables() {}

    /** How the table keeps each of the model's columns. */
    static Map<String, LegacyFormats.LegacyColumn> describe(Session session, Table table, EntityType entity) {
        if (session.number("SELECT wr OR type <> 'table' FROM pragma_table_list(?) WHERE schema = 'main'", table.name())
                == 1) {
            throw new SchemaMismatchException(
                    "Table " + table.name() + " is virtual or WITHOUT ROWID, and cannot hold " + entity.name() + ".",
                    "Copy its rows into an ordinary table, or read it with Database.table.");
        }
        Map<String, LegacyFormats.LegacyColumn> columns = new HashMap<>();
        for (ColumnInfo column : table.columns()) {
            boolean time = entity.columns().stream()
                    .anyMatch(own -> own.name().equalsIgnoreCase(column.name())
                            && Scalars.TIME_KINDS.contains(own.codec().kind()));
            Matcher scale = SCALE.matcher(column.type());
            ColumnType type = column.affinity();
            columns.put(
                    SqlText.fold(column.name()),
                    new LegacyFormats.LegacyColumn(
                            type == ColumnType.INTEGER || type == ColumnType.REAL,
                            type == ColumnType.TEXT,
                            scale.matches() ? Integer.parseInt(scale.group(1)) : -1,
                            time ? timeSeparator(session, table, column) : ' '));
        }
        return columns;
    }

    private static char timeSeparator(Session session, Table table, ColumnInfo column) {
        String value = "t." + quote(column.name());
        List<@Nullable Object> sample = session.list(
                "SELECT " + value + " FROM " + quote(table.name()) + " AS t WHERE " + value + " NOT NULL LIMIT 1",
                row -> row.getObject(1));
        if (!sample.isEmpty() && !(sample.get(0) instanceof String)) {
            throw new SchemaMismatchException(
                    table.name() + "." + column.name()
                            + " holds numbers, and nothing says in what unit they count time.",
                    "Declare the property as a long, or add a Migration bean that turns them into ISO text.");
        }
        return !sample.isEmpty() && String.valueOf(sample.get(0)).contains("T") ? 'T' : ' ';
    }

    /** A new list would read as empty, although the rows that the user means by it are there. */
    static void requireAddable(Session session, EntityType entity, ModelField field) {
        boolean pointedTo = field.stored().hasLinks()
                && session.number(
                                "SELECT 1 FROM sqlite_schema AS m, pragma_foreign_key_list(m.name) AS a, pragma_foreign_key_list(m.name) AS b"
                                        + " WHERE m.type = 'table' AND a.\"table\" = ?1 COLLATE NOCASE AND (m.name = ?2 COLLATE NOCASE OR"
                                        + " (b.id <> a.id AND b.\"table\" = ?2 COLLATE NOCASE AND m.name <> ?1 COLLATE NOCASE))",
                                entity.table(),
                                field.stored().target())
                        == 1;
        if (pointedTo) {
            throw unusable(entity, field);
        }
    }

    static void requireUsable(EntityType entity, StoredField column, ModelField field) {
        if (field.stored().hasLinks() && !column.hasLinks()) {
            throw unusable(entity, field);
        }
    }

    private static SchemaMismatchException unusable(EntityType entity, ModelField field) {
        return new SchemaMismatchException(
                entity.name() + "." + field.name() + " needs a link table, but " + entity.table()
                        + ", which ModelStore did not create, is tied to "
                        + field.stored().target() + " in another way.",
                "Give the other model a reference or Ref to " + entity.name()
                        + ", and name it in a @MappedBy on this property.");
    }
}
