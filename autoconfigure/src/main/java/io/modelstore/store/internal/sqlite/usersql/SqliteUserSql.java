package io.modelstore.store.internal.sqlite.usersql;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.KeyLists;
import io.modelstore.store.internal.sql.UserSql;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Users' SQL on SQLite, rewritten so that decimals and times compare and compute by value. */
public final class SqliteUserSql implements UserSql {

    private static final Pattern WITH = Pattern.compile("(?i)\\s*with(\\s+recursive)?\\b");

    private final KeyLists lists;
    private final Function<String, Optional<EntityType>> legacyModels;

    /** The function gives, by a table's folded name, its model if that has columns in forms of another program's. */
    public SqliteUserSql(KeyLists lists, Function<String, Optional<EntityType>> legacyModels) {
        this.lists = lists;
        this.legacyModels = legacyModels;
    }

    @Override
    public BoundSql condition(Models models, EntityType entity, String text, Map<String, ?> parameters) {
        return ParameterBinder.ofCondition(models, lists, entity, text, new TableColumns(entity, null, legacyModels))
                .withNamed(parameters);
    }

    @Override
    public BoundSql condition(Models models, EntityType entity, String text, @Nullable Object[] parameters) {
        return ParameterBinder.ofCondition(models, lists, entity, text, new TableColumns(entity, null, legacyModels))
                .withPositional(parameters);
    }

    @Override
    public Statement statement(
            Session session, Models models, EntityType entity, SqlStatement statement, Map<String, ?> parameters) {
        TableColumns tables = new TableColumns(entity, session, legacyModels);
        String text = statement.isQuery() ? Stars.writeOut(statement.text(), tables) : statement.text();
        ParameterBinder binder = ParameterBinder.ofStatement(models, lists, entity, text, tables);
        BoundSql sql = binder.withNamed(parameters);
        if (!statement.isQuery()) {
            return new Statement(changeWith(binder.exactViews(), sql), binder::isComputed, binder.legacyColumns());
        }
        if (binder.mayCompareWithoutKeys()) {
            // Not otherwise, since an index of keys is not found through these views.
            sql = queryWith(comparableViews(session, entity), sql);
        }
        // The user's views go outermost, where they see the tables as they are.
        BoundSql query = queryWith(binder.exactViews(), sql);
        return new Statement(query, binder::isComputed, binder.legacyColumns());
    }

    /** Shadows each table that has decimals or zoned times with a view in which they compare and sort by value. */
    private static String comparableViews(Session session, EntityType root) {
        StringJoiner views = new StringJoiner(", ");
        for (EntityType entity : root.reachable()) {
            String table = quote(entity.table());
            String collated = collatedColumns(session, entity);
            if (!collated.isEmpty()) {
                views.add(table + " AS NOT MATERIALIZED (SELECT " + collated + " FROM main." + table + ")");
            }
        }
        return views.toString();
    }

    /** A select list in the file's order, on which a term such as ORDER BY 2 depends; or nothing if none needs a collation. */
    private static String collatedColumns(Session session, EntityType entity) {
        Map<String, String> collations = new HashMap<>();
        for (Column column : entity.columns()) {
            SortKey key = SortKey.of(column.codec());
            if (key != null) {
                collations.put(SqlText.fold(column.name()), key.collateClause());
            }
        }
        if (collations.isEmpty()) {
            return "";
        }
        StringJoiner columns = new StringJoiner(", ");
        String inOrder = "SELECT name FROM pragma_table_xinfo(?) WHERE hidden != 1";
        for (String name : session.list(inOrder, row -> row.getString(1), entity.table())) {
            String collation = collations.getOrDefault(SqlText.fold(name), "");
            columns.add(quote(entity.table()) + "." + quote(name) + collation + " AS " + quote(name));
        }
        return columns.toString();
    }

    /** An INSERT, UPDATE or DELETE cannot be nested, so it shares its own WITH clause if it has one. */
    private static BoundSql changeWith(String commonTables, BoundSql change) {
        if (commonTables.isEmpty()) {
            return change;
        }
        Matcher own = WITH.matcher(change.sql());
        if (!own.lookingAt()) {
            return change.wrap("WITH " + commonTables + " ", "");
        }
        String rest = change.sql().substring(own.end());
        return new BoundSql(own.group() + " " + commonTables + ", " + rest, change.arguments());
    }

    static BoundSql queryWith(String commonTables, BoundSql query) {
        if (commonTables.isEmpty()) {
            return query;
        }
        return query.wrap("WITH " + commonTables + " SELECT * FROM (", ")");
    }
}
