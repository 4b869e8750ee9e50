package io.modelstore.database.internal.ddl;

import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.catalog.CreateTableStatement.Clause;
import io.modelstore.database.internal.catalog.ForeignKeySpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Collects changes to a table's definition. Columns go by their present names, and a null field changes nothing. */
public final class TransformSpec {

    public final Map<String, Affinity> types = new LinkedHashMap<>();
    public final Map<String, String> renames = new LinkedHashMap<>();
    public final List<String> drops = new ArrayList<>();
    public final List<ColumnSpec> additions = new ArrayList<>();
    public final Map<String, Boolean> notNull = new LinkedHashMap<>();
    public final Map<String, Optional<Clause>> defaults = new LinkedHashMap<>();
    public final List<ForeignKeySpec> addedKeys = new ArrayList<>();
    public final List<String> droppedKeys = new ArrayList<>();
    public List<String> order = List.of();

    public @Nullable List<String> primaryKey;

    public @Nullable Boolean strict;

    public static TransformSpec adding(ColumnSpec column) {
        TransformSpec changes = new TransformSpec();
        changes.additions.add(column);
        return changes;
    }
}
