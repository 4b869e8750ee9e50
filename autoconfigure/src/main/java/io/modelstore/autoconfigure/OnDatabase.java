package io.modelstore.autoconfigure;

import io.modelstore.connection.internal.ManagedTransactions;
import io.modelstore.connection.internal.postgres.PostgresTransactions;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.AnyNestedCondition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;

/** Matches where there is one database to serve, of either engine. PostgreSQL comes before a Database beside it. */
final class OnDatabase extends AnyNestedCondition {

    OnDatabase() {
        super(ConfigurationPhase.REGISTER_BEAN);
    }

    /** Null where the store is on SQLite. */
    static @Nullable PostgresTransactions postgresIn(BeanFactory beans) {
        return beans.getBeanProvider(PostgresTransactions.class).getIfAvailable();
    }

    static ManagedTransactions transactionsIn(BeanFactory beans) {
        PostgresTransactions postgres = postgresIn(beans);
        return postgres != null ? postgres : beans.getBean(Database.class).unwrap(Connections.class);
    }

    @ConditionalOnSingleCandidate(Database.class)
    static final class Sqlite {}

    @ConditionalOnSingleCandidate(PostgresTransactions.class)
    static final class Postgres {}
}
