package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.EntityType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the names in one SELECT, UPDATE or DELETE stand for. All names are in lower case. */
final class NameScope {

    /** The columns of each table in FROM by its alias, in order; none for a table that is not known. */
    final Map<String, Map<String, Operand>> sources = new LinkedHashMap<>();

    final Map<String, Map<String, Operand>> commonTables = new HashMap<>();
    final Map<String, List<String>> namesInCommonTables = new HashMap<>();
    final Stars stars = new Stars();
    final Map<String, Operand> aliases = new HashMap<>();
    private final @Nullable NameScope outer;

    NameScope(@Nullable NameScope outer) {
        this.outer = outer;
        if (outer != null) {
            commonTables.putAll(outer.commonTables);
            namesInCommonTables.putAll(outer.namesInCommonTables);
        }
    }

    static Map<String, Operand> columnsOf(EntityType entity, Syntax place) {
        Map<String, Operand> columns = new LinkedHashMap<>();
        entity.columns().forEach(column -> columns.put(SqlText.fold(column.name()), Operand.of(place, column)));
        return columns;
    }

    boolean mayHaveColumn(String name) {
        return sources.values().stream().anyMatch(columns -> columns.isEmpty() || columns.containsKey(name));
    }

    @Nullable
    Operand find(@Nullable String table, String name) {
        if (table != null) {
            if (sources.containsKey(table)) {
                return sources.get(table).get(name);
            }
            return outer == null ? null : outer.find(table, name);
        }
        for (Map<String, Operand> columns : sources.values()) {
            if (columns.containsKey(name)) {
                return columns.get(name);
            }
        }
        if (aliases.containsKey(name)) {
            return aliases.get(name);
        }
        if (outer == null || sources.containsValue(Map.of())) {
            return null;
        }
        return outer.find(null, name);
    }
}
