package io.modelstore.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Every propagation inside every other gives the rows, failures and callbacks that plain JDBC gives on another database. */
class PropagationTest {

    enum Manager {
        OURS,
        HOST,
        /** Stands for NESTED, with our manager. */
        IN_TRANSACTION
    }

    enum Place {
        AFTER_A_WRITE,
        BEFORE_ANY_WRITE,
        AFTER_COMMIT,
        AFTER_COMPLETION
    }

    record Scope(Manager manager, Propagation propagation) {
        boolean beginsOne() {
            return Set.of(Propagation.REQUIRED, Propagation.REQUIRES_NEW, Propagation.NESTED)
                    .contains(propagation);
        }

        boolean suspends() {
            return propagation == Propagation.REQUIRES_NEW || propagation == Propagation.NOT_SUPPORTED;
        }
    }

    record Case(Scope outer, Scope inner, Place place, boolean innerFails, boolean outerFails) {}

    private static Databases databases;

    @BeforeAll
    static void open(@TempDir Path folder) {
        databases = new Databases(folder);
    }

    @AfterAll
    static void close() {
        databases.close();
    }

    static Stream<Arguments> pairs() {
        List<Scope> scopes = new ArrayList<>(List.of(new Scope(Manager.IN_TRANSACTION, Propagation.NESTED)));
        for (Propagation propagation : Propagation.values()) {
            scopes.addAll(List.of(new Scope(Manager.OURS, propagation), new Scope(Manager.HOST, propagation)));
        }
        // A host's scope inside ours knows nothing of it, which no single manager can stand for; see
        // HostTransactionTest.
        return scopes.stream()
                .flatMap(outer -> scopes.stream()
                        .filter(inner -> outer.manager == Manager.HOST || inner.manager != Manager.HOST)
                        .map(inner -> Arguments.of(outer, inner)));
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void theStoreDoesWhatJdbcDoes(Scope outer, Scope inner) {
        for (Place place : Place.values()) {
            for (int failures = 0; failures < 4; failures++) {
                Case tried = new Case(outer, inner, place, failures % 2 == 1, failures >= 2);
                if (isOwnFirstUseOfHost(tried) || failsInACompletedHost(tried)) {
                    continue;
                }
                List<String> expected = new PlainJdbc(tried).run();
                assertThat(new OnStore(tried, id -> databases.store.save(new Databases.Row(id))).run())
                        .as("%s", tried)
                        .isEqualTo(expected);
                assertThat(new OnStore(tried, id -> databases.storeJdbc.update("insert into Row values (?)", id)).run())
                        .as("JDBC in %s", tried)
                        .isEqualTo(expected);
            }
        }
    }

    /** There our manager sees no transaction, as a second database's would not; HostTransactionTest has that. */
    private static boolean isOwnFirstUseOfHost(Case tried) {
        return tried.outer.manager == Manager.HOST
                && tried.inner.manager == Manager.OURS
                && tried.outer.beginsOne()
                && tried.place == Place.BEFORE_ANY_WRITE
                && tried.inner.propagation != Propagation.REQUIRES_NEW;
    }

    /** Such a scope joins a transaction that is over, with no synchronization that we could follow; see the manual. */
    private static boolean failsInACompletedHost(Case tried) {
        return tried.place == Place.AFTER_COMPLETION
                && tried.inner.manager == Manager.HOST
                && tried.innerFails
                && !tried.inner.suspends();
    }

    /** Plays a case, and gives all that happened in order. */
    private abstract static class Steps {
        final Case tried;
        final List<String> log = new ArrayList<>();

        Steps(Case tried) {
            this.tried = tried;
        }

        abstract void within(Scope scope, Runnable work);

        abstract void write(String id);

        abstract List<String> rows();

        List<String> run() {
            logFailure("outer", () -> within(tried.outer, this::outerWork));
            log.add("rows " + rows());
            databases.clear();
            assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
            return log;
        }

        private void outerWork() {
            if (tried.place != Place.BEFORE_ANY_WRITE) {
                write("a");
            }
            listen("outer");
            if (tried.place == Place.AFTER_A_WRITE || tried.place == Place.BEFORE_ANY_WRITE) {
                inner();
            }
            write("c");
            if (tried.outerFails) {
                throw new IllegalStateException();
            }
        }

        void inner() {
            logFailure(
                    "inner",
                    () -> within(tried.inner, () -> {
                        write("b");
                        listen("inner");
                        if (tried.innerFails) {
                            throw new IllegalStateException();
                        }
                    }));
        }

        void inCallback() {
            inner();
        }

        private void listen(String name) {
            if (!TransactionSynchronizationManager.isSynchronizationActive()) {
                log.add(name + " has no synchronization");
                return;
            }
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void beforeCommit(boolean readOnly) {
                    log.add(name + " before commit");
                }

                @Override
                public void afterCommit() {
                    log.add(name + " after commit");
                    if (name.equals("outer") && tried.place == Place.AFTER_COMMIT) {
                        inCallback();
                    }
                }

                @Override
                public void afterCompletion(int status) {
                    log.add(name + " completed " + status);
                    if (name.equals("outer") && tried.place == Place.AFTER_COMPLETION && status == STATUS_COMMITTED) {
                        inCallback();
                    }
                }
            });
        }

