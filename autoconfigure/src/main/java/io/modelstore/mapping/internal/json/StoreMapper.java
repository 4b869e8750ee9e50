package io.modelstore.mapping.internal.json;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.modelstore.ValueConverter;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.ModelMapperCustomizer;
import io.modelstore.mapping.internal.jpa.Jpa;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.function.BiPredicate;
import java.util.function.Function;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** The store's own {@link JsonMapper}, with the settings that keep values exact. */
public final class StoreMapper {

    /** SQLite's JSON functions read no deeper, and Jackson recurses. */
    private static final int DEEPEST_JSON = 1000;

    private final StoreIntrospector introspector;
    private final ScalarCodecs scalars;
    private final JsonMapper mapper;
    private final int maxDepth;

    /** The predicate tells whether a type's property can be set again, and so is worth writing. */
    public StoreMapper(
            List<ModelMapperCustomizer> customizers,
            List<ValueConverter<?>> converters,
            int maxDepth,
            Jpa jpa,
            BiPredicate<JavaType, String> isState) {
        this.introspector = new JpaIntrospector(jpa);
        this.maxDepth = Math.min(maxDepth, DEEPEST_JSON);
        this.scalars = new ScalarCodecs(converters, this::enumCodec);
        JsonMapper.Builder builder = JsonMapper.builder(factory(this.maxDepth))
                .annotationIntrospector(introspector)
                .addModule(new RecordKeys(type -> JsonCodec.ofType(this, type)));
        customizers.forEach(customizer -> customizer.customize(builder));
        TamedKotlinModule.replaceIn(builder);
        JsonMapper plain = pin(builder).build();
        this.mapper = plain.rebuild()
                .addModule(new ConventionModule(new Conventions(plain, scalars, jpa), introspector))
                .addModule(new StoreModule(scalars, isState))
                .build();
    }

    private static JsonFactory factory(int maxDepth) {
        return JsonFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxStringLength(Integer.MAX_VALUE)
                        .maxNameLength(Integer.MAX_VALUE)
                        .maxNumberLength(Integer.MAX_VALUE)
                        .maxNestingDepth(DEEPEST_JSON)
                        .build())
                .streamWriteConstraints(StreamWriteConstraints.builder()
                        .maxNestingDepth(maxDepth)
                        .build())
                // Map keys are users' data, and may collide in the symbol table's hash.
                .disable(TokenStreamFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
                .build();
    }

    private static JsonMapper.Builder pin(JsonMapper.Builder builder) {
        return builder.enable(
                        MapperFeature.ALLOW_FINAL_FIELDS_AS_MUTATORS,
                        MapperFeature.INFER_PROPERTY_MUTATORS,
                        MapperFeature.PROPAGATE_TRANSIENT_MARKER)
                .disable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY, MapperFeature.USE_GETTERS_AS_SETTERS)
                .disable(
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT,
                        DeserializationFeature.UNWRAP_ROOT_VALUE)
                .disable(
                        SerializationFeature.FAIL_ON_EMPTY_BEANS,
                        SerializationFeature.INDENT_OUTPUT,
                        SerializationFeature.WRAP_ROOT_VALUE)
                .disable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
                .changeDefaultPropertyInclusion(
                        ignored -> JsonInclude.Value.construct(JsonInclude.Include.ALWAYS, JsonInclude.Include.ALWAYS))
                .deactivateDefaultTyping()
                .defaultLocale(Locale.ROOT);
    }

    private Codec enumCodec(Class<?> type) {
        return new EnumCodec(mapper.serializationConfig(), describe(mapper.constructType(type)));
    }

    public JsonMapper mapper() {
        return mapper;
    }

    public ScalarCodecs scalars() {
        return scalars;
    }

    public StoreIntrospector introspector() {
        return introspector;
    }

    int maxDepth() {
        return maxDepth;
    }

    /** The type as Jackson would write it. */
    public BeanDescription describe(JavaType type) {
        return writing(context -> context.introspectBeanDescription(type));
    }

    /** Lends a context in which serializers can be looked up. */
    public <R> R writing(Function<SerializationContext, R> work) {
        try (JsonGenerator json = mapper.createGenerator(Writer.nullWriter())) {
            return work.apply((SerializationContext) json.objectWriteContext());
        }
    }

    /** Lends a context in which deserializers can be looked up. */
    public <R> R reading(Function<DeserializationContext, R> work) {
        try (JsonParser json = mapper.createParser("")) {
            return work.apply((DeserializationContext) json.objectReadContext());
        }
    }
}
