package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.SqliteOnly;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.UncategorizedSQLException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.support.TransactionTemplate;

/** The store's calls and those of JDBC code, on one connection. */
@SqliteOnly
class LentConnectionTest extends HostFixture {

    private static void insert(Connection connection, String id) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("insert into Note values ('" + id + "')");
        }
    }

    @Test
    void inAutoCommitModeEachCallOfEitherCommitsByItself() throws SQLException {
        try (Connection connection = database.dataSource().getConnection()) {
            insert(connection, "a");
            assertThat(store.findAll(Note.class)).hasSize(2);
            store.save(new Note("b"));
            assertThat(value("pragma foreign_keys")).isEqualTo(1L);
            database.vacuum();
            assertFails(
                    DuplicateKeyException.class,
                    () -> database.execute("insert or fail into Note values ('half'), ('a')"),
                    "Note");
            ours.executeWithoutResult(status -> {
                store.save(new Note("undone"));
                status.setRollbackOnly();
            });
            insert(connection, "c");

            assertThat(committedNotes()).containsExactly("a", "b", "c", "first");
        }
    }

    @Test
    void withAutoCommitOffTheStoresWritesFollowTheConnections() throws SQLException {
        try (Connection connection = database.dataSource().getConnection()) {
            connection.setAutoCommit(false);
            store.save(new Note("undone"));
            connection.rollback();
            store.save(new Note("kept"));
            connection.commit();
            store.save(new Note("never committed"));
        }

        store.save(new Note("next"));
        assertThat(committedNotes()).containsExactly("first", "kept", "next");
    }

    @Test
    void aStatementCannotWriteAfterItsTransaction() throws SQLException {
        TransactionStatus status = database.transactionManager().getTransaction(null);
        try (Connection connection = database.dataSource().getConnection();
                Statement statement = connection.createStatement()) {
            database.transactionManager().commit(status);

            assertThatThrownBy(() -> statement.execute("delete from Note"))
                    .isInstanceOf(SQLException.class)
                    .hasMessageContaining("has ended");
        }
        assertThat(committedNotes()).containsExactly("first");
    }

    @Test
    void aConnectionThatAnotherThreadClosesTakesNoTransactionAlong() throws SQLException {
        Connection connection = database.dataSource().getConnection();
        ours.executeWithoutResult(status -> {
            store.save(new Note("undone"));
            assertThat(onAnotherThread(() -> catchThrowable(connection::close))).isNull();
            store.save(new Note("undone too"));
            status.setRollbackOnly();
        });

        store.inTransaction(() -> {
            store.save(new Note("kept"));
            assertThat(committedNotes()).containsExactly("first");
        });
        assertThat(committedNotes()).containsExactly("first", "kept");
    }

    @Test
    void aManagerOnOurDataSourceTakesTheStoresWritesAlong() {
        TransactionTemplate own = new TransactionTemplate(new DataSourceTransactionManager(database.dataSource()));
        own.executeWithoutResult(status -> store.save(new Note("kept")));
        own.executeWithoutResult(status -> {
            store.save(new Note("undone"));
            status.setRollbackOnly();
        });

        assertThat(committedNotes()).containsExactly("first", "kept");
    }

    @Test
    void theLastRowIdIsNeverAnotherThreads() {
        JdbcTemplate jdbc = new JdbcTemplate(database.dataSource());
        with(Propagation.SUPPORTS, host).executeWithoutResult(status -> {
            jdbc.update("insert into Note values ('mine')");
            onAnotherThread(() -> store.save(new Note("theirs")));

            assertThatThrownBy(() -> jdbc.queryForObject("select last_insert_rowid()", Long.class))
                    .isInstanceOf(UncategorizedSQLException.class)
                    .hasMessageContaining("RETURNING");
        });
    }

    @Test
    void aFailureAfterASaveDoesNotEndAutoCommitMode() throws SQLException {
        try (Connection connection = database.dataSource().getConnection();
                Statement statement = connection.createStatement()) {
            store.save(new Note("a"));
            assertThatThrownBy(() -> insert(connection, "a")).isInstanceOf(SQLException.class);
            statement.execute("create table t (id)");
            insert(connection, "b");

            assertThat(committedNotes()).containsExactly("a", "b", "first");
        }
    }

    @Test
    void aThreadLeavesTheTransactionOfAConnectionThatAnotherHasClosed() throws SQLException {
        Connection connection = database.dataSource().getConnection();
        connection.setAutoCommit(false);
        insert(connection, "never committed");
        assertThat(onAnotherThread(() -> catchThrowable(connection::close))).isNull();

        ours.executeWithoutResult(status -> {
            store.save(new Note("undone"));
            status.setRollbackOnly();
        });

        assertThat(committedNotes()).containsExactly("first");
    }

    @Test
    void aReadOnlyStoreCanBeReadBesideAnOpenConnection() throws SQLException {
        try (Database readOnly =
                        Database.open(file(), ConnectionSettings.defaults().readOnly(true));
                Connection open = readOnly.dataSource().getConnection()) {
            assertThat(new SqliteModelStore(readOnly).findAll(Note.class)).containsExactly(new Note("first"));
        }
    }
}