        void logFailure(String name, Runnable work) {
            try {
                work.run();
            } catch (RuntimeException e) {
                log.add(name + " threw " + unwrapped(e).getClass().getSimpleName());
            }
        }

        /** The store has to wrap this one to stop a host's commit, or Spring would not roll the host back. */
        private static Throwable unwrapped(RuntimeException failure) {
            boolean wrapsRollback = failure instanceof DataAccessResourceFailureException
                    && failure.getCause() instanceof UnexpectedRollbackException;
            return wrapsRollback ? failure.getCause() : failure;
        }
    }

    private static final class OnStore extends Steps {
        private final Consumer<String> write;

        OnStore(Case tried, Consumer<String> write) {
            super(tried);
            this.write = write;
        }

        @Override
        void within(Scope scope, Runnable work) {
            if (scope.manager == Manager.IN_TRANSACTION) {
                databases.store.inTransaction(work);
                return;
            }
            PlatformTransactionManager manager =
                    scope.manager == Manager.HOST ? databases.host : databases.database.transactionManager();
            Databases.template(manager, scope.propagation).executeWithoutResult(status -> work.run());
        }

        @Override
        void write(String id) {
            write.accept(id);
        }

        @Override
        List<String> rows() {
            return databases.storeRows();
        }
    }

    private static final class PlainJdbc extends Steps {

        PlainJdbc(Case tried) {
            super(tried);
        }

        @Override
        void within(Scope scope, Runnable work) {
            Databases.template(databases.host, scope.propagation).executeWithoutResult(status -> work.run());
        }

        /** The one-writer limit. Our own transactions take the writer as they begin, a host's at its first write. */
        @Override
        void write(String id) {
            boolean taken = tried.place == Place.AFTER_A_WRITE
                    || (tried.place == Place.BEFORE_ANY_WRITE && tried.outer.manager != Manager.HOST);
            if (id.equals("b") && taken && tried.outer.beginsOne() && tried.inner.suspends()) {
                throw new InvalidDataAccessApiUsageException("one writer");
            }
            // Under another name, the data source binds no connection of its own to the scope.
            boolean bound = TransactionSynchronizationManager.hasResource(databases.hostData);
            JdbcTemplate jdbc =
                    bound ? databases.hostJdbc : new JdbcTemplate(new DelegatingDataSource(databases.hostData));
            jdbc.update("insert into t values (?)", id);
        }

        /**
         * Spring's JDBC manager keeps its connection bound in these callbacks, so that a scope there joins a transaction
         * which is over, and cannot roll back. Ours is gone by then, which is what suspending that one gives.
         */
        @Override
        void inCallback() {
            if (tried.inner.manager == Manager.HOST) {
                inner();
                return;
            }
            Object stale = TransactionSynchronizationManager.unbindResourceIfPossible(databases.hostData);
            inner();
            if (stale != null) {
                TransactionSynchronizationManager.bindResource(databases.hostData, stale);
            }
        }

        @Override
        List<String> rows() {
            return databases.hostRows();
        }
    }
}
