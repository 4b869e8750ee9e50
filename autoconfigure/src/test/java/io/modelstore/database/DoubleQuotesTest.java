package io.modelstore.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.repository.Modifying;
import io.modelstore.repository.Query;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.data.repository.query.QueryCreationException;
import org.springframework.jdbc.core.JdbcTemplate;

/** A name in double quotes is a name, and never a string. */
@SqliteOnly
class DoubleQuotesTest extends StoreFixture {

    record Pet(Long id, String name) {}

    interface Pets extends ModelRepository<Pet, Long> {
        @Modifying
        @Query("update Pet set name = \"nmae\"")
        void rename();
    }

    private JdbcTemplate jdbc;

    @BeforeEach
    void createPeople() {
        database.executeScript("create table p (id integer primary key, name text); insert into p values (1, 'Ann')");
        jdbc = new JdbcTemplate(database.dataSource());
    }

    private void assertUnknown(Runnable work) {
        assertFails(InvalidDataAccessResourceUsageException.class, work, "");
        assertThatThrownBy(work::run)
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasStackTraceContaining("no such column: nmae");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "update p set name = \"nmae\"",
                "update p set name = 'x' returning upper(\"nmae\")",
                "delete from p where \"nmae\" is not null",
                "delete from p where name is distinct from \"nmae\"",
                "insert into p (name) values (\"nmae\")",
                "insert into p values (1, 'x') on conflict do update set name = \"nmae\"",
                "with n as (select \"nmae\" || '' from p) insert into p (name) select * from n",
                "select \"nmae\" from p",
                "select max(\"nmae\") from p",
                "select * from p order by \"nmae\"",
                "explain query plan select \"nmae\" from p",
                "create table c as select \"nmae\" from p",
                "create table c (name check (\"nmae\" <> ''))",
                "create table c (name, loud as (upper(\"nmae\")))",
                "create unique index i on p (\"nmae\")",
                "create index i on p (name) where \"nmae\" > ''",
                "create view v (a) as select \"nmae\" from p",
                "create temp view v as select \"nmae\" from p",
                "alter table p add column loud as (upper(\"nmae\"))",
                "alter table main.p add age check (\"age\" > 0 and \"nmae\" > '')",
                "create trigger t after insert on p when new.name = \"nmae\" begin select 1; end",
                "create trigger t after insert on p begin select 1; update p set name = new.name || \"nmae\"; end"
            })
    void anUnknownNameIsAnErrorInEveryWayIn(String sql) {
        assertUnknown(() -> database.execute(sql));
        assertUnknown(() -> database.query(sql));
        assertUnknown(() -> database.stream(sql).close());
        assertUnknown(() -> database.executeScript("insert into p values (2, 'Bo'); " + sql));
        assertUnknown(() -> jdbc.execute(sql));
        assertUnknown(() -> jdbc.update(sql, new Object[0]));
        assertFails(DataAccessException.class, () -> jdbc.batchUpdate(new String[] {sql}), "SQL");
    }

    @Test
    void soItIsInThePartsOfAStatement() {
        store.save(new Pet(1L, "Rex"));
        Table people = database.table("p");

        assertUnknown(() -> people.rows().where("\"nmae\" > ''").delete());
        assertUnknown(() -> people.rows().selectSql("\"nmae\"").list());
        assertUnknown(() -> people.rows().orderBy("\"nmae\"").list());
        assertUnknown(() -> database.view("v").create("select \"nmae\" from p"));
        assertUnknown(() ->
                people.with(new WriteOptions().convert("name", "? || \"nmae\"")).insert(Map.of("name", "Bo")));
        assertUnknown(() ->
                people.addColumn(ColumnDefinition.of("loud", ColumnType.TEXT).generated("upper(\"nmae\")")));
        assertUnknown(() -> jdbc.update("update p set id = id; update p set name = \"nmae\""));
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.table(Pet.class).where("\"nmae\" > ''").list(),
                "nmae");
        assertThatThrownBy(() -> new ModelRepositoryFactory(store)
                        .getRepository(Pets.class)
                        .rename())
                .isInstanceOf(QueryCreationException.class)
                .hasMessageContaining("nmae");
        assertThat(store.findAll(Pet.class)).containsExactly(new Pet(1L, "Rex"));
        assertFails(
                InvalidDataAccessResourceUsageException.class,
                () -> people.rows().select("nmae").list(),
                "p.nmae");
        assertFails(
                InvalidDataAccessResourceUsageException.class,
                () -> database.execute("update p set name = \"Bo\""),
                "single quotes");
    }

    @Test
    void knownNamesKeepTheirLabelsAndTheirPlaceInTheSchema() {
        String select = "select \"name\", upper(\"name\"), '\"' as \"a\"\"`b\" from \"p\" where \"id\" = 1 -- \"";
        Map<String, Object> row = Map.of("name", "Ann", "upper(\"name\")", "ANN", "a\"`b", "\"");
        List<String> definitions = List.of(
                "CREATE TABLE \"c\" (\"n\" default \"none\" check (\"n\" <> ''))",
                "CREATE VIEW \"v\" as select \"n\" from \"c\"",
                "CREATE TRIGGER \"t\" before insert on \"c\" when \"new\".\"n\" = 'x' begin"
                        + " select raise(abort, \"no x\"); update \"p\" set \"name\" = \"name\" || new.\"n\"; end");
        database.executeScript(String.join(";", definitions));
        jdbc.update("alter table c add m; create index i on c (\"m\")");

        assertThat(database.query(select)).containsExactly(row);
        assertThat(Map.copyOf(jdbc.queryForMap(select))).isEqualTo(row);
        assertThat(database.schema()).contains(definitions.subList(1, 3)).contains("check (\"n\" <> '')");
    }

    @Test
    void aColumnThatAnotherProgramRenamesDoesNotTurnIntoAString() throws SQLException {
        database.execute("alter table p add nmae default 'Bo'");
        Runnable copy = () -> database.execute("update p set name = \"nmae\"");
        copy.run();
        elsewhere("alter table p rename nmae to other");

        assertUnknown(copy);
    }

    @Test
    void theStringsInAnExistingSchemaKeepWorkingAndSurviveADumpAndARebuild() throws SQLException {
        elsewhere("""
                create table old (kind text check (kind in ("a", "b")), size, tag as (kind || "!"));
                create index some on old (kind) where kind = "a";
                create view labelled as select "label" as label, tag from old;
                create trigger noted after insert on old begin update p set name = "noted"; end;
                """);
        reopen();
        assertOldSchemaWorks(database);

        database.table("old").transform(new Transform().type("size", ColumnType.INTEGER));
        assertOldSchemaWorks(database);

        StringBuilder dump = new StringBuilder();
        database.dump(dump);
        try (Database copy = Database.inMemory()) {
            copy.executeScript(dump.toString());
            assertOldSchemaWorks(copy);
        }
    }

    private static void assertOldSchemaWorks(Database old) {
        old.executeScript("delete from old; update p set name = ''; insert into \"old\" (\"kind\") values ('a')");

        assertThat(old.query("select \"label\", upper(\"tag\") as tag, \"name\" from labelled, p"))
                .containsExactly(Map.of("label", "label", "tag", "A!", "name", "noted"));
        assertThatThrownBy(() -> old.execute("update old set \"kind\" = 'c'"))
                .isInstanceOf(DataIntegrityViolationException.class);
    }

    private void elsewhere(String script) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file());
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(script);
        }
    }
}
