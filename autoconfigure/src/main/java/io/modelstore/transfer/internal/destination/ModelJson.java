package io.modelstore.transfer.internal.destination;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.ModelTable;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.id.WrapperCodec;
import io.modelstore.store.internal.DefaultModelTable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;

/** A table's models as the store's own mapper sees them in JSON. */
public final class ModelJson<T> {

    /** For trees, which pass to and from the store's mapper as text: its values know no other way. */
    static final JsonMapper EXACT = JsonMapper.builder()
            .enable(JsonNodeFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private static final String TYPE_FIELD = "_type";

    final DefaultModelTable<T> table;
    final JsonMapper mapper;
    public final Map<String, JavaType> fields = new LinkedHashMap<>();
    final Map<String, String> otherSpellings = new HashMap<>();
    public boolean takesAnyKey;

    private final Map<String, Set<String>> propertiesOfSubtypes = new HashMap<>();
    private final Map<String, Integer> subtypesThatHave = new HashMap<>();

    public ModelJson(ModelTable<T> given) {
        if (!(given instanceof DefaultModelTable<T> ours)) {
            throw new InvalidDataAccessApiUsageException("Pass a table that ModelStore.table(…) returned.");
        }
        table = ours;
        mapper = table.models().shapes().json().mapper();
        if (table.entity().typeColumn() >= 0) {
            fields.put(TYPE_FIELD, mapper.constructType(String.class));
        }
        for (SubtypeMapping subtype : table.entity().subtypes()) {
            JavaType type = subtype.type() == table.type() ? type() : mapper.constructType(subtype.type());
            List<Property> properties =
                    requireNonNull(table.models().shapes().find(type)).properties();
            properties.forEach(this::add);
            propertiesOfSubtypes.put(
                    subtype.name(), properties.stream().map(Property::name).collect(toSet()));
        }
    }

    private void add(Property property) {
        if (property.settable() == null || property.has(JsonUnwrapped.class)) {
            takesAnyKey = true;
            return;
        }
        fields.putIfAbsent(property.name(), property.type());
        subtypesThatHave.merge(property.name(), 1, Integer::sum);
        otherSpellings.put(property.javaName(), property.name());
        property.aliases().forEach(alias -> otherSpellings.put(alias, property.name()));
    }

    /** The codec of a property's type if that is an id around one value, or null. */
    @Nullable
    WrapperCodec wrapperOf(JavaType type) {
        return table.models().idClasses().codecOf(type.isReferenceType() ? type.getContentType() : type);
    }

    /** Whether every subtype has the property. */
    boolean isCommon(String property) {
        return subtypesThatHave.getOrDefault(property, 0)
                == table.entity().subtypes().size();
    }

    /** Whether the subtype that this JSON names has the property. */
    boolean isOfSubtype(String property, JsonNode model) {
        String subtype = model.path(TYPE_FIELD).asString("");
        return propertiesOfSubtypes.getOrDefault(subtype, Set.of()).contains(property);
    }

    JavaType type() {
        return table.entity().type();
    }

    String name() {
        return table.entity().name();
    }

    JsonNode write(T model) {
        try {
            return ExactTrees.ofModel(writeText(model));
        } catch (JacksonException e) {
            throw unwritable(e);
        }
    }

    /** The model as a JSON object. */
    public String writeText(T model) {
        try {
            String json = mapper.writerFor(type()).writeValueAsString(model).strip();
            if (json.startsWith("{") || json.startsWith("[")) {
                return json;
            }
            // An id type that has a table too is written as the value it wraps.
            return "{" + EXACT.writeValueAsString(table.entity().id().property().name()) + ":" + json + "}";
        } catch (JacksonException | StackOverflowError e) {
            throw unwritable(e);
        }
    }

    private InvalidDataAccessApiUsageException unwritable(Throwable cause) {
        return new InvalidDataAccessApiUsageException(
                "A " + name() + " cannot be written as one row, as when models refer to each other in a circle."
                        + " Break the circle with a Ref, or export the tables' rows.",
                cause);
    }
}
