package io.modelstore.console.internal.read;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Which tables belong to a model or to the store itself, going by what the file records. It needs no classes. */
public final class ModelTables {

    /**
     * A model's own table.
     *
     * @param table its name, which is that of the class unless the class names another
     * @param fields its properties, also the retired ones
     */
    public record Model(String table, List<StoredField> fields) {

        public List<String> id() {
            return StoredField.idNames(fields);
        }

        /** The property that a column belongs to. Another program's table may have columns of none. */
        public Optional<StoredField> fieldOf(String column) {
            return fields.stream()
                    .filter(field -> field.columns().stream().anyMatch(column::equalsIgnoreCase))
                    .findFirst();
        }
    }

    /** The link table of one collection of a model. */
    public record Links(Model holder, StoredField field) {}

    private final Map<String, Model> models = new HashMap<>();
    private final Map<String, Links> links = new HashMap<>();

    private ModelTables(Map<String, List<StoredField>> records) {
        records.forEach((table, fields) -> {
            Model model = new Model(table, fields);
            models.put(fold(table), model);
            for (StoredField field : fields) {
                if (field.hasLinks()) {
                    links.put(fold(field.links(table)), new Links(model, field));
                }
            }
        });
    }

    /** What the file records at this moment. */
    public static ModelTables of(Database database) {
        return database.unwrap(Connections.class).read(ModelTables::of);
    }

    public static ModelTables of(Session session) {
        return new ModelTables(TableRecords.loadAll(session));
    }

    /** The model whose own table this is. */
    public Optional<Model> model(String table) {
        return Optional.ofNullable(models.get(fold(table)));
    }

    /** The collection whose link table this is. */
    public Optional<Links> links(String table) {
        return Optional.ofNullable(links.get(fold(table)));
    }

    /** The model that a table belongs to, as its own table or as a link table. */
    public Optional<Model> ownerOf(String table) {
        return model(table).or(() -> links(table).map(Links::holder));
    }

    /** Whether the store keeps the table for itself, as it does its records and search indexes. */
    public static boolean isInternal(String table) {
        return fold(table).startsWith("_modelstore_");
    }
}
