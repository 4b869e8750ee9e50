package io.modelstore.database;

import static io.modelstore.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

@SqliteOnly
class DatabaseTest extends StoreFixture {

    @Test
    void parametersArePositionalOrNamed() {
        assertThat(database.query("select ? as a, ?1 as b, ? as c", 1, List.of("x", 2)))
                .containsExactly(row("a", 1L, "b", 1L, "c", "[\"x\", 2]"));
        assertThat(database.query("select :n + :n as a, ':no' as b; -- done", Map.of("n", 2)))
                .containsExactly(row("a", 4L, "b", ":no"));
        assertThat(value("select ?", Instant.EPOCH)).isEqualTo("1970-01-01T00:00:00.000000000Z");
        assertThatThrownBy(() -> database.query("select :a", Map.of()))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("Add 'a'");
        assertThatThrownBy(() -> database.query("select ?, ?", 1))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("2 parameters");
        assertThatThrownBy(() -> database.execute("create table a (x); create table b (x)"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("executeScript");
        assertThatThrownBy(() -> database.execute("begin"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("inTransaction");
    }

    @Test
    void twoColumnsOfOneNameAreBothKept() {
        assertThat(database.query("select 1 as id, 2 as id, 3 as id_2"))
                .containsExactly(row("id", 1L, "id_3", 2L, "id_2", 3L));
    }

    @Test
    void executeCountsRowsAndQueryMayWrite() {
        assertThat(database.execute("create table t (id integer primary key)")).isZero();
        assertThat(database.execute("with n(i) as (values (1), (2)) insert into t select i from n"))
                .isEqualTo(2);
        assertThat(database.query("insert into t default values returning id")).containsExactly(row("id", 3L));
        database.execute("create temp table scratch as select * from t");
        assertThat(value("select count(*) from scratch")).isEqualTo(3L);
    }

    @Test
    void aStreamHoldsNoLockAndShowsOneState() {
        Table numbers = database.table("numbers");
        numbers.insertAll(LongStream.range(0, 30_000)
                .mapToObj(n -> row("n", n, "text", "x".repeat(100), "half", n / 2.0, "bytes", new byte[3])));

        Stream<Map<String, Object>> rows = database.stream("select * from numbers");
        numbers.rows().delete();

        assertThat(rows.mapToLong(found -> (Long) found.get("n")).sum()).isEqualTo(29_999L * 15_000);
    }

    @Test
    void aScriptIsAllOrNothing() {
        database.executeScript("""
                create table t (a); create table log (entry);
                create trigger logged after insert on t begin
                  insert into log values (case when new.a then 'a;b' end); insert into log values ('end');
                end;
                insert into t values (1); vacuum;""");
        assertThatThrownBy(
                        () -> database.executeScript("begin; delete from log; commit; insert into nowhere values (1)"))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("nowhere");

        assertThat(column("select entry from log")).containsExactly("a;b", "end");
        assertThat(database.triggers())
                .extracting(TriggerInfo::name, TriggerInfo::table)
                .containsExactly(org.assertj.core.groups.Tuple.tuple("logged", "t"));
    }

    @Test
    void transactionsNestAndAreSharedWithTheStore() {
        record Note(long id) {}
        database.inTransaction(() -> {
            store.save(new Note(1));
            catchThrowable(() -> database.inTransaction(() -> {
                database.table("Note").insert(row("id", 2));
                throw new IllegalStateException();
            }));
            database.table("Note").insert(row("id", 3));
            assertThatThrownBy(database::vacuum)
                    .isInstanceOf(InvalidDataAccessApiUsageException.class)
                    .hasMessageContaining("inside a transaction");
        });
        assertThat(store.findAll(Note.class)).containsExactly(new Note(1), new Note(3));

        database.table("Note").drop();
        assertThat(store.findAll(Note.class)).isEmpty();
    }

    @Test
    void functionsAndAttachedFilesReachEveryConnection() {
        try (Database other = Database.open(folder.resolve("other ?#.db"))) {
            other.table("far").insert(row("word", "abc"));
        }
        assertThat(value("select 'opens a reader'")).isNotNull();
        database.attach("other", folder.resolve("other ?#.db"));
        database.registerDeterministicFunction(
                "backwards", 1, values -> new StringBuilder((String) values[0]).reverse());
        database.registerFunction(
                "kinds",
                -1,
                values -> Arrays.stream(values)
                        .map(value -> value == null ? null : value.getClass().getSimpleName())
                        .toList());
        database.registerFunction("fails", 0, values -> 1 / values.length);

        assertThat(value("select backwards(word) from other.far")).isEqualTo("cba");
        assertThat(database.inTransaction(() -> value("select backwards(word) from other.far")))
                .isEqualTo("cba");
        assertThat(value("select kinds(1, 1.5, 'a', x'', null)"))
                .isEqualTo("[\"Long\", \"Double\", \"String\", \"byte[]\", null]");
        assertThatThrownBy(() -> value("select fails()"))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContainingAll("fails", "ArithmeticException");
        assertThatThrownBy(() -> value("select load_extension('x')"))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("not authorized");
    }

    @Test
    void aDumpMakesTheSameDatabase() {
        database.executeScript("""
                create table "odd ""name""\" (id integer primary key autoincrement, v, twice as (id * 2));
                create table child (parent references later, body);
                create table later (k text primary key) without rowid;
                insert into later values ('k');
                create view seen as select * from child -- why
                ; pragma user_version = 7""");
        for (Object value : Arrays.asList(
                "it's\n\0",
                0.1,
                1e-300,
                -1 / 0.0,
                Long.MIN_VALUE,
                new byte[] {1},
                null,
                "é".repeat(1_100_000),
                "last")) {
            database.table("odd \"name\"").insert(row("v", value));
        }
        database.table("odd \"name\"").delete(9);
        database.table("child").insert(row("rowid", 50, "parent", "k", "body", "find me"));
        database.table("child").searchIndex().enable("body");
        StringBuilder dump = new StringBuilder();
        database.dump(dump);

        try (Database copy = Database.inMemory()) {
            copy.executeScript(dump.toString());
            for (String sql : List.of(
                    "select id, typeof(v), hex(v), twice from \"odd \"\"name\"\"\"",
                    "select * from sqlite_sequence",
                    "select rowid, * from child",
                    "select * from seen",
                    "pragma user_version",
                    "pragma foreign_keys")) {
                assertThat(copy.query(sql).equals(database.query(sql))).as(sql).isTrue();
            }
            assertThat(copy.table("child").search("find").count()).isEqualTo(1);
        }
    }

    @Test
    void quoting() {
        assertThat(Database.quote("it's")).isEqualTo("'it''s'");
        assertThat(Database.quoteName("a\"b")).isEqualTo("\"a\"\"b\"");
        assertThat(Database.quoteSearch("don't \"a b\" OR \"c")).isEqualTo("\"don't\" \"a b\" \"OR\" \"c\"");
    }

    @Test
    void maintenance() throws IOException {
        Table table = database.table("t");
        table.insertAll(IntStream.range(0, 5000).mapToObj(n -> row("n", n, "text", "x".repeat(200))));
        String index = table.createIndex(IndexDefinition.on("n"));
        database.analyze(index);
        assertThat(column("select idx from sqlite_stat1")).containsExactly("idx_t_n");
        table.rows().delete();
        database.analyze();

        database.disableWal();
        assertThat(database.journalMode()).isEqualTo("delete");
        database.vacuum();
        assertThat(Files.size(file())).isLessThan(50_000);
        database.enableWal();
        assertThat(database.journalMode()).isEqualTo("wal");
        assertThat(database.sqliteVersion()).matches("3\\.\\d+\\.\\d+");
        assertThat(database.schema()).contains("CREATE TABLE \"t\"", "CREATE INDEX \"idx_t_n\" ON \"t\" (\"n\");");
        assertThat(statementsOf(table::count)).singleElement().asString().contains("count(*)");
    }

    @Test
    void recreateStartsAfreshButNotUnderAnOpenDatabase() {
        database.table("t").insert(row("a", 1));
        assertThatThrownBy(() -> Database.recreate(file()))
                .isInstanceOf(CannotAcquireLockException.class)
                .hasMessageContaining("open elsewhere");
        close();

        database = Database.recreate(file());

        assertThat(database.tables()).isEmpty();
    }

    @Test
    void cachedCountsFollowEveryWrite() {
        Table table = database.table("it's").with(new WriteOptions().primaryKey("id"));
        table.insertAll(List.of(row("id", 1, "code", "a"), row("id", 2, "code", "b")));
        table.createIndex(IndexDefinition.on("code").unique());
        database.enableCounts();

        table.with(new WriteOptions().replace())
                .insertAll(List.of(row("id", 1, "code", "a"), row("id", 3, "code", "b"), row("id", 4)));
        table.delete(1);
        assertThat(database.cachedCounts()).isEqualTo(Map.of("it's", 2L));

        table.rename("renamed").insert(row("id", 9));
        database.execute("update _counts set count = count + 10");
        assertThat(database.cachedCounts()).isEqualTo(Map.of("renamed", 13L));
        database.resetCounts();
        assertThat(database.cachedCounts()).isEqualTo(Map.of("renamed", 3L));
    }

    @Test
    void spatiaLite() {
        Prerequisites.require(Spatial.findLibrary().isPresent(), "SpatiaLite is not installed");
        Table places = database.table("places")
                .create(new TableDefinition().column("name", ColumnType.TEXT).primaryKey("id"));

        assertThat(database.spatial().initialize()).isTrue();
        assertThat(database.spatial().initialize()).isFalse();
        database.spatial().addGeometryColumn("places", "at", "POINT");
        assertThat(database.spatial().createIndex("places", "at")).isTrue();
        assertThat(database.spatial().createIndex("places", "at")).isFalse();
        places.with(new WriteOptions().convert("at", "GeomFromText(?, 4326)"))
                .insert(row("name", "Oslo", "at", "POINT(10.75 59.91)"));

        assertThat(value("select AsText(at) from places where id in (select pkid from idx_places_at where xmin > 10)"))
                .isEqualTo("POINT(10.75 59.91)");
        assertThatThrownBy(() -> database.spatial().addGeometryColumn("nowhere", "at", "POINT"))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("nowhere");
    }
}
