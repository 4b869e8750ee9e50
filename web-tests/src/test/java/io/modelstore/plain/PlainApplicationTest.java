package io.modelstore.plain;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.autoconfigure.ModelStoreAutoConfiguration;
import io.modelstore.autoconfigure.ModelStoreRestAutoConfiguration;
import org.junit.jupiter.api.Test;
import org.springframework.aop.support.AopUtils;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.data.autoconfigure.metrics.DataRepositoryMetricsAutoConfiguration;
import org.springframework.boot.data.autoconfigure.web.DataWebAutoConfiguration;
import org.springframework.boot.persistence.autoconfigure.PersistenceExceptionTranslationAutoConfiguration;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.dao.support.PersistenceExceptionTranslator;
import org.springframework.stereotype.Repository;

/** All the auto-configuration that Boot's Spring Data support brings, in an application that is not for the web. */
class PlainApplicationTest {

    @Repository
    record Notes(ModelStore store) {}

    @Repository
    static class OpenNotes {}

    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(
                    ModelStoreAutoConfiguration.class,
                    ModelStoreRestAutoConfiguration.class,
                    DataWebAutoConfiguration.class,
                    DataRepositoryMetricsAutoConfiguration.class,
                    PersistenceExceptionTranslationAutoConfiguration.class));

    @Test
    void aFinalRepositoryClassNeedsNoProxy() {
        runner.withClassLoader(new FilteredClassLoader("org.springframework.web", "io.micrometer"))
                .withBean(Notes.class)
                .run(context -> assertThat(context).hasSingleBean(Notes.class));
    }

    @Test
    void anotherStoreStillHasItsExceptionsTranslated() {
        runner.withBean(OpenNotes.class)
                .withBean(PersistenceExceptionTranslator.class, () -> failure -> null)
                .run(context -> assertThat(context.getBean(OpenNotes.class)).matches(AopUtils::isAopProxy));
    }
}
