package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelTable;
import io.modelstore.SchemaMismatchException;
import io.modelstore.testing.StoreFixture;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Lets different classes stand for the releases of one model, by giving them one table. */
abstract class SchemaFixture extends StoreFixture {

    /** Starts the application again, with this class as the model. */
    <T> ModelTable<T> release(Class<T> type) {
        reopen();
        return store.table("T", type);
    }

    String dump() {
        return engine.dump();
    }

    List<String> copies() {
        return Arrays.stream(folder.toFile().list())
                .filter(name -> !name.startsWith("test.db"))
                .sorted()
                .toList();
    }

    /** The columns of each index but the primary key's, by its name. */
    Map<String, List<String>> indexesOf(String table) {
        Map<String, List<String>> indexes = new HashMap<>();
        try (Connection connection = engine.dataSource().getConnection();
                ResultSet rows =
                        connection.getMetaData().getIndexInfo(null, connection.getSchema(), table, false, true)) {
            while (rows.next()) {
                indexes.computeIfAbsent(rows.getString("INDEX_NAME"), name -> new ArrayList<>())
                        .add(rows.getString("COLUMN_NAME"));
            }
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
        indexes.keySet().removeIf(name -> name.endsWith("_pkey") || name.startsWith("sqlite_"));
        return indexes;
    }

    Set<String> tablesReferredToBy(String table) {
        Set<String> tables = new HashSet<>();
        try (Connection connection = engine.dataSource().getConnection();
                ResultSet rows = connection.getMetaData().getImportedKeys(null, connection.getSchema(), table)) {
            while (rows.next()) {
                tables.add(rows.getString("PKTABLE_NAME"));
            }
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
        return tables;
    }

    /** Only SQLite keeps safety copies. */
    void assertCopies(int count) {
        assertThat(copies()).hasSize(database == null ? 0 : count);
    }

    /** A migration of one statement, for any engine. */
    static JdbcMigration running(String sql) {
        return connection -> {
            try (Statement statement = connection.createStatement()) {
                statement.execute(sql);
            }
        };
    }

    /** Leaves of the recorded shapes only what the first release wrote. */
    void forgetDetails() {
        editRecord(fields -> fields.forEach(field -> forgetDetails(field.get("shape"))));
    }

    void editRecord(Consumer<JsonNode> edit) {
        JsonNode fields = JsonMapper.shared()
                .readTree(value("select shape from _modelstore_tables where name = 'T'")
                        .toString());
        edit.accept(fields);
        engine.execute("update _modelstore_tables set shape = ? where name = 'T'", fields.toString());
    }

    private static void forgetDetails(JsonNode shape) {
        if (shape instanceof ObjectNode object) {
            object.retain("kind", "primitive", "parts", "aliases");
            object.path("parts").forEach(SchemaFixture::forgetDetails);
        }
    }

    void assertStops(Class<?> type, String... words) {
        String before = dump();
        List<String> copiesBefore = copies();

        assertThatThrownBy(() -> release(type).findAll())
                .isInstanceOf(SchemaMismatchException.class)
                .hasMessageContainingAll(words);

        assertThat(dump()).isEqualTo(before);
        assertThat(copies()).isEqualTo(copiesBefore);
    }

    @AfterEach
    void theDatabaseIsSound() {
        engine.assertSound();
    }
}
