package io.modelstore.console.internal.upload;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.transfer.internal.destination.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of one column of the file.
 *
 * @param source its name in the file
 * @param detected the type that its values suggest
 * @param name its name in the table
 * @param existing the table's column of that name, if there is one
 */
record PlannedColumn(
        String source,
        ColumnType detected,
        Choices.Column choice,
        String name,
        @Nullable ColumnInfo existing) {

    /** As in any import, a name finds an existing column whatever its case, spaces and underscores. */
    static List<PlannedColumn> plan(Map<String, ColumnType> detected, Choices choices, List<ColumnInfo> ofTable) {
        Names names = new Names();
        Map<String, ColumnInfo> byName = new HashMap<>();
        for (ColumnInfo column : ofTable) {
            names.add(column.name(), column.name());
            byName.put(fold(column.name()), column);
        }
        Map<String, String> matched = names.match(detected.keySet().stream()
                .filter(source -> !choices.column(source).isLeftOut())
                .map(source -> wantedName(source, choices))
                .toList());
        return detected.entrySet().stream()
                .map(column -> {
                    String source = column.getKey();
                    String wanted = wantedName(source, choices);
                    String name = matched.getOrDefault(wanted, wanted);
                    return new PlannedColumn(
                            source, column.getValue(), choices.column(source), name, byName.get(fold(name)));
                })
                .toList();
    }

    private static String wantedName(String source, Choices choices) {
        return Objects.requireNonNullElse(choices.column(source).name(), source);
    }

    /** The types that the importer must not detect, in the form of its settings. */
    static Map<String, ColumnType> fixedTypes(List<PlannedColumn> columns) {
        Map<String, ColumnType> types = new HashMap<>();
        for (PlannedColumn column : columns) {
            ColumnType type = column.fixedType();
            if (type != null) {
                types.put(fold(column.source), type);
            }
        }
        return types;
    }

    private @Nullable ColumnType fixedType() {
        if (choice.isLeftOut()) {
            // Text takes anything, so that such a column is no reason to refuse the file.
            return ColumnType.TEXT;
        }
        return isTypedByTable() ? Objects.requireNonNull(existing).affinity() : choice.type();
    }

    boolean isTypedByTable() {
        return existing != null && existing.affinity() != ColumnType.ANY && existing.affinity() != ColumnType.BLOB;
    }

    ColumnType type() {
        return Objects.requireNonNullElse(fixedType(), detected);
    }

    boolean isImported() {
        return !choice.isLeftOut();
    }
}
