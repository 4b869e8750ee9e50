package io.modelstore.database;

import io.modelstore.database.internal.catalog.CreateTableStatement.Clause;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Collects changes to a table's definition. Columns go by their present names, and a null field changes nothing. */
final class TransformSpec {

    final Map<String, Affinity> types = new LinkedHashMap<>();
    final Map<String, String> renames = new LinkedHashMap<>();
    final List<String> drops = new ArrayList<>();
    final List<ColumnSpec> additions = new ArrayList<>();
    final Map<String, Boolean> notNull = new LinkedHashMap<>();
    final Map<String, Optional<Clause>> defaults = new LinkedHashMap<>();
    final List<ForeignKeySpec> addedKeys = new ArrayList<>();
    final List<String> droppedKeys = new ArrayList<>();
    List<String> order = List.of();

    @Nullable
    List<String> primaryKey;

    @Nullable
    Boolean strict;

    static TransformSpec adding(ColumnSpec column) {
        TransformSpec changes = new TransformSpec();
        changes.additions.add(column);
        return changes;
    }
}
