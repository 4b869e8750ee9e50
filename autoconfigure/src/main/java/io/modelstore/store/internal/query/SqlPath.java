package io.modelstore.store.internal.query;

import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.load.PartialModel;
import io.modelstore.store.internal.sql.IndexedText;
import io.modelstore.store.internal.sql.TypedValue;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The way from a model's row to a property that may lie behind references, in collections or inside JSON. It is built
 * from the model's own names alone, so a path from a web request cannot carry SQL.
 *
 * @param hops the subqueries that lead there
 * @param place where it ends
 * @param properties the same way through Java objects
 * @param indexedText the column at which it ends, if that is text with an index
 */
public record SqlPath(
        List<Hop> hops,
        Place place,
        List<Property> properties,
        @Nullable IndexedText indexedText) {

    SqlPath(List<Hop> hops, Place place, List<Property> properties) {
        this(hops, place, properties, null);
    }

    /**
     * One step into other rows, or into the elements of a JSON array.
     *
     * @param filter opens a subquery that is true if some row there meets a condition
     * @param scalar the FROM and WHERE that find the one row there; empty if there may be many
     * @param missing true where a single reference is null
     */
    public record Hop(String filter, String scalar, String missing) {}

    /** What a path ends at. */
    public sealed interface Place {}

    /**
     * One plain value.
     *
     * @param sql its expression
     * @param codec how it is stored
     * @param typed how it compares, if the engine has a type of its own for it
     */
    public record Value(String sql, Codec codec, @Nullable TypedValue typed) implements Place {

        /** For an expression that gives the stored form. */
        public Value(String sql, Codec codec) {
            this(sql, codec, null);
        }

        /** An expression for the stored form. */
        public String stored() {
            return typed == null ? sql : typed.stored();
        }

        /** The same value as a subquery gives it, which has this FROM and WHERE. */
        public Value selected(String from) {
            UnaryOperator<String> subquery = expression -> "(SELECT " + expression + from + ")";
            return new Value(subquery.apply(sql), codec, typed == null ? null : typed.wrappedIn(subquery));
        }
    }

    /**
     * The key of a model.
     *
     * @param sql the expression of each part
     * @param target the model's table
     */
    public record Key(List<String> sql, EntityType target) implements Place {}

    /**
     * An embedded object.
     *
     * @param parts its plain values, each with the way to it from the object
     */
    public record Embedded(List<SqlPath> parts) implements Place {

        /** An expression that is null if the object is. */
        public String presence() {
            return parts.stream()
                    .map(part -> ((Value) part.place).sql + " IS NOT NULL")
                    .collect(Collectors.joining(" OR ", "(CASE WHEN ", " THEN 1 END)"));
        }
    }

    /**
     * A collection.
     *
     * @param sql an expression that is null if it is
     * @param empty a condition that is true if it has no elements
     */
    public record Many(String sql, String empty) implements Place {}

    /** The values at the end of a route that crosses no collection, as expressions on the model's row. */
    public List<Value> scalars(EntityType entity, String path) {
        if (place instanceof Many || hops.stream().anyMatch(hop -> hop.scalar.isEmpty())) {
            throw Failures.misuse(entity, "'" + path + "' holds many values. Use a path to a single one.");
        }
        return values().stream().map(this::seenFromTheRoot).toList();
    }

    private List<Value> values() {
        if (place instanceof Embedded embedded) {
            return embedded.parts.stream().map(part -> (Value) part.place).toList();
        }
        if (!(place instanceof Key key)) {
            return List.of((Value) place);
        }
        List<Column> parts = key.target.id().columns();
        return IntStream.range(0, key.sql.size())
                .mapToObj(i -> new Value(key.sql.get(i), parts.get(i).codec()))
                .toList();
    }

    private Value seenFromTheRoot(Value value) {
        Value seen = new Value(value.sql, value.codec.unwrapped(), value.typed);
        for (int i = hops.size() - 1; i >= 0; i--) {
            seen = seen.selected(hops.get(i).scalar);
        }
        return seen;
    }

    /** The value at the end of such a path in a loaded model. */
    public @Nullable Object valueIn(Object model) {
        Object value = model;
        for (Property property : properties) {
            if (value instanceof Ref<?> ref) {
                value = ref.id();
            } else if (value instanceof PartialModel partial) {
                value = partial.get(property.javaName());
            } else if (property.accessor().getDeclaringClass().isInstance(value)) {
                value = property.get(requireNonNull(value));
            } else {
                value = null;
            }
            value = value instanceof Optional<?> optional ? optional.orElse(null) : value;
        }
        return value;
    }
}
