package io.modelstore.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.Synchronous;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.springframework.transaction.PlatformTransactionManager;

/** SQLite on the fixture's file. The fixture holds the {@link Database}, since tests of SQLite use and replace it. */
final class SqliteTestEngine implements TestEngine {

    private final StoreFixture fixture;

    SqliteTestEngine(StoreFixture fixture) {
        this.fixture = fixture;
    }

    @Override
    public void open() {
        fixture.database =
                Database.open(fixture.file(), ConnectionSettings.defaults().synchronous(Synchronous.NORMAL));
    }

    @Override
    public void openTemporary() {
        fixture.database = Database.inMemory();
    }

    @Override
    public void close() {
        if (fixture.database != null) {
            fixture.database.close();
        }
    }

    @Override
    public ModelStore newStore(StoreSettings settings) {
        return new SqliteModelStore(fixture.database, settings);
    }

    @Override
    public PlatformTransactionManager transactionManager() {
        return fixture.database.transactionManager();
    }

    @Override
    public DataSource dataSource() {
        return fixture.database.dataSource();
    }

    @Override
    public long execute(String sql, Object... arguments) {
        return fixture.database.execute(sql, arguments);
    }

    @Override
    public List<Map<String, Object>> query(String sql, Object... arguments) {
        return fixture.database.query(sql, arguments);
    }

    @Override
    public String dump() {
        StringBuilder dump = new StringBuilder();
        appendRows(dump, "pragma user_version");
        appendRows(dump, "select type, name, tbl_name, sql from sqlite_schema order by type, name");
        // A virtual table has no root page. Its rows lie in ordinary tables, which are read.
        for (Map<String, Object> table :
                query("select name from sqlite_schema where type = 'table' and rootpage > 0 order by name")) {
            String name = (String) table.get("name");
            appendRows(dump, "select * from \"" + name.replace("\"", "\"\"") + "\"");
        }
        return dump.toString();
    }

    private void appendRows(StringBuilder dump, String sql) {
        dump.append(sql).append('\n');
        for (Map<String, Object> row : query(sql)) {
            dump.append(row.values().stream().map(SqliteTestEngine::literal).toList())
                    .append('\n');
        }
    }

    /** Keeps 1, 1.0 and '1' apart, and null and 'null'. */
    private static String literal(Object value) {
        if (value instanceof byte[] bytes) {
            return "x'" + HexFormat.of().formatHex(bytes) + "'";
        }
        if (value instanceof String text) {
            return "'" + text.replace("'", "''") + "'";
        }
        return String.valueOf(value);
    }

    @Override
    public void trace(Consumer<String> listener) {
        fixture.database.trace(listener);
    }

    @Override
    public long changedRows() {
        return (Long) query("select total_changes() as changes").get(0).get("changes");
    }

    @Override
    public void assertSound() {
        assertThat(query("pragma foreign_key_check")).isEmpty();
        assertThat(query("pragma integrity_check")).containsExactly(Map.of("integrity_check", "ok"));
    }
}
