package io.modelstore.store.internal.copy;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.connection.internal.Session;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What {@code _modelstore_tables} tells of a store's tables and columns. Names ignore case. */
public final class RecordedShapes {

    private final Map<String, List<StoredField>> models = new HashMap<>();
    private final Map<String, Links> links = new HashMap<>();
    private final List<String> names = new ArrayList<>();

    /**
     * A link table.
     *
     * @param table its name
     * @param holder the table of the model that has the collection
     * @param field that collection
     */
    public record Links(String table, String holder, StoredField field) {}

    public RecordedShapes(Session session) {
        TableRecords.loadAll(session).forEach((table, fields) -> {
            models.put(fold(table), fields);
            names.add(table);
            for (StoredField field : fields) {
                if (field.hasLinks()) {
                    links.put(fold(field.links(table)), new Links(field.links(table), table, field));
                    names.add(field.links(table));
                }
            }
        });
    }

    /** The model tables and link tables. */
    public List<String> tables() {
        return names;
    }

    public boolean isModel(String table) {
        return models.containsKey(fold(table));
    }

    public Optional<Links> links(String table) {
        return Optional.ofNullable(links.get(fold(table)));
    }

    /** None for a table that is no model's. */
    public List<StoredField> fields(String table) {
        return models.getOrDefault(fold(table), List.of());
    }

    public Optional<StoredField> field(String table, String column) {
        return fields(table).stream()
                .filter(field -> Names.folded(field.columns()).contains(fold(column)))
                .findFirst();
    }

    /** Whether ModelStore made the column, and so knows what it holds. */
    public boolean covers(String table, String column) {
        return links(table).isPresent() || field(table, column).isPresent();
    }
}
