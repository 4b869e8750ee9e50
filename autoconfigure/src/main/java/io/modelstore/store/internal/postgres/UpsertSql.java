package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.postgres.NativeColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The statement that inserts rows or updates those that exist, and leaves unchanged ones as they are. */
final class UpsertSql {

    private final EntityType entity;
    private final List<NativeColumn> columns;
    private final GivenRows given;
    private final String table;
    private final int[] key;
    private final int[] inserted;
    private final int[] updated;
    private final boolean updatesFirst;

    UpsertSql(EntityType entity, List<NativeColumn> columns, GivenRows given, boolean legacy) {
        this.entity = entity;
        this.columns = columns;
        this.given = given;
        this.table = quote(entity.table());
        this.key = IntStream.range(0, entity.id().width()).toArray();
        this.inserted = IntStream.range(0, columns.size())
                .filter(column -> entity.rulesOf(column).insertable())
                .toArray();
        this.updated = IntStream.range(key.length, columns.size())
                .filter(column -> entity.rulesOf(column).updatable())
                .toArray();
        // ON CONFLICT updates with what it would have inserted, and checks NOT NULL on that even for a known row. If it
        // names a unique column, it also locks the row against those who merely refer to it, which invites deadlocks.
        this.updatesFirst = legacy
                || hasUniqueColumn(entity)
                || Arrays.stream(updated)
                        .anyMatch(column -> !entity.rulesOf(column).insertable());
    }

    private static boolean hasUniqueColumn(EntityType entity) {
        return entity.indexes().stream().anyMatch(EntityType.Index::unique)
                || entity.jpaIndexes().stream().anyMatch(EntityType.Index::unique);
    }

    /** For rows that come in the order of their keys. */
    GivenRows.Statement ofSorted() {
        return given.statement(rows -> upsert(rows, "", "", ""));
    }

    /** For a table with row ids. It numbers the rows in the order given, and only then sorts them. */
    GivenRows.Statement ofUnsorted() {
        String sequence = "(SELECT pg_get_serial_sequence(" + literal(quote(PostgresNames.physical(entity.table())))
                + ", " + literal(PostgresNames.ROW_ID) + ")::regclass)";
        return given.statement(rows -> upsert(
                "SELECT g.*, nextval(" + sequence + ") AS n FROM (" + rows + ") AS g",
                ", " + quote(PostgresNames.ROW_ID),
                ", g.n",
                " ORDER BY " + given(key)));
    }

    /** For rows that must replace none. A taken key fails the statement or, if it is skipped, shows in the count. */
    GivenRows.Statement ofNew(boolean skipTaken) {
        String tail = skipTaken ? " ON CONFLICT (" + parts("", key) + ") DO NOTHING" : "";
        return given.statement(rows -> "INSERT INTO " + table + " (" + parts("", inserted)
                + ") OVERRIDING SYSTEM VALUE SELECT " + given(inserted) + " FROM (" + rows + ") AS g" + tail);
    }

    private String upsert(String rows, String rowIdColumn, String rowId, String order) {
        String insert = "INSERT INTO " + table + " AS t (" + parts("", inserted) + rowIdColumn
                + ") OVERRIDING SYSTEM VALUE SELECT " + given(inserted) + rowId;
        if (!updatesFirst) {
            return insert + " FROM (" + rows + ") AS g" + order + onConflict();
        }
        String isNew = "NOT EXISTS (SELECT FROM found AS f WHERE (" + given(key).replace("g.", "f.") + ") = ("
                + given(key) + "))";
        return "WITH given AS (" + rows + "), " + updateOfFound() + " " + insert + " FROM given AS g WHERE " + isNew
                + order + onConflict();
    }

    /** A row is compared once it is locked, and so as the last writer left it. */
    private String updateOfFound() {
        String matches = "(" + parts("t", key) + ") = (" + given(key) + ")";
        String differs = updated.length == 0 ? "false" : differs(comparable("t", updated), given(updated));
        String found = "found AS (SELECT g.*, " + differs + " AS differs FROM given AS g JOIN " + table + " AS t ON "
                + matches + " ORDER BY " + given(key) + " FOR NO KEY UPDATE OF t)";
        if (updated.length == 0) {
            return found;
        }
        return found + ", changed AS (UPDATE " + table + " AS t SET (" + parts("", updated) + ") = ROW("
                + given(updated) + ") FROM found AS g WHERE g.differs AND " + matches + ")";
    }

    /** After an update, this is left for a row that another writer has inserted meanwhile. */
    private String onConflict() {
        String conflict = " ON CONFLICT (" + parts("", key) + ") DO ";
        int[] assigned = Arrays.stream(updated)
                .filter(column -> entity.rulesOf(column).insertable())
                .toArray();
        if (assigned.length == 0) {
            return conflict + "NOTHING";
        }
        String wanted = parts("excluded", assigned);
        return conflict + "UPDATE SET (" + parts("", assigned) + ") = ROW(" + wanted + ") WHERE "
                + differs(comparable("t", assigned), comparable("excluded", assigned));
    }

    /** Compares the bytes, since IS DISTINCT FROM takes 10.5 for 10.50 and 0 for -0, and knows no {@code json}. */
    private static String differs(String stored, String wanted) {
        return "ROW(" + stored + ")::record *<> ROW(" + wanted + ")::record";
    }

    private String parts(String qualifier, int[] indexes) {
        return String.join(
                ", ",
                Arrays.stream(indexes)
                        .mapToObj(columns::get)
                        .flatMap(column -> column.parts(qualifier).stream())
                        .toList());
    }

    /** Bytes compare only within one type, and another program's column may have a narrower one than is given. */
    private String comparable(String qualifier, int[] indexes) {
        if (!entity.isLegacy()) {
            return parts(qualifier, indexes);
        }

        List<String> parts = new ArrayList<>();
        for (int index : indexes) {
            NativeColumn column = columns.get(index);
            for (int part = 0; part < column.width(); part++) {
                parts.add(column.parts(qualifier).get(part) + "::"
                        + column.types().get(part));
            }
        }
        return String.join(", ", parts);
    }

    private String given(int[] indexes) {
        return String.join(", ", given.parts(indexes));
    }
}
