package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.database.Table;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.SubtypeMapping;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A model's table as it stands before any change: its columns, its record, and questions about its rows. */
final class StoredTable {

    final Session session;
    final Table table;
    /** Null if the file has no record of the table. */
    final @Nullable List<StoredField> recorded;

    private final EntityType entity;
    private final Map<String, ColumnInfo> columns = new LinkedHashMap<>();

    StoredTable(Session session, Table table, EntityType entity) {
        this.session = session;
        this.table = table;
        this.entity = entity;
        this.recorded = StoredField.load(session, entity.table());
        table.columns().forEach(column -> columns.put(fold(column.name()), column));
    }

    static Set<String> folded(Collection<String> names) {
        return names.stream().map(SqlText::fold).collect(Collectors.toSet());
    }

    /** Whether another program made the table. */
    boolean isLegacy() {
        return recorded == null && !isFromPydantic();
    }

    private boolean isFromPydantic() {
        return session.hasTable("__basemodels__")
                && session.number(
                                "SELECT 1 FROM __basemodels__ AS t WHERE t.\"table\" = ? COLLATE NOCASE",
                                entity.table())
                        == 1;
    }

    /** The fields by folded name. The record counts only as far as the columns bear it out, since a migration may have changed them. */
    Map<String, StoredField> fields(List<ModelField> wanted) {
        Map<String, StoredField> fields = new LinkedHashMap<>();
        Set<String> unrecorded = new LinkedHashSet<>(columns.keySet());
        for (StoredField field : recorded == null ? List.<StoredField>of() : recorded) {
            List<String> names = field.columns().stream().map(SqlText::fold).toList();
            if (unrecorded.containsAll(names)) {
                fields.put(fold(field.name()), field);
                names.forEach(unrecorded::remove);
            }
        }
        for (String name : unrecorded) {
            ColumnInfo column = requireNonNull(columns.get(name));
            boolean json = wanted.stream()
                    .anyMatch(field -> fold(field.name()).equals(name)
                            && (field.stored().json() || field.stored().hasLinks()));
            // In our own table, a column that a user added is none of the model's business until a property names it.
            fields.putIfAbsent(
                    name,
                    StoredField.unknown(column.name(), json).with(recorded != null || column.generated(), List.of()));
        }
        return fields;
    }

    /** Whether the class had the field once and has given it up; a column that the record lacks is not such a one. */
    boolean isRecordedAsRetired(StoredField field) {
        return field.retired() && recorded != null && recorded.contains(field);
    }

    ColumnInfo column(String name) {
        return requireNonNull(columns.get(fold(name)));
    }

    /** A name for a new field that neither a column nor a link table has. */
    String freeName(String stem) {
        String name = stem;
        for (int number = 2; isTaken(name); number++) {
            name = stem + number;
        }
        return name;
    }

    private boolean isTaken(String name) {
        return columns.keySet().stream()
                        .anyMatch(column -> column.equals(fold(name)) || column.startsWith(fold(name) + "_"))
                || session.hasTable(entity.table() + "_" + name);
    }

    boolean hasType(StoredField before, ModelField after) {
        ColumnType type = column(before.columns().get(0)).affinity();
        return type.name().equals(after.column().codec().storage().name()) || (type == ColumnType.ANY && isLegacy());
    }

    /** The condition on {@code t} that a field holds data. */
    static String dataIn(StoredField field) {
        String column = "t." + quote(field.columns().get(0));
        return field.hasLinks() ? column + " > 0" : column + " NOT NULL";
    }

    /** The condition on {@code t} that a row is of a subtype, once the table has its new columns. */
    static String rowsOf(EntityType entity, SubtypeMapping subtype) {
        return entity.typeColumn() < 0 ? "1" : "t._type = " + literal(subtype.name());
    }

    /** The same for the table as it stands, in which rows may not name their subtype yet. */
    String rowsOf(SubtypeMapping subtype) {
        if (entity.typeColumn() < 0) {
            return "1";
        }
        String former = TableChanger.formerSubtype(entity).map(SqlText::literal).orElse("NULL");
        return (columns.containsKey("_type") ? "coalesce(t._type, " + former + ")" : former) + " IS "
                + literal(subtype.name());
    }

    boolean hasRows(String condition) {
        return session.number("SELECT 1 FROM " + quote(entity.table()) + " AS t WHERE " + condition + " LIMIT 1") == 1;
    }
}
