package io.modelstore.autoconfigure.test;

import io.modelstore.autoconfigure.ModelStoreAutoConfiguration;
import io.modelstore.autoconfigure.ModelStoreRepositoriesAutoConfiguration;
import io.modelstore.autoconfigure.ModelStoreTransactionAutoConfiguration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.autoconfigure.OverrideAutoConfiguration;
import org.springframework.boot.test.context.filter.annotation.TypeExcludeFilters;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.BootstrapWith;
import org.springframework.test.context.junit.jupiter.SpringExtension;
import org.springframework.transaction.annotation.Transactional;

/**
 * Runs a test with a private in-memory store and the application's repositories, converters, customizers and migrations,
 * but no other components. Each test is rolled back, and the configured file or server is never touched.
 * To run on PostgreSQL instead, the test sets {@code modelstore.url} itself: here, or in a dynamic property.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@BootstrapWith(SliceSupport.Bootstrapper.class)
@ExtendWith(SpringExtension.class)
@OverrideAutoConfiguration(enabled = false)
@TypeExcludeFilters(SliceSupport.Filter.class)
@Transactional("modelStoreTransactionManager")
@Import(SliceSupport.PrivateDatabase.class)
@ImportAutoConfiguration({
    ModelStoreAutoConfiguration.class,
    ModelStoreTransactionAutoConfiguration.class,
    ModelStoreRepositoriesAutoConfiguration.class
})
public @interface ModelStoreTest {

    /** Properties, as {@code key=value}. */
    String[] properties() default {};

    /** Whether converters, customizers and migrations are found by the component scan. */
    boolean useDefaultFilters() default true;

    /** Further components to include. */
    ComponentScan.Filter[] includeFilters() default {};

    /** Components to leave out. */
    ComponentScan.Filter[] excludeFilters() default {};
}
