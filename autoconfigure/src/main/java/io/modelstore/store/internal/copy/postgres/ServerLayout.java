package io.modelstore.store.internal.copy.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNullElse;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.schema.internal.postgres.CatalogColumn;
import io.modelstore.schema.internal.postgres.CatalogTable;
import io.modelstore.schema.internal.postgres.FileDefaults;
import io.modelstore.schema.internal.postgres.FileNotes;
import io.modelstore.schema.internal.postgres.FullNames;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.schema.internal.postgres.TextSearchIndex;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.RecordedShapes;
import io.modelstore.store.internal.copy.TableLayout;
import io.modelstore.store.internal.copy.TableLayout.Column;
import io.modelstore.store.internal.copy.TableLayout.Content;
import io.modelstore.store.internal.copy.TableLayout.Digits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Describes the current schema, and names each thing in it that is written in PostgreSQL's own SQL. */
final class ServerLayout {

    static final String IN_SCHEMA = "relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())";

    /** What an extension has put into the schema is not the user's. */
    static final String IS_USERS = IN_SCHEMA + " AND NOT EXISTS (SELECT 1 FROM pg_depend AS d"
            + " WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e')";

    private static final String COMMENTS = """
            SELECT attname::text, description FROM pg_attribute JOIN pg_description ON objoid = attrelid
              AND classoid = 'pg_class'::regclass AND objsubid = attnum WHERE attrelid = ?::bigint::oid""";

    private static final String DEFAULTS = """
            SELECT attname::text, pg_get_expr(adbin, adrelid) FROM pg_attribute
            JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum WHERE attrelid = ?::bigint::oid""";

    private static final String COUNTED = """
            SELECT attname::text FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
            WHERE attrelid = ?::bigint::oid AND (attidentity <> '' OR pg_get_expr(adbin, adrelid) LIKE 'nextval(%')""";

    /** A literal, with any brackets and casts around it. */
    private static final Pattern CONSTANT = Pattern.compile(
            "(?s)\\(*+(?:true|false|NULL|-?[0-9.]++|'(?:[^']++|'')*+')(?:\\)|::[a-z \"]++(?:\\([0-9,]++\\))?)*+");

    /** The most digits that a real number is sure to keep. */
    private static final int DIGITS_OF_A_REAL = 15;

    private final Session session;
    private final RecordedShapes shapes;
    private final CopyListener listener;
    private final FullNames recordedNames;
    private final Map<Long, Map<String, String>> comments = new HashMap<>();
    private final Map<Long, Map<String, String>> defaults = new HashMap<>();

    ServerLayout(Session session, RecordedShapes shapes, CopyListener listener) {
        this.session = session;
        this.shapes = shapes;
        this.listener = listener;
        this.recordedNames = new FullNames(session);
    }

    /** The server's names. A partition's rows count as its parent's. */
    static List<String> tableNames(Session session) {
        return session.list(
                "SELECT relname::text FROM pg_class AS c WHERE " + IS_USERS
                        + " AND relkind IN ('r', 'p') AND NOT relispartition ORDER BY c.oid",
                row -> row.getString(1));
    }

    List<ServerTable> read() {
        return tableNames(session).stream()
                .map(name -> table(CatalogTable.of(session, name)))
                .toList();
    }

    private ServerTable table(CatalogTable table) {
        String name = fullName(table);
        List<ServerColumn> onServer = new ArrayList<>();
        List<Column> columns = new ArrayList<>();
        boolean hasRowId =
                shapes.isModel(name) && table.column(PostgresNames.ROW_ID).isPresent();
        List<CatalogColumn> copied = copiedColumns(table, hasRowId);
        for (CatalogColumn column : copied) {
            String comment = commentOf(table, column.name());
            Optional<String> fileType = FileNotes.typeIn(comment);
            String fullName = FileNotes.nameIn(comment, recordedNames.of(column.name()));
            ServerColumn reader =
                    reader(table, name, column, fileType.isPresent()).named(fullName);
            onServer.add(reader);
            Object defaultValue = defaultOf(table, column, reader);
            if (defaultValue == null) {
                defaultValue = shapes.field(name, fullName)
                        .flatMap(field -> FileDefaults.in(comment, field))
                        .orElse(null);
            }
            columns.add(new Column(
                    fullName,
                    fileType.orElseGet(() -> fileTypeOf(column, reader)),
                    reader.content(),
                    column.notNull(),
                    defaultValue));
        }
        ServerKeys keys = new ServerKeys(session, table, name, this, listener);
        List<String> primaryKey = keys.primaryKey();
        TableLayout layout = new TableLayout(
                name,
                columns,
                primaryKey,
                keys.references(),
                keys.indexes(copied.stream().map(CatalogColumn::name).toList()),
                fullNames(table, TextSearchIndex.columnsOf(session, table)).stream()
                        .sorted()
                        .toList(),
                primaryKey.size() == 1 ? lastId(table, primaryKey.get(0)) : null);
        reportCounters(table, copied, layout);
        return new ServerTable(layout, onServer, hasRowId);
    }

    /** A file counts only in a key that is one integer. */
    private void reportCounters(CatalogTable table, List<CatalogColumn> copied, TableLayout layout) {
        List<String> counted = session.list(COUNTED, row -> row.getString(1), table.oid());
        for (int i = 0; i < copied.size(); i++) {
            String name = layout.columns().get(i).name();
            boolean isKept = layout.hasIntegerKey() && layout.primaryKey().contains(name);
            if (counted.contains(copied.get(i).name()) && !isKept) {
                listener.omitted("the counter of " + layout.name() + "." + name);
            }
        }
    }

