package io.modelstore.transfer;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;

/** An independent reader and writer of Parquet, which stays off the network. */
final class DuckDb {

    private static final Connection CONNECTION = connect();

    private DuckDb() {}

    private static Connection connect() {
        Properties settings = new Properties();
        settings.setProperty("autoinstall_known_extensions", "false");
        settings.setProperty("autoload_known_extensions", "false");
        settings.setProperty("threads", "1");
        try {
            return DriverManager.getConnection("jdbc:duckdb:", settings);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Writes what a query gives, with options such as {@code compression zstd}. */
    static Path write(Path file, String query, String... options) {
        query("copy (" + query + ") to '" + file + "' (" + String.join(", ", options) + (options.length > 0 ? ", " : "")
                + "format parquet)");
        return file;
    }

    /** The columns of a file, each as its name and type. */
    static List<String> columns(Path file) {
        return query("select column_name || ' ' || column_type from (describe from read_parquet('" + file + "'))");
    }

    /** The rows of a file, as DuckDB spells their values. */
    static List<String> rows(Path file) {
        query("set timezone = 'UTC'");
        return query("select columns(*)::varchar from read_parquet('" + file + "')");
    }

    /** Each row as its values with bars between them. */
    static synchronized List<String> query(String sql) {
        List<String> rows = new ArrayList<>();
        try (Statement statement = CONNECTION.createStatement()) {
            if (!statement.execute(sql)) {
                return rows;
            }
            ResultSet result = statement.getResultSet();
            while (result.next()) {
                List<String> values = new ArrayList<>();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    values.add(result.getString(i));
                }
                rows.add(String.join("|", values));
            }
            return rows;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }
}
