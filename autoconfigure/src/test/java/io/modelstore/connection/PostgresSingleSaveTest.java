package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.store.PostgresModelStore;
import io.modelstore.store.StoreSettings;
import io.modelstore.testing.PostgresServer;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.core.JdbcTemplate;

/** A save of one row is sent without BEGIN and COMMIT, and must behave as if it had them. */
@Tag("postgres")
class PostgresSingleSaveTest {

    /** The driver prepares a statement on the server at its fifth run, and sends it otherwise from then on. */
    private static final int SAVES_UNTIL_PREPARED = 8;

    record Note(Long id, String text) {}

    private final PostgresServer.Schema schema = PostgresServer.newSchema();
    private final HikariDataSource pool = schema.pool();
    private final JdbcTemplate jdbc = new JdbcTemplate(pool);

    @AfterEach
    void close() {
        pool.close();
        schema.close();
    }

    private static PostgresModelStore usedStoreOn(HikariDataSource source) {
        PostgresModelStore store = new PostgresModelStore(
                source, StoreSettings.defaults(), ConnectionSettings.defaults().busyTimeout(Duration.ofMillis(50)));
        for (int i = 0; i < SAVES_UNTIL_PREPARED; i++) {
            store.save(new Note(1L, "old"));
        }
        return store;
    }

    @ParameterizedTest
    @CsvSource({
        "extended, update \"Note\" set text = 'other'",
        "extended, lock table \"Note\"",
        "simple, update \"Note\" set text = 'other'"
    })
    void itsWaitForALockIsLimited(String queryMode, String locking) throws SQLException {
        try (HikariDataSource own = PostgresServer.poolOn(schema.url() + "&preferQueryMode=" + queryMode);
                Connection other = pool.getConnection();
                Statement statement = other.createStatement()) {
            PostgresModelStore store = usedStoreOn(own);
            other.setAutoCommit(false);
            // So that a save without a limit fails this test, and does not hang it.
            statement.execute("set local idle_in_transaction_session_timeout = '20s'");
            statement.execute(locking);

            assertThatThrownBy(() -> store.save(new Note(1L, "new"))).isInstanceOf(CannotAcquireLockException.class);

            other.rollback();
            assertThat(store.findAll(Note.class)).containsExactly(new Note(1L, "old"));
            store.save(new Note(1L, "new"));
            assertThat(new JdbcTemplate(own).queryForObject("show lock_timeout", String.class))
                    .isEqualTo("0");
        }
    }

    @Test
    void aConstraintThatWaitsForTheCommitRefusesIt() {
        PostgresModelStore store = usedStoreOn(pool);
        jdbc.execute("alter table \"Note\" add unique (text) deferrable initially deferred");

        assertThatThrownBy(() -> store.save(new Note(2L, "old"))).isInstanceOf(DataIntegrityViolationException.class);

        assertThat(store.findAll(Note.class)).containsExactly(new Note(1L, "old"));
    }

    @Test
    void aReadOnlyPoolRefusesIt() {
        usedStoreOn(pool);
        try (HikariDataSource readOnly = new HikariDataSource()) {
            readOnly.setJdbcUrl(schema.url());
            readOnly.setMaximumPoolSize(1);
            readOnly.setReadOnly(true);
            PostgresModelStore store = new PostgresModelStore(readOnly);
            store.findAll(Note.class);

            for (int i = 0; i < 2; i++) {
                assertThatThrownBy(() -> store.save(new Note(1L, "new"))).isInstanceOf(DataAccessException.class);
            }

            assertThat(store.findAll(Note.class)).containsExactly(new Note(1L, "old"));
        }
    }

    @Test
    void itsIdIsNeverGeneratedAgain() {
        PostgresModelStore store = usedStoreOn(pool);
        store.save(new Note(70L, "brought"));
        jdbc.update("delete from \"Note\"");

        assertThat(new PostgresModelStore(pool).save(new Note(null, "next")).id())
                .isEqualTo(71L);
    }
}
