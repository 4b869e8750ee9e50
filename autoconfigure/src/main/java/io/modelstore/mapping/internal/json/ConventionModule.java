package io.modelstore.mapping.internal.json;

import io.modelstore.mapping.internal.kotlin.KotlinClass;
import io.modelstore.mapping.internal.kotlin.PrimaryConstructor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import tools.jackson.core.JsonParser;
import tools.jackson.core.Version;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.deser.BeanDeserializerBuilder;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.introspect.AnnotatedWithParams;

/** Lets Jackson see and build Lombok's and Kotlin's classes, and others that follow Spring Data's conventions. */
final class ConventionModule extends JacksonModule {

    private final Conventions conventions;
    private final StoreIntrospector annotations;

    ConventionModule(Conventions conventions, StoreIntrospector annotations) {
        this.conventions = conventions;
        this.annotations = annotations;
    }

    @Override
    public String getModuleName() {
        return "ModelStore conventions";
    }

    @Override
    public Version version() {
        return Version.unknownVersion();
    }

    @Override
    public void setupModule(SetupContext context) {
        context.insertAnnotationIntrospector(new ConventionIntrospector(conventions, annotations));
        context.addDeserializerModifier(new Instantiators(conventions));
        context.addSerializers(new ValueClassJson.Writers());
        context.addDeserializers(new ValueClassJson.Readers());
    }

    /** Steps in after all modules have chosen an instantiator, since Jackson's Kotlin module rejects any other's. */
    private static final class Instantiators extends ValueDeserializerModifier {

        private static final long serialVersionUID = 1L;

        private final transient Conventions conventions;

        Instantiators(Conventions conventions) {
            this.conventions = conventions;
        }

        @Override
        public BeanDeserializerBuilder updateBuilder(
                DeserializationConfig config, BeanDescription.Supplier description, BeanDeserializerBuilder builder) {
            Class<?> type = description.getBeanClass();
            ValueInstantiator chosen = builder.getValueInstantiator();
            AnnotatedWithParams creator = chosen.getWithArgsCreator();
            PrimaryConstructor primary = creator == null ? null : KotlinClass.asPrimary(creator.getMember());
            if (primary != null) {
                builder.setValueInstantiator(new KotlinInstantiator(chosen, primary));
            }
            Supplier<Object> empty = conventions.of(type).empty();
            if (empty != null) {
                builder.setValueInstantiator(new SuppliedInstantiator(type, empty));
                if (KotlinClass.singletonOf(type) != null) {
                    skipProperties(builder);
                }
            }
            return builder;
        }

        private static void skipProperties(BeanDeserializerBuilder builder) {
            List<SettableBeanProperty> properties = new ArrayList<>();
            builder.getProperties().forEachRemaining(properties::add);
            properties.forEach(
                    property -> builder.addOrReplaceProperty(new Skipped(property), /* allowOverride= */ true));
        }
    }

    /** A property of a Kotlin {@code object}. The whole program shares that, so a load must not change it. */
    private static final class Skipped extends SettableBeanProperty.Delegating {

        Skipped(SettableBeanProperty property) {
            super(property);
        }

        @Override
        protected SettableBeanProperty withDelegate(SettableBeanProperty property) {
            return new Skipped(property);
        }

        @Override
        public void deserializeAndSet(JsonParser json, DeserializationContext context, Object instance) {
            json.skipChildren();
        }
    }
}
