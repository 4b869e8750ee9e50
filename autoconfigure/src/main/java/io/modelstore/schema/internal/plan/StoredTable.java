package io.modelstore.schema.internal.plan;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.SchemaEditor;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableDescription;
import io.modelstore.schema.internal.TableDescription.ColumnDescription;
import io.modelstore.schema.internal.TableRecords;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A model's table as it stands before any change: its columns, its record, and questions about its rows. */
final class StoredTable {

    final Session session;
    final SchemaEditor editor;
    final TableDescription table;
    /** Null if the file has no record of the table. */
    final @Nullable List<StoredField> recorded;

    private final EntityType entity;
    private final Map<String, ColumnDescription> columns = new LinkedHashMap<>();

    StoredTable(Session session, SchemaEditor editor, TableDescription table, EntityType entity) {
        this.session = session;
        this.editor = editor;
        this.table = table;
        this.entity = entity;
        this.recorded = TableRecords.load(session, entity.table());
        table.columns().forEach(column -> columns.put(fold(column.name()), column));
    }

    /** Whether another program made the table. */
    boolean isLegacy() {
        return recorded == null && !isFromPydantic();
    }

    private boolean isFromPydantic() {
        if (!session.hasTable("__basemodels__")) {
            return false;
        }
        List<String> tables = session.list(
                "SELECT t.\"table\" FROM __basemodels__ AS t WHERE t.\"table\" IS NOT NULL", row -> row.getString(1));
        return Names.folded(tables).contains(fold(entity.table()));
    }

    /** The fields by folded name. The record counts only as far as the columns bear it out, since a migration may have changed them. */
    Map<String, StoredField> fields(List<ModelField> wanted) {
        Map<String, StoredField> fields = new LinkedHashMap<>();
        Set<String> unrecorded = new LinkedHashSet<>(columns.keySet());
        for (StoredField field : Objects.requireNonNullElse(recorded, List.<StoredField>of())) {
            List<String> names = field.columns().stream().map(SqlText::fold).toList();
            if (unrecorded.containsAll(names)) {
                fields.put(fold(field.name()), field);
                names.forEach(unrecorded::remove);
            }
        }
        for (String name : unrecorded) {
            ColumnDescription column = requireNonNull(columns.get(name));
            boolean json = wanted.stream()
                    .anyMatch(field -> fold(field.name()).equals(name)
                            && (field.stored().json() || field.stored().hasLinks()));
            StoredField unknown = StoredField.unknown(column.name(), json);
            // In our own table, a column that a user added is none of the model's business until a property names it.
            if (recorded != null || column.generated()) {
                unknown = unknown.asRetired();
            }
            fields.putIfAbsent(name, unknown);
        }
        return fields;
    }

    /** Whether the class had the field once and has given it up; a column that the record lacks is not such a one. */
    boolean isRecordedAsRetired(StoredField field) {
        return field.retired() && recorded != null && recorded.contains(field);
    }

    ColumnDescription column(String name) {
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
        StorageType storage = column(before.columns().get(0)).storage();
        if (storage == null) {
            return isLegacy();
        }
        return storage == after.column().codec().storage();
    }

    /** Whether a property's column can stay as it is defined. The keys in a reference follow their target's id. */
    boolean keepsColumn(StoredField before, ModelField after) {
        return hasType(before, after)
                && (before.refers()
                        || editor.suits(session, entity, before.columns().get(0), after));
    }

    /** The condition on {@code t} that a field holds data. */
    static String dataIn(StoredField field) {
        String column = "t." + quote(field.columns().get(0));
        return column + (field.hasLinks() ? " > 0" : " IS NOT NULL");
    }

    /** Like {@link Rows#ofSubtype}, for the table as it stands, in which rows may not name their subtype yet. */
    String rowsOf(SubtypeMapping subtype) {
        if (entity.typeColumn() < 0) {
            return Rows.ALL;
        }
        String named = Rows.formerSubtype(entity).map(SqlText::literal).orElse("NULL");
        if (columns.containsKey("_type")) {
            named = "coalesce(t._type, " + named + ")";
        }
        return named + " IS NOT DISTINCT FROM " + literal(subtype.name());
    }

    boolean hasRows(String condition) {
        return Rows.exist(session, entity.table(), condition);
    }
}
