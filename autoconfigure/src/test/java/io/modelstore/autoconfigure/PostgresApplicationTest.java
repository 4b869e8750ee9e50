package io.modelstore.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.zaxxer.hikari.HikariDataSource;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.modelstore.ModelSavedEvent;
import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.SchemaMismatchException;
import io.modelstore.database.Database;
import io.modelstore.schema.JdbcMigration;
import io.modelstore.schema.Migration;
import io.modelstore.store.PostgresModelStore;
import io.modelstore.testing.PostgresServer;
import io.modelstore.testing.shop.Item;
import io.modelstore.testing.shop.Items;
import io.modelstore.testing.shop.ShopApplication;
import io.modelstore.testing.shop.Till;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.UnsatisfiedDependencyException;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** An application whose store is on PostgreSQL. */
@Tag("postgres")
@ExtendWith(OutputCaptureExtension.class)
class PostgresApplicationTest {

    static final Item APPLE = new Item("apple", 3);

    @TempDir
    Path folder;

    final PostgresServer.Schema schema = PostgresServer.newSchema();
    final JdbcTemplate outside = new JdbcTemplate(new DriverManagerDataSource(schema.url()));
    final ApplicationContextRunner onUrl =
            ShopApplication.runner().withPropertyValues("modelstore.url=" + schema.url());

    @AfterEach
    void dropTheSchema() {
        schema.close();
    }

    void assertCommitsAndRollsBack(ApplicationContext context) {
        context.getBean(Items.class).save(APPLE);
        assertThatThrownBy(() ->
                        context.getBean(Till.class).saveThenThrow(new Item("pear", 1), new IllegalStateException()))
                .isExactlyInstanceOf(IllegalStateException.class);

        assertThat(outside.queryForList("select id from \"Item\"", String.class))
                .containsExactly("apple");
        assertThat(context.getBean(Items.class).findByStockGreaterThan(0)).containsExactly(APPLE);
    }

