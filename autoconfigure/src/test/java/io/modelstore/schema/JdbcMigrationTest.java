package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.store.StoreSettings;
import java.sql.ResultSet;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.springframework.context.annotation.Bean;

class JdbcMigrationTest extends SchemaFixture {
    record Person(long id, String name) {}

    @Bean
    JdbcMigration trimNames() {
        return connection -> {
            try (ResultSet table = connection.getMetaData().getTables(null, connection.getSchema(), "Person", null);
                    Statement statement = connection.createStatement()) {
                if (table.next()) {
                    statement.executeUpdate("update \"Person\" set name = trim(name)");
                }
            }
        };
    }

    private void startWith(String name, JdbcMigration migration) {
        store = engine.newStore(settings.migration(name, migration));
    }

    @Test
    void itRunsOnceAndAlsoOnANewDatabase() {
        startWith("onNew", trimNames());
        store.save(new Person(1, " Ada "));

        startWith("trimNames", trimNames());
        store.save(new Person(2, " Bob "));
        startWith("trimNames", trimNames());

        assertThat(store.findAll(Person.class)).containsExactly(new Person(1, "Ada"), new Person(2, " Bob "));
        assertThat(column("select name from _modelstore_migrations order by 1")).containsExactly("onNew", "trimNames");
    }

    @Test
    void oneThatFailsIsUndoneAndNotRecorded() {
        store.save(new Person(1, "Ada"));
        JdbcMigration broken = connection -> {
            running("alter table \"Person\" add column age integer").migrate(connection);
            running("delete from \"Person\"").migrate(connection);
            running("delete from nowhere").migrate(connection);
        };

        assertFails(SchemaMismatchException.class, () -> startWith("broken", broken), "broken", "nowhere");
    }

    @Test
    void itCannotCommitHalfOfItsWork() {
        store.save(new Person(1, "Ada"));
        JdbcMigration hasty = connection -> {
            running("delete from \"Person\"").migrate(connection);
            connection.commit();
        };

        assertFails(SchemaMismatchException.class, () -> startWith("hasty", hasty), "hasty", "commit");
    }

    @Test
    void validationNamesItAndRunsNothing() {
        store.save(new Person(1, " Ada "));
        settings = settings.schema(SchemaMode.VALIDATE);

        assertFails(
                SchemaMismatchException.class,
                () -> startWith("trimNames", trimNames()),
                "run the migration trimNames");
    }

    @Test
    @EnabledIfSystemProperty(named = "modelstore.test.engine", matches = "postgres")
    void oneThatNeedsTheToolkitIsRefusedBeforeAnyRunsUnlessItIsRecorded() {
        store.save(new Person(1, " Ada "));
        StoreSettings both = settings.migration("first", trimNames()).migration("old", database -> database.tables());

        assertFails(SchemaMismatchException.class, () -> engine.newStore(both), "old", "toolkit", "JdbcMigration");

        startWith("old", connection -> {});
        assertThat(engine.newStore(both).findAll(Person.class)).containsExactly(new Person(1, "Ada"));
    }
}