    /** A column that only has the name of a companion, beside a type that needs none, holds values of its own. */
    private static List<CatalogColumn> copiedColumns(CatalogTable table, boolean hasRowId) {
        Set<String> hidden = new HashSet<>();
        if (hasRowId) {
            hidden.add(PostgresNames.ROW_ID);
        }
        for (CatalogColumn column : table.columns()) {
            table.nativeColumn(column.name())
                    .ifPresent(own -> hidden.addAll(own.names().subList(1, own.width())));
        }
        return table.allColumns().stream()
                .filter(column -> !hidden.contains(column.name()))
                .toList();
    }

    String fullName(CatalogTable table) {
        return FileNotes.nameIn(FileNotes.commentOn(session, table), recordedNames.of(table.name()));
    }

    List<String> fullNames(CatalogTable table, List<String> columns) {
        return columns.stream()
                .map(column -> FileNotes.nameIn(commentOf(table, column), recordedNames.of(column)))
                .toList();
    }

    private @Nullable String commentOf(CatalogTable table, String column) {
        return comments.computeIfAbsent(table.oid(), oid -> byColumn(COMMENTS, oid))
                .get(column);
    }

    private Map<String, String> byColumn(String select, long table) {
        Map<String, String> byColumn = new HashMap<>();
        session.forEachRow(select, new Object[] {table}, row -> byColumn.put(row.getString(1), row.getString(2)));
        return byColumn;
    }

    private ServerColumn reader(CatalogTable table, String tableName, CatalogColumn column, boolean isFromFile) {
        String name = column.name();
        String type = column.declaredType();
        boolean isRecorded = shapes.covers(tableName, recordedNames.of(name));
        Optional<NativeColumn> ours = table.nativeColumn(name);
        if (ours.isPresent() && (ours.get().width() > 1 || (isRecorded && !isFromFile))) {
            return ServerColumn.of(ours.get());
        }
        if (column.generated()) {
            listener.omitted("the formula of " + tableName + "." + name + ", which keeps its present values");
        }
        boolean fitsReal = Digits.of(type)
                .filter(digits -> digits.precision() <= DIGITS_OF_A_REAL)
                .isPresent();
        return switch (column.baseType()) {
            case "boolean" -> ServerColumn.of(name, NativeType.BOOLEAN);
            case "smallint", "integer", "bigint" -> ServerColumn.of(name, NativeType.BIGINT);
            case "real" -> ServerColumn.of(name, NativeType.REAL);
            case "double precision" -> ServerColumn.of(name, NativeType.DOUBLE);
            case "bytea" -> ServerColumn.of(name, NativeType.BYTES);
            case "numeric" -> ServerColumn.asText(name, type, isFromFile || fitsReal ? Content.DECIMAL : Content.TEXT);
            default -> ServerColumn.asText(name, type, Content.TEXT);
        };
    }

    /** These names bring a column of another program back as the same type. */
    private static String fileTypeOf(CatalogColumn column, ServerColumn reader) {
        if (reader.content() == Content.DECIMAL) {
            return column.declaredType().toUpperCase(Locale.ROOT);
        }
        return switch (reader.type()) {
            case "date" -> reader.column().type() == NativeType.TEXT ? "DATE" : "TEXT";
            case "timestamp without time zone" -> reader.column().type() == NativeType.TEXT ? "DATETIME" : "TEXT";
            default -> reader.usualFileType();
        };
    }

    private @Nullable Object defaultOf(CatalogTable table, CatalogColumn column, ServerColumn reader) {
        String sql = defaultSql(table, column);
        if (sql == null || column.generated()) {
            return null;
        }
        if (!isConstant(sql)) {
            if (!sql.startsWith("nextval(")) {
                listener.omitted("the default of " + table.name() + "." + column.name());
            }
            return null;
        }
        StringJoiner parts = new StringJoiner(", ");
        for (String name : reader.column().names()) {
            CatalogColumn part = table.column(name).orElseThrow();
            parts.add("(" + requireNonNullElse(defaultSql(table, part), "NULL") + ")::" + part.declaredType() + " AS "
                    + quote(name));
        }
        String select = "SELECT " + String.join(", ", reader.selected()) + " FROM (SELECT " + parts + ") AS t";
        return session.list(select, row -> Optional.ofNullable(reader.read(row, 1)))
                .get(0)
                .orElse(null);
    }

    static boolean isConstant(String sql) {
        return CONSTANT.matcher(sql).matches();
    }

    private @Nullable String defaultSql(CatalogTable table, CatalogColumn column) {
        return defaults.computeIfAbsent(table.oid(), oid -> byColumn(DEFAULTS, oid))
                .get(column.name());
    }

    private @Nullable Long lastId(CatalogTable table, String key) {
        String sequence = session.text(
                "SELECT pg_get_serial_sequence(?::text, ?::text)", quote(table.name()), PostgresNames.physical(key));
        if (sequence == null) {
            return null;
        }
        if (session.number("SELECT has_sequence_privilege(?::text, 'SELECT')::integer", sequence) == 1) {
            return session.number(
                    "SELECT CASE WHEN is_called THEN last_value ELSE last_value - 1 END FROM " + sequence);
        }
        // A role that may only use the sequence learns this much. Any other's new ids follow the highest row.
        return session.number(
                "SELECT pg_sequence_last_value(s) FROM to_regclass(?::text) AS s WHERE has_sequence_privilege(s, 'USAGE')",
                sequence);
    }
}
