package io.modelstore.schema.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.database.Table;
import io.modelstore.database.internal.catalog.CreateTableStatement;
import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.legacy.ColumnForm;
import io.modelstore.mapping.internal.legacy.ColumnForms;
import io.modelstore.mapping.internal.legacy.ColumnSample;
import io.modelstore.mapping.internal.legacy.IdCounter;
import io.modelstore.mapping.internal.legacy.LegacyColumn;
import io.modelstore.mapping.internal.legacy.LegacyTable;
import io.modelstore.mapping.internal.legacy.TextOrder;
import io.modelstore.schema.internal.Rows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lays models over tables that we did not create. Those keep their definition, so the codecs adapt instead. */
final class LegacyTables {

    private static final Pattern SCALE = Pattern.compile(".*\\(\\s*\\d+\\s*,\\s*(\\d{1,3})\\s*\\)");

    /** So many values are read from each end of a table, which shows a program that has changed its ways. */
    private static final int SAMPLE_SIZE = 500;

    private final Session session;
    private final Table table;
    private final EntityType entity;
    private final LossWarnings warnings;
    private final List<String> rowKey;
    private boolean sampled;

    LegacyTables(Session session, Table table, EntityType entity, LossWarnings warnings) {
        this.session = session;
        this.table = table;
        this.entity = entity;
        this.warnings = warnings;
        this.rowKey = keyInPlaceOfRowId(session, table.name());
    }

    /** The primary key of a table that is WITHOUT ROWID; nothing for any other. */
    static List<String> keyInPlaceOfRowId(Session session, String table) {
        return session.list(
                "SELECT c.name FROM pragma_table_list(?1) AS t, pragma_table_info(?1) AS c"
                        + " WHERE t.schema = 'main' AND t.wr AND c.pk ORDER BY c.pk",
                row -> row.getString(1),
                table);
    }

    LegacyTable describe() {
        if (session.number("SELECT type <> 'table' FROM pragma_table_list(?) WHERE schema = 'main'", table.name())
                == 1) {
            throw new SchemaMismatchException(
                    "Table " + table.name() + " is virtual, and cannot hold " + entity.name() + ".",
                    "Copy its rows into an ordinary table, or read it with Database.table.");
        }
        Map<String, Column> own = new HashMap<>();
        entity.columns().forEach(column -> own.put(SqlText.fold(column.name()), column));
        Map<String, ColumnForm> columns = new HashMap<>();
        for (ColumnInfo column : table.columns()) {
            String name = SqlText.fold(column.name());
            columns.put(name, describe(column, own.get(name)));
        }
        boolean awaitsRows = sampled && !Rows.exist(session, table.name());
        return new LegacyTable(columns, textOrders(), rowKey, counter(), null, awaitsRows);
    }

    private Map<String, TextOrder> textOrders() {
        CreateTableStatement definition = CreateTableStatement.parse(table.schema());
        Map<String, TextOrder> orders = new HashMap<>();
        for (ColumnInfo column : table.columns()) {
            if (column.affinity() == ColumnType.TEXT) {
                definition
                        .find(column.name())
                        .ifPresent(source -> orders.put(SqlText.fold(column.name()), orderOf(source)));
            }
        }
        return orders;
    }

    private static TextOrder orderOf(CreateTableStatement.ColumnSource column) {
        String collation = "binary";
        for (CreateTableStatement.Clause clause : column.clauses) {
            if (clause.kind().equals("collate")) {
                List<SqlToken> words = SqlToken.scan(clause.sql());
                collation = SqlText.fold(words.get(words.size() - 1).unquoted());
            }
        }
        return switch (collation) {
            case "binary" -> TextOrder.BYTES;
            case "nocase" -> TextOrder.ASCII_LOWER_CASE;
            default -> TextOrder.UNKNOWN;
        };
    }

    private LegacyColumn describe(ColumnInfo column, @Nullable Column own) {
        Property property = own == null ? null : own.property();
        ColumnType type = column.affinity();
        LegacyColumn declared = new LegacyColumn(
                type == ColumnType.INTEGER || type == ColumnType.REAL,
                type == ColumnType.TEXT,
                scaleOf(column),
                property != null && property.isJpaMapped(),
                LegacyColumn.Form.PLAIN,
                null);
        if (own == null || property == null) {
            return declared;
        }
        Codec codec = ColumnForms.storingCodec(own.codec());
        if (!ColumnForms.dependsOnValues(declared, codec, property)) {
            return declared;
        }
        sampled = true;
        return ColumnForms.find(declared, codec, property, sample(column), warnings);
    }

    /** The scale in a type such as DECIMAL(10, 2), or -1. */
    private static int scaleOf(ColumnInfo column) {
        Matcher scale = SCALE.matcher(column.type());
        if (!scale.matches()) {
            return -1;
        }
        return Integer.parseInt(scale.group(1));
    }

    private ColumnSample sample(ColumnInfo column) {
        List<Object> values = new ArrayList<>(valuesAtOneEnd(column, "ASC"));
        if (values.size() == SAMPLE_SIZE) {
            values.addAll(valuesAtOneEnd(column, "DESC"));
        }
        String defaultSql = Objects.requireNonNullElse(column.defaultSql(), "");
        return new ColumnSample(table.name() + "." + column.name(), column.type(), defaultSql, values);
    }

    private List<Object> valuesAtOneEnd(ColumnInfo column, String direction) {
        String value = "t." + quote(column.name());
        List<String> key = rowKey.isEmpty() ? List.of("_rowid_") : rowKey;
        String order =
                key.stream().map(part -> "t." + quote(part) + " " + direction).collect(joining(", "));
        return session.list(
                "SELECT " + value + " FROM " + quote(table.name()) + " AS t WHERE " + value + " NOT NULL ORDER BY "
                        + order + " LIMIT " + SAMPLE_SIZE,
                row -> row.getObject(1));
    }

    /** The first of the places where Hibernate may count the ids that the file has; best one that is in use. */
    private @Nullable IdCounter counter() {
        if (!entity.id().isInteger()) {
            return null;
        }
        List<IdCounter> present =
                IdCounter.candidates(entity.type().getRawClass(), entity.id().property(), entity.table()).stream()
                        .filter(this::hasColumn)
                        .toList();
        return present.stream()
                .filter(this::hasRow)
                .findFirst()
                .or(() -> present.stream().findFirst())
                .orElse(null);
    }

    private boolean hasColumn(IdCounter counter) {
        String sql = "SELECT 1 FROM pragma_table_info(?) WHERE name = ? COLLATE NOCASE";
        return session.number(sql, counter.table(), counter.column()) == 1;
    }

    private boolean hasRow(IdCounter counter) {
        IdCounter.Row row = counter.row();
        if (row == null) {
            return true;
        }
        return Rows.exist(session, counter.table(), "t." + quote(row.column()) + " = " + SqlText.literal(row.name()));
    }
}
