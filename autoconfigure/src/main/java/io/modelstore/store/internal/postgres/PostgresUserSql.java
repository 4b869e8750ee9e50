package io.modelstore.store.internal.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.query.UserArguments;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.UserSql;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Users' SQL on PostgreSQL: with the names that we know quoted, and with parameters of the right types. */
public final class PostgresUserSql implements UserSql {

    private record CacheKey(String table) {}

    private final Transactions transactions;

    /** A condition is bound outside any transaction, yet its subqueries may name tables that only the catalog knows. */
    public PostgresUserSql(Transactions transactions) {
        this.transactions = transactions;
    }

    @Override
    public BoundSql condition(Models models, EntityType entity, String text, Map<String, ?> parameters) {
        UserTokens tokens = new UserTokens(text);
        UserArguments.requireOneExpression(entity, tokens.all());
        return condition(models, entity, tokens, UserArguments.named(entity, tokens.all(), parameters));
    }

    @Override
    public BoundSql condition(Models models, EntityType entity, String text, @Nullable Object[] parameters) {
        UserTokens tokens = new UserTokens(text);
        UserArguments.requireOneExpression(entity, tokens.all());
        return condition(models, entity, tokens, UserArguments.positional(entity, tokens.all(), parameters));
    }

    private BoundSql condition(
            Models models, EntityType entity, UserTokens tokens, Map<Integer, @Nullable Object> values) {
        Function<String, Optional<UserTable>> tables = name ->
                ofModel(entity, name).or(() -> transactions.readOneStatement(session -> inCatalog(session, name)));
        rewrite(models, entity, tokens, new UserNames(tokens, tables, UserTable.of(entity)), values);
        return tokens.render();
    }

    @Override
    public Statement statement(
            Session session, Models models, EntityType entity, SqlStatement statement, Map<String, ?> parameters) {
        UserTokens tokens = new UserTokens(statement.text());
        UserNames names = new UserNames(tokens, name -> ofModel(entity, name).or(() -> inCatalog(session, name)), null);
        rewrite(models, entity, tokens, names, UserArguments.named(entity, tokens.all(), parameters));
        UserResults results = new UserResults(tokens, names);
        if (statement.isQuery()) {
            results.completeSelectList();
        }
        return new Statement(tokens.render(), column -> false, Map.of(), results);
    }

    private static void rewrite(
            Models models,
            EntityType entity,
            UserTokens tokens,
            UserNames names,
            Map<Integer, @Nullable Object> values) {
        try {
            new UserParameters(tokens, names, new UserValues(models, entity), values).bind();
        } catch (BadValueException e) {
            throw Failures.misuse(
                    entity, "a parameter of \"" + tokens.text() + "\" cannot be used: " + e.getMessage() + ".");
        }
        new SqliteHabits(tokens, names, values, entity.id().columnNames()).rewrite();
    }

    private static Optional<UserTable> ofModel(EntityType entity, String table) {
        return entity.reachable().stream()
                .filter(reachable -> SqlText.fold(reachable.table()).equals(SqlText.fold(table)))
                .findFirst()
                .map(UserTable::of);
    }

    private static Optional<UserTable> inCatalog(Session session, String table) {
        CacheKey key = new CacheKey(table);
        if (session.schemaCache().get(key) instanceof UserTable known) {
            return Optional.of(known);
        }
        Optional<UserTable> found = UserTable.find(session, table);
        found.ifPresent(present -> session.schemaCache().put(key, present));
        return found;
    }
}
