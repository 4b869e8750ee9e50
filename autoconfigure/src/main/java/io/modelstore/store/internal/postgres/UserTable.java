package io.modelstore.store.internal.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.RecordedKinds;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table or view that a user's SQL names.
 *
 * @param name as the server spells it
 * @param fields its columns, by their names in lower case
 * @param rowId the column that has the order of insertion, if the table is one of our models'
 */
record UserTable(
        String name, Map<String, Field> fields, @Nullable String rowId) {

    /**
     * One column.
     *
     * @param column its name and type
     * @param hasCompanions whether the table has all the parts of that type, as a view need not
     * @param codec how its model stores it, if that is known
     * @param target the models that it refers to, if it is a reference with one column
     */
    record Field(
            NativeColumn column,
            boolean hasCompanions,
            @Nullable Codec codec,
            @Nullable EntityType target) {

        NativeType type() {
            return column.type();
        }
    }

    static UserTable of(EntityType entity) {
        Map<Integer, EntityType> targets = new HashMap<>();
        for (Relation relation : entity.relations()) {
            if (!relation.isMany() && relation.target().id().width() == 1) {
                targets.put(relation.column(), relation.target());
            }
        }
        Map<String, Field> fields = new HashMap<>();
        for (int i = 0; i < entity.columns().size(); i++) {
            NativeColumn column = NativeColumn.of(entity, i);
            Codec codec = entity.columns().get(i).codec();
            fields.put(SqlText.fold(column.name()), new Field(column, !entity.isLegacy(), codec, targets.get(i)));
        }
        addPropertyNames(entity, fields);
        String rowId = entity.id().isInteger() ? entity.id().columnNames().get(0) : PostgresNames.ROW_ID;
        return new UserTable(entity.table(), fields, entity.isLegacy() ? null : rowId);
    }

    /** A condition may use the Java name of a property whose column JPA's rules have named. */
    private static void addPropertyNames(EntityType entity, Map<String, Field> fields) {
        if (!entity.id().property().followsJpa()) {
            return;
        }
        for (String path : entity.paths()) {
            List<Column> columns = entity.columnsAt(path);
            Field field =
                    columns.size() == 1 ? fields.get(SqlText.fold(columns.get(0).name())) : null;
            if (field != null) {
                fields.putIfAbsent(SqlText.fold(path), field);
            }
        }
    }

    /** Looks in the catalog. The name may have any case. */
    static Optional<UserTable> find(Session session, String name) {
        Optional<String> spelled = session
                .list(
                        "SELECT relname::text FROM pg_class WHERE lower(relname) = lower(?::name)"
                                + " AND relkind IN ('r', 'p', 'v', 'm', 'f') AND pg_table_is_visible(oid)"
                                + " ORDER BY relname = ?::name DESC",
                        row -> row.getString(1),
                        PostgresNames.physical(name),
                        PostgresNames.physical(name))
                .stream()
                .findFirst();
        return spelled.map(table -> new UserTable(table, fieldsOf(session, table), null));
    }

    private static Map<String, Field> fieldsOf(Session session, String table) {
        Map<String, String> types = new LinkedHashMap<>();
        session.forEachRow(
                "SELECT attname::text, format_type(atttypid, -1) FROM pg_attribute"
                        + " WHERE attrelid = to_regclass(?) AND attnum > 0 AND NOT attisdropped",
                new Object[] {SqlText.quote(table)},
                row -> types.put(row.getString(1), row.getString(2)));
        Map<String, String> kinds = RecordedKinds.of(session, table);
        Map<String, Field> fields = new HashMap<>();
        types.forEach((name, sqlType) -> {
            List<NativeColumn> candidates = Stream.of(NativeType.values())
                    .filter(type -> type.sql().equals(sqlType) && type != NativeType.BIG_INTEGER)
                    .map(type -> new NativeColumn(name, type))
                    .toList();
            Field field = new Field(new NativeColumn(name, NativeType.TEXT), false, null, null);
            // Of the types with one name, the one that has most of its companions here.
            for (NativeColumn candidate : candidates) {
                boolean complete = types.keySet().containsAll(candidate.names());
                boolean isFirst = candidate.equals(candidates.get(0));
                if (isFirst || (complete && candidate.width() > field.column().width())) {
                    field = new Field(candidate, complete, null, null);
                }
            }
            if ("duration".equals(kinds.get(SqlText.fold(name))) && sqlType.equals("numeric")) {
                field = new Field(new NativeColumn(name, NativeType.DURATION), true, null, null);
            }
            fields.put(SqlText.fold(name), field);
        });
        return fields;
    }
}
