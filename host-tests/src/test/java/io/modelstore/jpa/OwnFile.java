package io.modelstore.jpa;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** A file that a test opens again and again, with and without JPA's annotations. */
abstract class OwnFile {

    @TempDir
    Path folder;

    private final List<Database> opened = new ArrayList<>();

    ModelStore open(StoreSettings settings) {
        Database database = Database.open(folder.resolve("own.db"));
        opened.add(database);
        return new SqliteModelStore(database, settings);
    }

    ModelStore withoutJpa() {
        return open(StoreSettings.defaults());
    }

    ModelStore withJpa() {
        return open(StoreSettings.defaults().jpaAnnotations(true));
    }

    ModelStore strictWithJpa() {
        return open(StoreSettings.defaults().jpaAnnotations(true).strict(true));
    }

    JdbcTemplate jdbc() {
        return new JdbcTemplate(new DriverManagerDataSource("jdbc:sqlite:" + folder.resolve("own.db")));
    }

    List<Map<String, Object>> rows(String table) {
        return jdbc().queryForList("select * from " + table);
    }

    List<String> tables() {
        return jdbc().queryForList(
                        "select name from sqlite_schema where type = 'table' and name not glob '_modelstore*'"
                                + " and name not glob 'sqlite*' order by name",
                        String.class);
    }

    @AfterEach
    void close() {
        opened.forEach(Database::close);
    }
}
