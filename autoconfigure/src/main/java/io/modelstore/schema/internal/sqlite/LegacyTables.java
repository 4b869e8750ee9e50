package io.modelstore.schema.internal.sqlite;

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
            ColumnType type = column.affinity();
            boolean numeric = type == ColumnType.INTEGER || type == ColumnType.REAL;
            char separator = holdsTimes(entity, column) ? timeSeparator(session, table, column) : ' ';
            columns.put(
                    SqlText.fold(column.name()),
                    new LegacyFormats.LegacyColumn(numeric, type == ColumnType.TEXT, scaleOf(column), separator));
        }
        return columns;
    }

    private static boolean holdsTimes(EntityType entity, ColumnInfo column) {
        return entity.columns().stream()
                .anyMatch(own -> own.name().equalsIgnoreCase(column.name())
                        && Scalars.TIME_KINDS.contains(own.codec().kind()));
    }

    /** The scale in a type such as DECIMAL(10, 2), or -1. */
    private static int scaleOf(ColumnInfo column) {
        Matcher scale = SCALE.matcher(column.type());
        if (!scale.matches()) {
            return -1;
        }
        return Integer.parseInt(scale.group(1));
    }

    private static char timeSeparator(Session session, Table table, ColumnInfo column) {
        String value = "t." + quote(column.name());
        List<@Nullable Object> sample = session.list(
                "SELECT " + value + " FROM " + quote(table.name()) + " AS t WHERE " + value + " NOT NULL LIMIT 1",
                row -> row.getObject(1));
        if (sample.isEmpty()) {
            return ' ';
        }
        if (!(sample.get(0) instanceof String text)) {
            throw new SchemaMismatchException(
                    table.name() + "." + column.name()
                            + " holds numbers, and nothing says in what unit they count time.",
                    "Declare the property as a long, or add a Migration bean that turns them into ISO text.");
        }
        return text.contains("T") ? 'T' : ' ';
    }
}
