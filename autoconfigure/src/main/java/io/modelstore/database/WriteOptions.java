package io.modelstore.database;

import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.database.internal.ddl.TableSpec;
import io.modelstore.database.internal.sql.Sql;
import io.modelstore.database.internal.write.WriteSpec;
import io.modelstore.database.internal.write.WriteSpec.Conflict;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** How rows are inserted, upserted and updated; see {@link Table#with}. Each method changes this object and returns it. */
public final class WriteOptions {

    private TableDefinition definition = new TableDefinition();
    private List<String> primaryKey = List.of();
    private Conflict conflict = Conflict.FAIL;
    private boolean truncate;
    private boolean alter;

    private @Nullable String hashId;

    private List<String> hashColumns = List.of();
    private final Map<String, String> extracts = new HashMap<>();
    private final Map<String, String> sqlConversions = new HashMap<>();
    private final Map<String, Function<Object, ?>> conversions = new HashMap<>();

    /** The defaults: a missing table is created to fit the rows, and anything unexpected is an error. */
    public WriteOptions() {}

    /** What the table gets if it has to be created. The rows add the columns that it does not name. */
    public WriteOptions definition(TableDefinition table) {
        definition = table;
        return this;
    }

    /** The primary key of a new table. For an existing one, the columns by which an upsert finds its row. */
    public WriteOptions primaryKey(String... columns) {
        primaryKey = List.of(columns);
        return this;
    }

    /** Skips a row whose key or unique value is taken. Any other broken rule is still an error. */
    public WriteOptions ignore() {
        return conflict(Conflict.IGNORE);
    }

    /** Overwrites the whole row that has the same primary key, in place, so that nothing cascades. */
    public WriteOptions replace() {
        return conflict(Conflict.REPLACE);
    }

    /** Deletes all rows first. */
    public WriteOptions truncate() {
        truncate = true;
        return this;
    }

    /** Adds a column for each key that the table lacks. */
    public WriteOptions alter() {
        alter = true;
        return this;
    }

    /** Makes a column the primary key, and fills it with sqlite-utils' hash of the named columns or of the whole row. */
    public WriteOptions hashId(String column, String... ofColumns) {
        hashId = column;
        hashColumns = List.of(ofColumns);
        return primaryKey(column);
    }

    /** Keeps a column's values in a lookup table, and stores their ids. Null stays null. */
    public WriteOptions extract(String column, String lookupTable) {
        extracts.put(SqlText.fold(column), lookupTable);
        return this;
    }

    /** Passes a column's values through an SQL expression, such as {@code upper(?)}. */
    public WriteOptions convert(String column, String sql) {
        if (SqlStatement.single(Sql.expression(sql)).parameters().size() != 1
                || SqlToken.scan(sql).stream()
                                .filter(token -> token.text().equals("?"))
                                .count()
                        != 1) {
            throw new InvalidDataAccessApiUsageException(
                    "The conversion of '" + column + "' needs exactly one ? for the value.");
        }
        sqlConversions.put(SqlText.fold(column), Sql.expression(sql));
        return this;
    }

    /** Passes a column's values, except null, through a function. */
    public WriteOptions convert(String column, Function<Object, ?> function) {
        conversions.put(SqlText.fold(column), function);
        return this;
    }

    WriteSpec spec() {
        TableSpec table = definition.spec();
        List<String> key = primaryKey.isEmpty() ? table.primaryKey() : primaryKey;
        return new WriteSpec(
                table, key, conflict, truncate, alter, hashId, hashColumns, extracts, sqlConversions, conversions);
    }

    private WriteOptions conflict(Conflict wanted) {
        if (conflict != Conflict.FAIL && conflict != wanted) {
            throw new InvalidDataAccessApiUsageException("A row cannot be both ignored and replaced. Choose one.");
        }
        conflict = wanted;
        return this;
    }
}
