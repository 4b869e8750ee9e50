package io.modelstore.repository.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.Values;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.JpaValues;
import io.modelstore.mapping.internal.id.WrapperCodec;
import io.modelstore.store.internal.DefaultModelTable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.data.projection.ProjectionFactory;
import tools.jackson.databind.JavaType;

/** Turns the rows of a {@code @Query} into models, single values, records, interfaces or maps. */
final class RowConverter {

    private final DefaultModelTable<?> table;
    private final Class<?> type;
    private final ProjectionFactory projections;
    private final boolean models;

    RowConverter(DefaultModelTable<?> table, Class<?> type, ProjectionFactory projections) {
        this.table = table;
        this.type = type;
        this.projections = projections;
        this.models = table.type().isAssignableFrom(type);
    }

    boolean givesModels() {
        return models;
    }

    List<@Nullable Object> convert(List<String> names, List<@Nullable Object[]> rows) {
        try {
            if (models) {
                return load(names, rows);
            }
            return rows.stream().map(reader(names)).toList();
        } catch (BadValueException e) {
            throw new DataRetrievalFailureException(
                    "A row of the @Query cannot be read as " + type.getSimpleName() + ": " + e.getMessage() + ".",
                    e.getCause());
        }
    }

    private List<@Nullable Object> load(List<String> names, List<@Nullable Object[]> rows) {
        IdType id = table.entity().id();
        int[] parts = id.columnNames().stream()
                .mapToInt(column -> indexOf(names, column))
                .toArray();
        List<Object> ids = rows.stream()
                .map(row -> id.gather(
                        Arrays.stream(parts).mapToObj(part -> row[part]).toArray(), 0))
                .filter(Objects::nonNull)
                .map(id::fromKey)
                .toList();
        // By key, since the class of an id need not have equals.
        Map<Object, Object> byKey = new HashMap<>();
        table.findAllById(ids)
                .forEach(model ->
                        byKey.put(id.toKey(requireNonNull(table.entity().idOf(model))), model));
        return ids.stream()
                .map(id::toKey)
                .<@Nullable Object>map(byKey::get)
                .filter(type::isInstance)
                .toList();
    }

    private Function<@Nullable Object[], @Nullable Object> reader(List<String> names) {
        if (Map.class.isAssignableFrom(type)) {
            return row -> Values.toMap(
                    names, Arrays.stream(row).map(RowConverter::plain).toArray());
        }
        JavaType javaType = table.models().shapes().json().mapper().constructType(type);
        WrapperCodec id = table.models().idClasses().codecOf(javaType);
        if (id != null && names.size() > 1) {
            return column(type, names, indexOf(names, id.property().javaName()));
        }
        boolean converted = JpaValues.codecOf(table.entity(), type, names.get(0)) != null;
        if (converted || table.models().codecs().plain(javaType) != null || type == Object.class) {
            return column(type, names, 0);
        }
        if (type.isInterface()) {
            Map<String, Function<@Nullable Object[], @Nullable Object>> getters = new HashMap<>();
            projections
                    .getProjectionInformation(type)
                    .getInputProperties()
                    .forEach(property -> getters.put(
                            property.getName(),
                            column(
                                    property.getReadMethod().getGenericReturnType(),
                                    names,
                                    indexOf(names, property.getName()))));
            return row -> {
                Map<String, @Nullable Object> values = new HashMap<>();
                getters.forEach((name, getter) -> values.put(name, getter.apply(row)));
                return projections.createProjection(type, values);
            };
        }
        ProjectionConstructor constructor = new ProjectionConstructor(type);
        List<String> parameters = constructor.names();
        java.lang.reflect.Type[] types = constructor.constructor().getGenericParameterTypes();
        List<Function<@Nullable Object[], @Nullable Object>> arguments = IntStream.range(0, parameters.size())
                .mapToObj(i -> column(types[i], names, indexOf(names, parameters.get(i))))
                .toList();
        return row -> constructor.call(
                arguments.stream().map(argument -> argument.apply(row)).toArray());
    }

    private Function<@Nullable Object[], @Nullable Object> column(
            java.lang.reflect.Type target, List<String> names, int index) {
        JavaType javaType = table.models().shapes().json().mapper().constructType(target);
        Codec declared = JpaValues.codecOf(table.entity(), javaType.getRawClass(), names.get(index));
        Codec codec = declared != null ? declared : table.models().codecs().forType(javaType);
        if (target == Object.class) {
            return row -> plain(row[index]);
        }
        boolean exact = codec.kind().equals("text") || Scalars.DECIMAL_KINDS.contains(codec.kind());
        return row -> {
            if (exact && row[index] instanceof BigDecimal number) {
                return codec.decode(number.toPlainString());
            }
            return codec.decode(plain(row[index]));
        };
    }

    /** A computed decimal as the Long or Double that SQLite would give. */
    private static @Nullable Object plain(@Nullable Object value) {
        if (!(value instanceof BigDecimal number)) {
            return value;
        }
        boolean whole = number.scale() == 0 && number.unscaledValue().bitLength() < Long.SIZE;
        if (whole) {
            return number.longValue();
        }
        return number.doubleValue();
    }

    private int indexOf(List<String> names, String wanted) {
        return new SelectedColumns(names).require(wanted, "for " + type.getSimpleName());
    }
}
