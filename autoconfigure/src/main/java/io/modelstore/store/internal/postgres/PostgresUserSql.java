package io.modelstore.store.internal.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.UserSql;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Users' SQL on PostgreSQL. */
public final class PostgresUserSql implements UserSql {

    public PostgresUserSql(Transactions transactions) {}

    @Override
    public BoundSql condition(Models models, EntityType entity, String text, Map<String, ?> parameters) {
        throw new InvalidDataAccessApiUsageException("Named parameters do not work on PostgreSQL yet.");
    }

    @Override
    public BoundSql condition(Models models, EntityType entity, String text, @Nullable Object[] parameters) {
        return BoundSql.of(text, Arrays.stream(parameters).map(models::encode).toArray());
    }

    @Override
    public Statement statement(
            Session session, Models models, EntityType entity, SqlStatement statement, Map<String, ?> parameters) {
        throw new InvalidDataAccessApiUsageException("@Query does not work on PostgreSQL yet.");
    }
}
