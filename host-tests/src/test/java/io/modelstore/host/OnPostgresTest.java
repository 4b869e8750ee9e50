package io.modelstore.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.MeterRegistry;
import io.modelstore.ModelStore;
import io.modelstore.autoconfigure.test.ModelStoreTest;
import io.modelstore.host.HostApplication.Account;
import io.modelstore.host.HostApplication.Memo;
import io.modelstore.store.PostgresModelStore;
import io.modelstore.store.SqliteModelStore;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import jakarta.validation.ConstraintViolationException;
import java.io.IOException;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.TestPropertySource;
import org.springframework.transaction.support.TransactionTemplate;

/** The store on PostgreSQL, beside JPA, Actuator and Bean Validation. */
class OnPostgresTest {

    static EmbeddedPostgres server;

    @BeforeAll
    static void start() throws IOException {
        server = EmbeddedPostgres.builder().setLocaleConfig("locale", "C.UTF-8").start();
    }

    @AfterAll
    static void stop() throws IOException {
        server.close();
    }

    static String newDatabase() {
        String name = "test_" + UUID.randomUUID().toString().replace("-", "");
        new JdbcTemplate(server.getPostgresDatabase()).execute("create database " + name);
        return server.getJdbcUrl("postgres", name);
    }

    static ApplicationContextRunner withJpaOnTheServer(String property) {
        return new ApplicationContextRunner()
                .withUserConfiguration(HostApplication.class)
                .withPropertyValues(
                        "spring.datasource.url=" + newDatabase(), "spring.jpa.hibernate.ddl-auto=create", property);
    }

    @ParameterizedTest
    @ValueSource(strings = {"modelstore.data-source=dataSource", "modelstore.connection-details=true"})
    void modelsCommitAndRollBackWithEntities(String property) {
        withJpaOnTheServer(property).run(context -> {
            Memos memos = context.getBean(Memos.class);
            Accounts accounts = context.getBean(Accounts.class);
            TransactionTemplate jpa = context.getBean(TransactionTemplate.class);

            jpa.executeWithoutResult(status -> {
                accounts.save(new Account(1L, "kept"));
                memos.save(new Memo("kept"));
            });
            jpa.executeWithoutResult(status -> {
                accounts.save(new Account(2L, "undone"));
                memos.save(new Memo("undone"));
                status.setRollbackOnly();
            });
            assertThatThrownBy(() -> memos.save(new Memo(" ")))
                    .isInstanceOf(DataIntegrityViolationException.class)
                    .hasCauseInstanceOf(ConstraintViolationException.class);

            assertThat(accounts.count()).isEqualTo(1);
            assertThat(context.getBean(JdbcTemplate.class).queryForList("select text from \"Memo\"", String.class))
                    .containsExactly("kept");
            assertThat(context.getBean(MeterRegistry.class)
                            .find("modelstore.operations")
                            .timers())
                    .isNotEmpty();
            assertThat(context.getBean("modelStoreHealthIndicator", HealthIndicator.class)
                            .health()
                            .getStatus())
                    .isEqualTo(Status.UP);
        });
    }

    @Test
    void theApplicationsServerIsUsedOnlyWhenAskedFor() {
        withJpaOnTheServer("modelstore.path=")
                .run(context -> assertThat(context.getBean(ModelStore.class)).isInstanceOf(SqliteModelStore.class));
    }

    /** A file of properties stands for the application's own. Its store would not start, since there is no such bean. */
    @Nested
    @ModelStoreTest
    @TestPropertySource("classpath:on-postgres.properties")
    class TheSlice {

        @Test
        void staysOffTheApplicationsServer(@Autowired ModelStore store) {
            assertThat(store).isInstanceOf(SqliteModelStore.class);
        }
    }

    @Nested
    @ModelStoreTest
    @DirtiesContext
    class TheSliceThatNamesAServer {

        @DynamicPropertySource
        static void server(DynamicPropertyRegistry properties) {
            String url = newDatabase();
            properties.add("modelstore.url", () -> url);
        }

        @RepeatedTest(2)
        void runsThereAndRollsBack(@Autowired ModelStore store, @Autowired Memos memos) {
            memos.save(new Memo("rolled back"));

            assertThat(store).isInstanceOf(PostgresModelStore.class);
            assertThat(memos.count()).isEqualTo(1);
        }
    }
}
