package io.modelstore.testing;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.ModelStore;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresTransactions;
import io.modelstore.store.PostgresModelStore;
import io.modelstore.store.StoreSettings;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.springframework.transaction.PlatformTransactionManager;

/** PostgreSQL, in a schema that lasts as long as the test. */
final class PostgresTestEngine implements TestEngine {

    private static final Instant FIRST_INSTANT = Instant.parse("-4713-11-24T00:00:00Z");
    private static final Instant END_OF_TIME = Instant.parse("+294277-01-01T00:00:00Z");
    /** Quoted text or, as the group, a word with a capital. */
    private static final Pattern TOKEN = Pattern.compile("'[^']*'|\"[^\"]*\"|\\b(\\w*[A-Z]\\w*)");

    private static final String IN_SCHEMA = "current_schema()::regnamespace";
    private static final List<String> CATALOG = List.of(
            "select c.relname, a.attname, format_type(a.atttypid, a.atttypmod), a.attnotnull from pg_class c"
                    + " join pg_attribute a on a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped"
                    + " where c.relnamespace = " + IN_SCHEMA + " and c.relkind = 'r' order by 1, 2",
            "select pg_get_indexdef(oid) from pg_class where relnamespace = " + IN_SCHEMA
                    + " and relkind = 'i' order by 1",
            "select conrelid::regclass::text, pg_get_constraintdef(oid) from pg_constraint where connamespace = "
                    + IN_SCHEMA + " order by 1, 2");

    private PostgresServer.Schema schema;
    private HikariDataSource pool;
    private PostgresTransactions transactions;

    @Override
    public void open() {
        close();
        if (schema == null) {
            schema = PostgresServer.newSchema();
        }
        pool = schema.pool();
        transactions = new PostgresTransactions(pool, ConnectionSettings.defaults());
    }

    @Override
    public void openTemporary() {
        discard();
        open();
    }

    @Override
    public void close() {
        if (pool != null) {
            pool.close();
        }
    }

    @Override
    public void discard() {
        close();
        if (schema != null) {
            schema.close();
            schema = null;
        }
    }

    @Override
    public ModelStore newStore(StoreSettings settings) {
        // A test that reopens its store with an earlier class means to go back, as it can in a file.
        return new PostgresModelStore(dataSource(), settings.rollBack(true));
    }

    @Override
    public PlatformTransactionManager transactionManager() {
        return transactions.transactionManager();
    }

    @Override
    public DataSource dataSource() {
        return transactions.dataSource();
    }

    @Override
    public long execute(String sql, Object... arguments) {
        return transactions.write(session -> {
            if (sql.matches("(?is)\\s*(create|alter|drop)\\b.*")) {
                session.schemaChanged();
            }
            return Math.max(0, session.update(withQuotedNames(session, sql), arguments));
        });
    }

    @Override
    public List<Map<String, Object>> query(String sql, Object... arguments) {
        return transactions.readOneStatement(
                session -> session.list(withQuotedNames(session, sql), PostgresTestEngine::rowOf, arguments));
    }

    /** A test may spell a table or column that exists without quotes, which the server would turn to lower case. */
    private static String withQuotedNames(Session session, String sql) {
        if (TOKEN.matcher(sql).results().allMatch(token -> token.group(1) == null)) {
            return sql;
        }
        List<String> names = session.list(
                "select unnest(array[c.relname, a.attname]) from pg_class c join pg_attribute a on a.attrelid = c.oid"
                        + " where c.relkind in ('r', 'v') and c.relnamespace = " + IN_SCHEMA,
                row -> row.getString(1));
        return TOKEN.matcher(sql)
                .replaceAll(token -> Matcher.quoteReplacement(
                        names.contains(token.group(1)) ? quote(token.group()) : token.group()));
    }

    private static Map<String, Object> rowOf(ResultSet result) throws SQLException {
        Map<String, Object> row = new LinkedHashMap<>();
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
            String name = result.getMetaData().getColumnLabel(column);
            row.put(row.containsKey(name) ? name + column : name, valueOf(result, column));
        }
        return row;
    }

    /** As SQLite would give it, as far as that has the type. */
    private static Object valueOf(ResultSet result, int column) throws SQLException {
        Object value = result.getObject(column);
        if (value == null || value instanceof byte[] || value instanceof Double) {
            return value;
        }
        if (value instanceof Boolean flag) {
            return flag ? 1L : 0L;
        }
        if (value instanceof Float number) {
            return number.doubleValue();
        }
        if (value instanceof Number number && !(value instanceof BigDecimal)) {
            return number.longValue();
        }
        return result.getString(column);
    }

    @Override
    public String dump() {
        StringBuilder dump = new StringBuilder();
        CATALOG.forEach(sql -> appendRows(dump, sql));
        for (Map<String, Object> table :
                query("select tablename from pg_tables where schemaname = current_schema() order by 1")) {
            String name = quote((String) table.get("tablename"));
            appendRows(dump, "select row(t.*)::text from " + name + " as t order by 1");
        }
        return dump.toString();
    }

    private void appendRows(StringBuilder dump, String sql) {
        dump.append(sql).append('\n');
        query(sql).forEach(row -> dump.append(row.values()).append('\n'));
    }

    @Override
    public void trace(Consumer<String> listener) {
        transactions.trace(listener);
    }

    @Override
    public long changedRows() {
        return (Long) query("select coalesce(sum(n_tup_ins + n_tup_upd + n_tup_del), 0)::bigint as changes"
                        + " from pg_stat_xact_user_tables where schemaname = current_schema()")
                .get(0)
                .get("changes");
    }

    @Override
    public boolean holds(Object value) {
        if (value instanceof LocalDate date) {
            boolean isInfinite = date.equals(LocalDate.MIN) || date.equals(LocalDate.MAX);
            return isInfinite || (!date.isBefore(LocalDate.of(-4713, 11, 24)) && date.getYear() <= 5_874_897);
        }
        if (value instanceof Date date) {
            return holds(date.toInstant());
        }
        if (value instanceof OffsetDateTime time) {
            return !time.equals(OffsetDateTime.MIN) && !time.equals(OffsetDateTime.MAX) && holds(time.toInstant());
        }
        if (value instanceof Instant time && !time.equals(Instant.MIN) && !time.equals(Instant.MAX)) {
            return !time.isBefore(FIRST_INSTANT) && time.isBefore(END_OF_TIME);
        }
        return !value.toString().contains("\0");
    }

    /** The server keeps every constraint that is valid. */
    @Override
    public void assertSound() {
        assertThat(query("select conname from pg_constraint where not convalidated and connamespace = " + IN_SCHEMA))
                .isEmpty();
    }
}
