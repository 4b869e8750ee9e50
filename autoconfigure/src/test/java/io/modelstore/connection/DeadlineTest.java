package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.connection.internal.Deadline;
import io.modelstore.connection.internal.Session;
import io.modelstore.testing.SqliteOnly;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.support.TransactionTemplate;

/** What is kept when a transaction's time runs out. The tests choose that moment, and wait for no clock. */
@SqliteOnly
class DeadlineTest extends HostFixture {

    private static final String LONG_COUNT =
            "with recursive n(i) as (values (1) union all select i + 1 from n where i < 20000) select count(*) from n";

    private void runOutOfTime() {
        connections.current().deadline().expireAfter(Duration.ofSeconds(-1));
    }

    private void runOutOfTimeAt(String startOfStatement) {
        database.trace(sql -> {
            if (sql.startsWith(startOfStatement)) {
                database.trace(null);
                runOutOfTime();
            }
        });
    }

    private void assertMinutesLeft(long minutes) {
        assertThat(connections.current().deadline().timeLeft())
                .isBetween(Duration.ofMinutes(minutes - 5), Duration.ofMinutes(minutes));
    }

    @Test
    void workThatEndsTooLateIsNotCommitted() {
        assertFails(
                TransactionTimedOutException.class,
                () -> ours.executeWithoutResult(status -> {
                    store.save(new Note("in time"));
                    runOutOfTime();
                }),
                "timeout");
    }

    @Test
    void aSaveOrASavepointThatEndsTooLateSaysSoAndDoomsTheTransaction() {
        List<Runnable> late = List.of(
                () -> {
                    runOutOfTimeAt("INSERT");
                    store.save(new Note("late"));
                },
                () -> store.inTransaction(this::runOutOfTime));
        for (Runnable work : late) {
            List<Throwable> failures = new ArrayList<>();
            assertFails(
                    TransactionTimedOutException.class,
                    () -> ours.executeWithoutResult(status -> {
                        store.save(new Note("in time"));
                        failures.add(catchThrowable(work::run));
                    }),
                    "timeout");
            assertThat(failures).singleElement().isInstanceOf(TransactionTimedOutException.class);
        }
    }

    @Test
    void aRunningStatementIsStoppedButNotTheConnectionsNextOne() {
        assertFails(
                QueryTimeoutException.class,
                () -> ours.executeWithoutResult(status -> {
                    store.save(new Note("in time"));
                    runOutOfTimeAt("with");
                    value(LONG_COUNT);
                }),
                "stopped");

        database.execute("insert into Note " + LONG_COUNT);
        assertThat(committedNotes()).containsExactly("20000", "first");
    }

    @Test
    void nothingIsStoppedWhileTheTransactionEnds() {
        List<Long> counts = new ArrayList<>();
        ours.executeWithoutResult(status -> {
            store.save(new Note("undone"));
            Session session = connections.current().session();
            runOutOfTime();
            database.trace(sql -> {
                database.trace(null);
                assertThat(sql).isEqualTo("ROLLBACK");
                counts.add(session.number(LONG_COUNT));
            });
            status.setRollbackOnly();
        });

        assertThat(counts).containsExactly(20_000L);
        assertThat(committedNotes()).containsExactly("first");
    }

    @Test
    void aReadIsStillOnItsClockAfterASchemaChange() {
        assertThatThrownBy(() -> connections.read(session -> {
                    Deadline deadline = connections.current().deadline();
                    connections.writeBetweenReads(writer -> {
                        // As if the time passed by itself, which does not touch the paused connection.
                        deadline.expireAfter(Duration.ofSeconds(-1));
                        session.interruptWhen(null);
                        return writer.update("insert into Note " + LONG_COUNT);
                    });
                    return session.number(LONG_COUNT);
                }))
                .isInstanceOf(QueryTimeoutException.class);

        assertThat(committedNotes()).containsExactly("20000", "first");
    }

    @Test
    void aStatementWithTimeLeftRunsToItsEnd() {
        ours.setTimeout(3600);
        ours.executeWithoutResult(status -> database.execute("insert into Note " + LONG_COUNT));

        assertThat(committedNotes()).containsExactly("20000", "first");
    }

    @Test
    void aJdbcConnectionTakesItsLimitAlongWhenItIsClosed() throws SQLException {
        try (Connection connection = database.dataSource().getConnection()) {
            runOutOfTime();
        }

        database.execute("insert into Note " + LONG_COUNT);
        assertThat(committedNotes()).containsExactly("20000", "first");
    }

    @Test
    void theStoreCommitsWheneverTheHostDoesHoweverLate() {
        host.executeWithoutResult(status -> {
            writeToBoth("late");
            runOutOfTime();
        });
        host.executeWithoutResult(status -> beforeTheCommit(() -> {
            writeToBoth("later");
            runOutOfTime();
        }));

        assertBothHold("first", "late", "later");
    }

    @Test
    void theCheckOfKeysBeforeTheHostsCommitIsNotStopped() {
        database.execute("create table pin (note text references Note deferrable initially deferred)");
        host.executeWithoutResult(status -> {
            writeToBoth("pinned");
            database.execute("insert into pin " + LONG_COUNT.replace("count(*)", "'pinned'"));
            runOutOfTime();
        });

        assertBothHold("first", "pinned");
    }

    @Test
    void aWriteThatWasRefusedAsLateStopsTheHostsCommit() {
        assertFails(
                DataAccessResourceFailureException.class,
                () -> host.executeWithoutResult(status -> {
                    writeToBoth("half");
                    runOutOfTime();
                    assertThatThrownBy(() -> store.save(new Note("late")))
                            .isInstanceOf(TransactionTimedOutException.class);
                }),
                "rolled back");

        assertBothHold("first");
    }

    @Test
    void theHostsTimeoutHoldsForReadsAndWrites() {
        host.setTimeout(3600);
        host.executeWithoutResult(status -> {
            connections.read(session -> {
                assertMinutesLeft(60);
                return true;
            });
            store.save(new Note("a"));
            assertMinutesLeft(60);
        });
    }

    @Test
    void aRepositoryMethodKeepsToTheShorterOfItsOwnTimeoutAndTheHosts() {
        Notes notes = repository();
        host.setTimeout(3600);
        host.executeWithoutResult(status -> {
            notes.reading(() -> assertMinutesLeft(60));
            notes.readingForTenMinutes(() -> assertMinutesLeft(10));
        });
        host.setTimeout(360);
        host.executeWithoutResult(status -> notes.readingForTenMinutes(() -> assertMinutesLeft(6)));
    }

    @Test
    void ofTwoHostsTheOneWithLessTimeCounts() {
        TransactionTemplate second = new TransactionTemplate(
                new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:sqlite::memory:")));
        for (int seconds : List.of(600, 7200)) {
            host.setTimeout(3600);
            second.setTimeout(seconds);
            host.executeWithoutResult(outer -> second.executeWithoutResult(inner -> {
                store.save(new Note("a"));
                assertMinutesLeft(Math.min(seconds, 3600) / 60);
            }));
        }
    }
}
