package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import io.modelstore.ModelDeletedEvent;
import io.modelstore.ModelSavedEvent;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.support.GeneratedKeyHolder;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.TransactionTemplate;

@ParameterizedClass
@ValueSource(booleans = {false, true})
@ExtendWith(OutputCaptureExtension.class)
class TransactionManagerTest extends StoreFixture {

    record Note(long id, String text) {}

    @org.junit.jupiter.params.Parameter
    boolean inMemory;

    final List<Object> events = new ArrayList<>();

    @BeforeEach
    void choose() {
        if (inMemory) {
            close();
            engine.openTemporary();
        }
        store = engine.newStore(settings.listener(events::add));
        store.save(new Note(1, "first"));
        events.clear();
    }

    TransactionTemplate template(Consumer<TransactionTemplate> setting) {
        TransactionTemplate template = new TransactionTemplate(engine.transactionManager());
        setting.accept(template);
        return template;
    }

    TransactionTemplate propagating(int behaviour) {
        return template(template -> template.setPropagationBehavior(behaviour));
    }

    TransactionTemplate required() {
        return propagating(TransactionDefinition.PROPAGATION_REQUIRED);
    }

    @Test
    void readOnlyTakesNoWriteLockAndRefusesWrites() {
        template(template -> template.setReadOnly(true)).executeWithoutResult(status -> {
            assertThat(store.findAll(Note.class)).hasSize(1);
            assertThatThrownBy(() -> store.save(new Note(2, "x")))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class)
                    .hasMessageContaining("read-only transaction");
            if (!inMemory) {
                CompletableFuture.runAsync(() -> store.save(new Note(3, "beside")))
                        .join();
                assertThat(store.findAll(Note.class)).as("one state throughout").hasSize(1);
            }
        });
        assertThat(store.save(new Note(4, "after")).id).isEqualTo(4);
    }

    @Test
    @SqliteOnly
    void readOnlyRefusesTheWritesOfJdbcCode() {
        JdbcClient jdbc = JdbcClient.create(engine.dataSource());
        TransactionTemplate readOnly = template(template -> template.setReadOnly(true));

        assertFails(
                DataAccessResourceFailureException.class,
                () -> readOnly.execute(
                        status -> jdbc.sql("delete from \"Note\"").update()),
                "readonly");
        assertThat(store.save(new Note(4, "after")).id).isEqualTo(4);
    }

    @Test
    void nestedUsesSavepointsAndEventsFollowTheCommit() {
        required().executeWithoutResult(outer -> {
            store.save(new Note(2, "kept"));
            propagating(TransactionDefinition.PROPAGATION_NESTED).executeWithoutResult(inner -> {
                store.save(new Note(3, "undone"));
                inner.setRollbackOnly();
            });
            store.table(Note.class).where("id = 1").delete();
            store.table(Note.class).deleteById(99);
            assertThat(events).isEmpty();
        });

        assertThat(column("select id from \"Note\"")).containsExactly(2L);
        assertThat(events)
                .containsExactly(
                        new ModelSavedEvent<>(new Note(2, "kept"), "Note"),
                        new ModelDeletedEvent<>(Note.class, 1L, "Note"));
    }

    @Test
    void anInnerFailureMakesTheOuterRollBack() {
        assertThatThrownBy(() -> required().executeWithoutResult(outer -> {
                    store.save(new Note(2, "x"));
                    required().executeWithoutResult(TransactionStatus::setRollbackOnly);
                }))
                .isInstanceOf(UnexpectedRollbackException.class);

        assertThat(column("select id from \"Note\"")).containsExactly(1L);
        assertThat(events).isEmpty();
    }

    @Test
    @Tag("slow")
    void aTimeoutStopsARunningStatement() {
        assertThatThrownBy(() -> template(template -> template.setTimeout(1)).executeWithoutResult(status -> {
                    store.save(new Note(2, "x"));
                    assertThatThrownBy(
                                    () -> value(
                                            "with recursive n(i) as (values (1) union all select i + 1 from n) select count(*) from n"))
                            .isInstanceOf(QueryTimeoutException.class);
                }))
                .isInstanceOf(TransactionTimedOutException.class);

        assertThat(
                        value(
                                "with recursive n(i) as (values (1) union all select i + 1 from n where i < 99999) select count(*) + (select count(*) from \"Note\") from n"))
                .isEqualTo(100_000L);
    }

    @Test
    @SqliteOnly
    void aNewWriteInsideAWriteFailsAtOnce() {
        required().executeWithoutResult(outer -> {
            assertThatThrownBy(() -> propagating(TransactionDefinition.PROPAGATION_REQUIRES_NEW)
                            .execute(inner -> store.save(new Note(2, "x"))))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class)
                    .hasMessageContainingAll("REQUIRES_NEW", "forever");
            store.save(new Note(3, "the outer one goes on"));
        });
        assertThat(column("select id from \"Note\" order by id")).containsExactly(1L, 3L);
    }

    @Test
    void jdbcClientJoinsTheTransaction() throws SQLException {
        JdbcClient jdbc = JdbcClient.create(engine.dataSource());
        required().executeWithoutResult(status -> {
            store.save(new Note(2, "store"));
            jdbc.sql("insert into \"Note\" values (3, 'jdbc')").update();
            assertThat(jdbc.sql("select count(*) from \"Note\"")
                            .query(Long.class)
                            .single())
                    .isEqualTo(3);
            status.setRollbackOnly();
        });
        try (Connection own = engine.dataSource().getConnection()) {
            own.setAutoCommit(false);
            own.createStatement().execute("delete from \"Note\"");
            own.rollback();
        }
        GeneratedKeyHolder keys = new GeneratedKeyHolder();
        jdbc.sql("insert into \"Note\" (text) values ('alone')").update(keys, "id");

        assertThat(store.findAll(Note.class))
                .containsExactly(new Note(1, "first"), new Note(keys.getKey().longValue(), "alone"));
        assertThatThrownBy(() -> jdbc.sql("insert into \"Note\" values (1, '')").update())
                .isInstanceOf(DuplicateKeyException.class);
    }

    @Test
    void aFailedBatchIsTranslatedToo() {
        JdbcTemplate jdbc = new JdbcTemplate(engine.dataSource());

        assertFails(
                DuplicateKeyException.class,
                () -> jdbc.batchUpdate("insert into \"Note\" values (1, 'again')"),
                "constraint");
    }

    @Test
    void sqlIsLoggedWithoutValues(CapturedOutput output) {
        Logger logger = (Logger) LoggerFactory.getLogger("io.modelstore.sql");
        logger.setLevel(Level.DEBUG);
        try {
            store.save(new Note(2, "hunter2"));
        } finally {
            logger.setLevel(null);
        }

        assertThat(output).contains("INSERT INTO \"Note\"").doesNotContain("hunter2");
    }
}
