package io.modelstore;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The annotations' settings, for classes that one cannot annotate. Immutable; a setting here wins over an annotation.
 * Properties go by their Java name or their Jackson name.
 *
 * @param <T> the model type
 */
public final class TableMapping<T> {

    private static final Nested NO_SETTINGS =
            new Nested(null, /* insertOnly= */ false, /* owned= */ false, /* inline= */ false);

    private final Class<T> type;
    private final @Nullable String table;
    private final @Nullable String id;
    private final Map<String, Nested> nested;

    private TableMapping(Class<T> type, @Nullable String table, @Nullable String id, Map<String, Nested> nested) {
        this.type = type;
        this.table = table;
        this.id = id;
        this.nested = Map.copyOf(nested);
    }

    /** The mapping that the type's annotations describe. */
    public static <T> TableMapping<T> of(Class<T> type) {
        return new TableMapping<>(requireNonNull(type, "type"), null, null, Map.of());
    }

    /** Names the table, like {@link Model#table()}. */
    public TableMapping<T> table(String name) {
        return new TableMapping<>(type, requireNonNull(name, "name"), id, nested);
    }

    /** Names the id property, like {@code @Id}. */
    public TableMapping<T> id(String property) {
        return new TableMapping<>(type, table, requireNonNull(property, "property"), nested);
    }

    /** Keeps a property's models in the table that another mapping describes, like {@link ForeignTable}. */
    public TableMapping<T> foreignTable(String property, TableMapping<?> target) {
        return change(property, was -> new Nested(target, was.insertOnly, was.owned, was.inline));
    }

    /** Inserts a property's models if missing but never overwrites them, like {@code @ForeignTable(update = false)}. */
    public TableMapping<T> insertOnly(String property) {
        return change(property, was -> new Nested(was.target, /* insertOnly= */ true, was.owned, was.inline));
    }

    /** Deletes a property's models with their holder, like {@link Owned}. */
    public TableMapping<T> owned(String property) {
        return change(property, was -> new Nested(was.target, was.insertOnly, /* owned= */ true, was.inline));
    }

    /** Keeps a property as JSON although its type has an id, like {@link Inline}. */
    public TableMapping<T> inline(String property) {
        return change(property, was -> new Nested(was.target, was.insertOnly, was.owned, /* inline= */ true));
    }

    /** The model type. */
    public Class<T> type() {
        return type;
    }

    /** The table name, if one was set. */
    public Optional<String> tableName() {
        return Optional.ofNullable(table);
    }

    /** The id property, if one was set. */
    public Optional<String> idProperty() {
        return Optional.ofNullable(id);
    }

    /** The settings for nested models, by property. */
    public Map<String, Nested> nested() {
        return nested;
    }

    private TableMapping<T> change(String property, UnaryOperator<Nested> change) {
        Map<String, Nested> changed = new HashMap<>(nested);
        changed.put(property, change.apply(nested.getOrDefault(property, NO_SETTINGS)));
        return new TableMapping<>(type, table, id, changed);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TableMapping<?> that
                && type == that.type
                && Objects.equals(table, that.table)
                && Objects.equals(id, that.id)
                && nested.equals(that.nested);
    }

    @Override
    public int hashCode() {
        return Objects.hash(type, table, id, nested);
    }

    @Override
    public String toString() {
        String where = table == null ? "" : " in " + table;
        return "TableMapping[" + type.getName() + where + "]";
    }

    /**
     * How one property's models are kept.
     *
     * @param target their own mapping, or null for the one their annotations describe
     * @param insertOnly whether they are never overwritten
     * @param owned whether they are deleted with their holder
     * @param inline whether they are kept as JSON
     */
    public record Nested(@Nullable TableMapping<?> target, boolean insertOnly, boolean owned, boolean inline) {}
}
