package io.modelstore.autoconfigure.test;

import io.modelstore.ValueConverter;
import io.modelstore.autoconfigure.internal.OnPostgres;
import io.modelstore.autoconfigure.internal.PropertyPaths;
import io.modelstore.database.Database;
import io.modelstore.mapping.ModelMapperCustomizer;
import io.modelstore.schema.Migration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.test.autoconfigure.TestSliceTestContextBootstrapper;
import org.springframework.boot.test.context.filter.annotation.StandardAnnotationCustomizableTypeExcludeFilter;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Primary;
import org.springframework.core.env.Environment;
import org.springframework.data.auditing.DateTimeProvider;
import org.springframework.data.domain.AuditorAware;
import org.springframework.data.mapping.callback.EntityCallback;

/** The parts of {@link ModelStoreTest}. */
final class SliceSupport {

    private SliceSupport() {}

    static final class Bootstrapper extends TestSliceTestContextBootstrapper<ModelStoreTest> {

        /** They hide the application's server. The test's own properties come later, and may name one. */
        private static final List<String> NO_SERVER = List.of(
                "modelstore.url=",
                "modelstore.username=",
                "modelstore.password=",
                "modelstore.data-source=",
                "modelstore.connection-details=false");

        @Override
        protected String[] getProperties(Class<?> testClass) {
            List<String> properties = new ArrayList<>(NO_SERVER);
            String[] own = super.getProperties(testClass);
            if (own != null) {
                properties.addAll(List.of(own));
            }
            return properties.toArray(String[]::new);
        }
    }

    static final class Filter extends StandardAnnotationCustomizableTypeExcludeFilter<ModelStoreTest> {

        Filter(Class<?> testClass) {
            super(testClass);
        }

        @Override
        protected Set<Class<?>> getKnownIncludes() {
            return Set.of(
                    ValueConverter.class,
                    ModelMapperCustomizer.class,
                    Migration.class,
                    EntityCallback.class,
                    AuditorAware.class,
                    DateTimeProvider.class);
        }
    }

    // No @Configuration, so that no component scan picks it up.
    static final class PrivateDatabase {

        @Bean
        @Primary
        @Conditional(OnPostgres.Not.class)
        Database modelStoreTestDatabase(Environment environment) {
            Database database = Database.inMemory();
            Binder.get(environment)
                    .bind("modelstore.extensions", Bindable.listOf(String.class))
                    .ifBound(libraries -> libraries.forEach(
                            library -> database.loadExtension(PropertyPaths.expand("modelstore.extensions", library))));
            return database;
        }
    }
}
