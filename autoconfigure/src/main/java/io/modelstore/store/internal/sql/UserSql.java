package io.modelstore.store.internal.sql;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Turns SQL that a user wrote, in the engine's own dialect, into SQL that is safe to run, with its arguments. */
public interface UserSql {

    /**
     * A whole statement.
     *
     * @param sql what to run
     * @param isComputedDecimal whether the result column of this name holds the text of a decimal
     * @param legacyColumns the codecs of the result columns that have a form of another program's, by folded name
     * @param reader reads its result, or that of a SELECT * around it
     */
    record Statement(
            BoundSql sql,
            Predicate<String> isComputedDecimal,
            Map<String, Codec> legacyColumns,
            Session.Extractor<Result> reader) {

        /** For an engine whose driver gives stored forms. */
        public Statement(BoundSql sql, Predicate<String> isComputedDecimal, Map<String, Codec> legacyColumns) {
            this(sql, isComputedDecimal, legacyColumns, Result::of);
        }
    }

    /** The rows of a query, in stored form, with the names of their columns. A decimal may be a BigDecimal. */
    record Result(List<String> names, List<@Nullable Object[]> rows) {

        static Result of(ResultSet result) throws SQLException {
            List<String> names = ResultSets.names(result);
            List<@Nullable Object[]> rows = new ArrayList<>();
            while (result.next()) {
                rows.add(ResultSets.row(result, names.size()));
            }
            return new Result(names, rows);
        }
    }

    /** One condition with named parameters. */
    BoundSql condition(Models models, EntityType entity, String text, Map<String, ?> parameters);

    /** One condition with a value for each question mark. */
    BoundSql condition(Models models, EntityType entity, String text, @Nullable Object[] parameters);

    /** A statement that may name any table or view. */
    Statement statement(
            Session session, Models models, EntityType entity, SqlStatement statement, Map<String, ?> parameters);
}
