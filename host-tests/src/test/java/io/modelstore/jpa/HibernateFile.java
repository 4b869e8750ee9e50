package io.modelstore.jpa;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.store.PostgresModelStore;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.EntityManager;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hibernate.SessionFactory;
import org.hibernate.boot.model.naming.PhysicalNamingStrategySnakeCaseImpl;
import org.hibernate.cfg.Configuration;
import org.hibernate.community.dialect.SQLiteDialect;
import org.hibernate.dialect.PostgreSQLDialect;
import org.springframework.boot.hibernate.SpringImplicitNamingStrategy;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * A SQLite file whose tables Hibernate creates, with Spring Boot's names. Hibernate, ModelStore and plain JDBC can each
 * work on it. Keep the entities in this package, where no application of the other tests scans for them.
 */
public final class HibernateFile implements AutoCloseable {

    private final Path path;
    private final DriverManagerDataSource dataSource;
    private final SessionFactory hibernate;
    private final List<Database> opened = new ArrayList<>();

    /** Creates the tables of these entities in a new file in the folder. */
    public HibernateFile(Path folder, Class<?>... entities) {
        this(folder, Map.of(), entities);
    }

    /** The same, with further properties of Hibernate's. */
    public HibernateFile(Path folder, Map<String, String> properties, Class<?>... entities) {
        this(folder.resolve("hibernate.db"), "jdbc:sqlite:" + folder.resolve("hibernate.db"), properties, entities);
    }

    /** The same in a new PostgreSQL database, and so with no file. */
    static HibernateFile onPostgres(Map<String, String> properties, Class<?>... entities) {
        return new HibernateFile(null, PostgresDatabases.create(), properties, entities);
    }

    private HibernateFile(Path path, String url, Map<String, String> properties, Class<?>[] entities) {
        this.path = path;
        dataSource = new DriverManagerDataSource(url);
        Configuration configuration = new Configuration()
                .setPhysicalNamingStrategy(new PhysicalNamingStrategySnakeCaseImpl())
                .setImplicitNamingStrategy(new SpringImplicitNamingStrategy())
                .setProperty(
                        "hibernate.dialect", (path == null ? PostgreSQLDialect.class : SQLiteDialect.class).getName())
                .setProperty("hibernate.hbm2ddl.auto", "create-only")
                .setProperty("jakarta.persistence.validation.mode", "none")
                .addAnnotatedClasses(entities);
        configuration.getProperties().put("jakarta.persistence.nonJtaDataSource", dataSource);
        properties.forEach(configuration::setProperty);
        hibernate = configuration.buildSessionFactory();
    }

    public Path path() {
        return path;
    }

    /** Runs the work in a new session of Hibernate's, and commits. */
    public void inHibernate(Consumer<EntityManager> work) {
        hibernate.runInTransaction(work);
    }

    /** Runs the work in a new session of Hibernate's, commits, and returns its result. */
    public <R> R fromHibernate(Function<EntityManager, R> work) {
        return hibernate.callInTransaction(work);
    }

    /** Persists the entities in one transaction of Hibernate's. */
    public void persist(Object... entities) {
        inHibernate(manager -> List.of(entities).forEach(manager::persist));
    }

    /** Hibernate's reading of one row, detached, or null. */
    public <T> T find(Class<T> type, Object id) {
        return fromHibernate(manager -> manager.find(type, id));
    }

    /** Opens the file anew, as after a restart. The store is closed with this object. */
    public ModelStore store(StoreSettings settings) {
        if (path == null) {
            return new PostgresModelStore(dataSource, settings);
        }
        Database database = Database.open(path);
        opened.add(database);
        return new SqliteModelStore(database, settings);
    }

    /** Plain JDBC, to see what is stored. */
    public JdbcTemplate jdbc() {
        return new JdbcTemplate(dataSource);
    }

    /** Every table but ModelStore's own. */
    List<String> tables() {
        String sql = path == null
                ? "select tablename from pg_tables where schemaname = 'public' and tablename !~ '^_modelstore'"
                : "select name from sqlite_schema where type = 'table' and name not glob '_modelstore*' and name not glob 'sqlite*'";
        return jdbc().queryForList(sql, String.class);
    }

    void deleteAllRows() {
        if (path == null) {
            jdbc().update("truncate " + String.join(", ", tables()));
        } else {
            tables().forEach(table -> jdbc().update("delete from " + table));
        }
    }

    /** The statements that define every table and index but ModelStore's own. */
    public List<String> schema() {
        if (path == null) {
            return jdbc().queryForList("""
                    select concat_ws(' ', table_name, column_name, data_type) from information_schema.columns
                    where table_schema = 'public' and table_name !~ '^_modelstore' order by 1""", String.class);
        }
        return jdbc().queryForList(
                        "select sql from sqlite_schema where sql not null and tbl_name not glob '_modelstore*' order by name",
                        String.class);
    }

    @Override
    public void close() {
        opened.forEach(Database::close);
        hibernate.close();
    }
}