    @Test
    void aUrlIsAllItTakesAndThePoolIsTheStoresAlone() {
        List<ModelStore> stores = new ArrayList<>();
        onUrl.run(context -> {
            assertCommitsAndRollsBack(context);
            assertThat(context).doesNotHaveBean(Database.class).doesNotHaveBean(DataSource.class);
            stores.add(context.getBean(ModelStore.class));
        });

        assertThatThrownBy(() -> stores.get(0).findAll(Item.class))
                .isInstanceOf(DataAccessException.class)
                .hasMessageContaining("closed");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 12})
    void thePoolHasAsManyConnectionsAsAskedFor(int size) {
        onUrl.withPropertyValues("modelstore.pool-size=" + size, "modelstore.busy-timeout=2s")
                .run(context -> {
                    assertCommitsAndRollsBack(context);
                    TransactionTemplate apart =
                            new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
                    apart.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
                    AtomicInteger open = new AtomicInteger();

                    assertThatThrownBy(() -> nestUntilRefused(apart, open))
                            .isInstanceOf(DataAccessException.class)
                            .hasMessageContaining("pool is large enough");
                    assertThat(open).hasValue(size);
                });
    }

    static void nestUntilRefused(TransactionTemplate apart, AtomicInteger open) {
        apart.executeWithoutResult(status -> {
            open.incrementAndGet();
            nestUntilRefused(apart, open);
        });
    }

    @Test
    void theApplicationsDataSourceSharesItsTransactionsAndStaysOpen() {
        try (HikariDataSource pool = schema.pool()) {
            ShopApplication.runner()
                    .withBean("pool", DataSource.class, () -> pool, bean -> bean.setDestroyMethodName(""))
                    .withPropertyValues("modelstore.data-source=pool")
                    .run(context -> {
                        context.getBean(TransactionTemplate.class).executeWithoutResult(status -> {
                            new JdbcTemplate(pool).update("insert into \"Item\" (id, stock) values ('plum', 2)");
                            assertThat(context.getBean(Items.class).count()).isEqualTo(1);
                            status.setRollbackOnly();
                        });
                        assertCommitsAndRollsBack(context);
                    });

            assertThat(pool.isClosed()).isFalse();
        }
    }

    @Test
    void aJdbcMigrationBeanRunsOnceAndOneThatNeedsTheToolkitStopsTheStart() {
        JdbcMigration restock = connection -> {
            try (Statement statement = connection.createStatement()) {
                statement.execute("update \"Item\" set stock = stock + 1");
            }
        };
        onUrl.run(context -> context.getBean(Items.class).save(APPLE));

        onUrl.withBean("tidy", Migration.class, () -> database -> {})
                .run(context -> assertThat(context.getStartupFailure())
                        .rootCause()
                        .isInstanceOf(SchemaMismatchException.class)
                        .hasMessageContainingAll("tidy", "JdbcMigration"));
        for (int start = 0; start < 2; start++) {
            onUrl.withBean("restock", JdbcMigration.class, () -> restock)
                    .run(context ->
                            assertThat(context.getBean(Items.class).findAll()).containsExactly(new Item("apple", 4)));
        }
    }

    @Test
    void aRepositoryStopsOnceANewerInstanceHasChangedItsTable() {
        record NewerItem(String id, @JsonAlias("stock") long count) {}

        onUrl.run(older -> {
            Items items = older.getBean(Items.class);
            items.save(APPLE);
            try (HikariDataSource pool = schema.pool()) {
                ModelTable<NewerItem> table = new PostgresModelStore(pool).table("Item", NewerItem.class);
                table.save(new NewerItem("pear", 1));

                assertThatThrownBy(() -> items.save(new Item("plum", 2))).isInstanceOf(SchemaMismatchException.class);
                assertThat(table.findAll()).containsExactly(new NewerItem("apple", 3), new NewerItem("pear", 1));
            }
        });
    }

    @Test
    void aRoleWithOnlyTheRightsThatTheManualNamesCanWorkAndCopyItsRows() {
        record Note(Long id, String text) {}
        onUrl.run(context -> context.getBean(ModelStore.class).saveAll(List.of(new Note(1L, "first"))));
        String role = schema.name();
        outside.execute("""
                create role ROLE_NAME login;
                grant usage on schema ROLE_NAME to ROLE_NAME;
                grant select, insert, update, delete on all tables in schema ROLE_NAME to ROLE_NAME;
                grant usage, update on all sequences in schema ROLE_NAME to ROLE_NAME""".replace("ROLE_NAME", role));
        try {
            onUrl.withPropertyValues("modelstore.url=" + schema.url() + "&user=" + role, "modelstore.schema=validate")
                    .run(context -> {
                        assertCommitsAndRollsBack(context);
                        ModelStore store = context.getBean(ModelStore.class);
                        store.table(Note.class).delete(store.save(new Note(null, "second")));
                        store.saveTo(folder.resolve("copy.db"));
                    });
        } finally {
            outside.execute("drop owned by " + role + "; drop role " + role);
        }

        ShopApplication.runner()
                .withPropertyValues("modelstore.path=" + folder.resolve("copy.db"))
                .run(context -> assertThat(context.getBean(ModelStore.class)
                                .save(new Note(null, "third"))
                                .id())
                        .isEqualTo(3));
    }

    @Test
    void aStoreThatTheApplicationDeclaresIsServedToo() {
        try (HikariDataSource pool = schema.pool()) {
            ShopApplication.runner()
                    .withBean(PostgresModelStore.class, () -> new PostgresModelStore(pool))
                    .run(context -> {
                        assertThat(context).doesNotHaveBean(Database.class);
                        assertCommitsAndRollsBack(context);
                    });
        }
    }

    @Test
    void aDataSourceOfAnotherEngineIsRefused() {
        try (Database sqlite = Database.inMemory()) {
            ShopApplication.runner()
                    .withBean("pool", DataSource.class, sqlite::dataSource)
                    .withPropertyValues("modelstore.data-source=pool")
                    .run(context ->
                            assertThat(context).getFailure().hasStackTraceContaining("does not lead to PostgreSQL"));
        }
    }

    record Report(Database database) {}

    @Test
    void aBeanThatNeedsTheTableToolkitGetsAnAnalysis(CapturedOutput output) {
        SpringApplication application = new SpringApplication(ShopApplication.class, Report.class);

        assertThatThrownBy(() -> application.run("--modelstore.url=" + schema.url()))
                .isInstanceOf(UnsatisfiedDependencyException.class);

        assertThat(output.getAll()).containsSubsequence("SQLite's table toolkit", "Report", "Action:", "JdbcClient");
    }

    @Test
    void healthIsDownWithoutConnectionsAndUpAgainAfter() {
        DriverManagerDataSource source = new DriverManagerDataSource(schema.url());
        ShopApplication.runner()
                .withBean("source", DataSource.class, () -> source)
                .withPropertyValues("modelstore.data-source=source")
                .run(context -> {
                    HealthIndicator indicator = context.getBean("modelStoreHealthIndicator", HealthIndicator.class);

                    source.setUrl(schema.url().replace("?", "/unreadable?password=hunter2&"));
                    assertThat(indicator.health().toString()).startsWith("DOWN").doesNotContain("hunter2");

                    source.setUrl(schema.url());
                    assertThat(indicator.health().getStatus()).isEqualTo(Status.UP);
                });
    }

    @Test
    void eventsFollowTheCommit() {
        List<Object> saved = new ArrayList<>();
        onUrl.run(context -> {
            context.addApplicationListener(ApplicationListener.<Object>forPayload(event -> {
                if (event instanceof ModelSavedEvent<?> save) {
                    saved.add(save.model());
                }
            }));
            assertCommitsAndRollsBack(context);
        });

        assertThat(saved).containsExactly(APPLE);
    }

    @Test
    void serialWritersWaitForEachOtherAsLongAsTheBusyTimeout() {
        ApplicationContextRunner serial =
                onUrl.withPropertyValues("modelstore.writes=serial", "modelstore.busy-timeout=50ms");
        serial.run(first -> serial.run(second -> first.getBean(ModelStore.class).inTransaction(() -> {
            first.getBean(Items.class).save(APPLE);
            assertThat(CompletableFuture.runAsync(
                            () -> second.getBean(Items.class).save(new Item("pear", 1))))
                    .failsWithin(Duration.ofSeconds(4))
                    .withThrowableThat()
                    .withCauseInstanceOf(CannotAcquireLockException.class);
            return null;
        })));
    }

    @Test
    void anEarlierReleaseStartsOnAChangedTableOnlyToRollItBack() {
        record LaterItem(String id, String stock) {}
        onUrl.run(context -> context.getBean(Items.class).save(APPLE));
        new PostgresModelStore(new DriverManagerDataSource(schema.url()))
                .table("Item", LaterItem.class)
                .count();

        onUrl.run(context -> assertThat(context).getFailure().hasStackTraceContaining("modelstore.roll-back=true"));
        onUrl.withPropertyValues("modelstore.roll-back=true")
                .run(context ->
                        assertThat(context.getBean(Items.class).findAll()).containsExactly(APPLE));
    }

    @Test
    void healthAndMetersReportAndNothingTellsThePassword(CapturedOutput output) {
        List<String> loggers =
                List.of("com.zaxxer.hikari", "org.postgresql", "org.springframework.jdbc", "io.modelstore");
        List<String> arguments =
                new ArrayList<>(List.of("--modelstore.url=" + schema.url() + "&password=hunter2&sslpassword=hunter2"));
        loggers.forEach(logger -> arguments.add("--logging.level." + logger + "=debug"));

        try (var context = SpringApplication.run(ShopApplication.class, arguments.toArray(String[]::new))) {
            SimpleMeterRegistry registry = new SimpleMeterRegistry();
            context.getBean("modelStoreMetrics", MeterBinder.class).bindTo(registry);
            context.getBean(Items.class).save(APPLE);
            Health health = context.getBean("modelStoreHealthIndicator", HealthIndicator.class)
                    .health();

            assertThat(registry.get("modelstore.operations")
                            .tag("operation", "save")
                            .timer()
                            .count())
                    .isEqualTo(1);
            assertThat(health.getStatus()).isEqualTo(Status.UP);
            assertThat(health.getDetails()).containsKeys("tables", "postgresql");
            assertThat(health + " " + context.getBean(ModelStoreProperties.class))
                    .contains(schema.name())
                    .doesNotContain("hunter2");
        } finally {
            LoggingSystem logging = LoggingSystem.get(getClass().getClassLoader());
            loggers.forEach(logger -> logging.setLogLevel(logger, null));
        }
        assertThat(output).contains("maximumPoolSize").doesNotContain("hunter2");
    }

    @Test
    void anUnknownUserOrDatabaseOrSchemaGetsItsRemedy() {
        String server = schema.url().replaceFirst("\\?.*", "");
        onUrl.withPropertyValues("modelstore.url=" + server, "modelstore.username=nobody_" + schema.name())
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("Check modelstore.username"));
        onUrl.withPropertyValues("modelstore.url=" + schema.url().replace("?", "_missing?"))
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("Create that database"));
        onUrl.withPropertyValues("modelstore.url=" + schema.url() + "_missing")
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("No schema"));
    }

    @Test
    void aDataScriptRunsAfterTheTablesIfItIsAskedFor(CapturedOutput output) throws IOException {
        Path script =
                Files.writeString(folder.resolve("data.sql"), "insert into \"Item\" (id, stock) values ('apple', 3);");
        ApplicationContextRunner scripted =
                onUrl.withPropertyValues("spring.sql.init.data-locations=" + script.toUri());

        scripted.run(context -> assertThat(context.getBean(Items.class).count()).isZero());
        assertThat(output).contains("does not run the application's schema and data scripts");

        outside.execute("drop schema " + schema.name() + " cascade; create schema " + schema.name());
        scripted.withPropertyValues("spring.sql.init.mode=always")
                .run(context ->
                        assertThat(context.getBean(Items.class).findAll()).containsExactly(APPLE));
    }
}
