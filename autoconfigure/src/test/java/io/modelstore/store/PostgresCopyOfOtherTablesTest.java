package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.ModelStore;
import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.store.internal.copy.postgres.PostgresSource;
import io.modelstore.store.internal.copy.postgres.PostgresTarget;
import io.modelstore.store.internal.copy.sqlite.SqliteFiles;
import io.modelstore.testing.CopyFixture;
import io.modelstore.testing.Prerequisites;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** {@code loadFrom} and {@code saveTo} on PostgreSQL, for tables of which no shape is recorded. */
class PostgresCopyOfOtherTablesTest extends CopyFixture {

    record Artist(@JsonProperty("ArtistId") Long id, String name) {}

    record Album(
            @JsonProperty("AlbumId") Long id,
            String title,
            @JsonProperty("ArtistId") Artist artist) {}

    record Track(
            @JsonProperty("TrackId") Long id,
            String name,
            @JsonProperty("AlbumId") Album album,
            int milliseconds,
            BigDecimal unitPrice) {}

    record Invoice(@JsonProperty("InvoiceId") Long id, long customerId, LocalDateTime invoiceDate, BigDecimal total) {}

    @Test
    void chinookComesBackEqualAndRecordsReadTheSameFromIt() {
        Path chinook = Prerequisites.copyOfData("chinook/Chinook_Sqlite.sqlite", folder);

        store.loadFrom(chinook);

        assertSameContent(savedFile(), chinook);
        for (Class<?> type : List.of(Track.class, Invoice.class)) {
            List<?> expected = modelsIn(chinook, StoreSettings.defaults(), type);
            assertThat(store.findAll(type)).hasSizeGreaterThan(400).isEqualTo(expected);
        }
        assertThat(store.save(new Artist(null, "New")).id()).isEqualTo(276);
    }

    @Test
    void aFileOfPydanticSqliteIsRefusedUntilItsClassesHaveRecordedTheirShapes() {
        Path garage = Prerequisites.copyOfData("pydantic-sqlite/garage.db", folder);

        assertFails(SchemaMismatchException.class, () -> store.loadFrom(garage), "pydantic-sqlite", "Cars");
    }

    @Test
    void aColumnGetsTheTypeThatAllItsValuesFit() {
        Path file = fileOf("""
                create table t (
                  yes boolean default 1, odd_flag boolean, price decimal(5,2) default 1.5, odd_price decimal(5,2),
                  day date, odd_day date, at datetime default '2020-01-01 00:00:00', odd_at datetime, ratio double default -1.5,
                  anything, data blob default X'00ff', empty varchar(3) not null default 'it''s', xmin int default -3);
                insert into t values
                  (1, 2, 10.5, 0.125, '2024-02-29', '2023-02-29', '2024-01-01 10:00:00.25', '2024-01-01T10:00', 9e999, 1, x'', '', 1),
                  (0, 0, 3, 1e30, null, null, '2024-01-01 10:00:00', null, 0.1, 2.5, null, 'too long', 2);
                create unique index both_ways on t (day desc, ratio);
                """);

        store.loadFrom(file);

        assertThat(column("select format_type(atttypid, atttypmod) from pg_attribute"
                        + " where attrelid = 't'::regclass and attnum > 0 order by attnum"))
                .containsExactly(
                        "boolean",
                        "bigint",
                        "numeric(5,2)",
                        "numeric",
                        "date",
                        "text",
                        "timestamp without time zone",
                        "text",
                        "double precision",
                        "numeric",
                        "bytea",
                        "text",
                        "bigint");
        assertSameContent(savedFile(), file);
    }

    @Test
    void aColumnOfMixedValuesAndANullKeyAreRefused() {
        Path file =
                fileOf("create table t (id text primary key, v); insert into t values ('a', 1), ('b', 'x'), ('c', 3)");
        assertFails(
                DataIntegrityViolationException.class, () -> store.loadFrom(file), "Table t, id b, column v", "text");

        fileOf("update t set v = 2, id = null where id = 'b'");
        assertFails(DataIntegrityViolationException.class, () -> store.loadFrom(file), "Table t, id null, column id");
    }

    @Test
    void whatIsWrittenInSqlitesOwnSqlIsNamedAndAStrictStoreRefusesIt() {
        Path file = fileOf("""
                create table t (
                  id integer primary key, name text collate nocase check (name <> ''), twice as (2 * id),
                  made default current_timestamp, other references nowhere (id));
                insert into t (name) values ('a');
                create index some on t (name) where id > 1;
                create view v as select 1;
                create trigger r after insert on t begin select 1; end;
                create virtual table words using fts5 (word);
                create table keyed (name text, primary key (name collate nocase)) strict, without rowid;
                create table typed (odd "my-type");
                pragma user_version = 7;
                """);
        ModelStore strict = server.newStore(StoreSettings.defaults().strict(true));
        assertFails(InvalidDataAccessApiUsageException.class, () -> strict.loadFrom(file), "leaves out", "strict");
        List<String> omitted = new ArrayList<>();

        SqliteFiles.read(file, source -> PostgresTarget.replace(transactions(), source, omitted::add));

        assertThat(omitted)
                .containsExactlyInAnyOrder(
                        "the virtual table words, with its rows",
                        "the file's user_version, which is 7",
                        "the option STRICT of keyed",
                        "the option WITHOUT ROWID of keyed",
                        "the collation of the primary key of keyed",
                        "the name of the type of typed.odd",
                        "the view v",
                        "the trigger r",
                        "the index some",
                        "the CHECK constraints of t",
                        "the collation of t.name",
                        "the formula of t.twice, which keeps its present values",
                        "the default of t.made",
                        "the foreign key of t [other], which refers to no key");
        assertThat(column("select twice from t")).containsExactly(2L);
    }

    @Test
    void aTableThatBeganOnTheServerKeepsItsValuesAndTheRestIsNamed() {
        server.execute("""
                create table t (
                  id serial primary key, exact numeric, price numeric(6,2) check (price > 0), at timestamptz default now(),
                  key uuid unique, list int[], doc jsonb, small real, code varchar(4) default 'x')""");
        server.execute("insert into t values (default, 1.000000000000000000000010, 2.50, '2024-03-01 12:00+01',"
                + " '00000000-0000-0000-0000-00000000000a', '{1,2}', '{\"a\":1}', 0.1)");
        server.execute("create index lower_code on t (lower(code))");
        server.execute("create view v as select 1");
        Path file = folder.resolve("saved.db");
        List<String> omitted = new ArrayList<>();

        transactions().read(session -> SqliteFiles.replace(file, PostgresSource.all(session), omitted::add));

        assertThat(columnIn(file, "select json_array(id, exact, price, at, key, list, doc, small, code) || '' from t"))
                .containsExactly("[1,\"1.000000000000000000000010\",2.5,\"2024-03-01T11:00:00Z\","
                        + "\"00000000-0000-0000-0000-00000000000a\",\"{1,2}\",\"{\\\"a\\\": 1}\",0.1,\"x\"]");
        assertThat(omitted)
                .containsExactlyInAnyOrder(
                        "the view v", "the constraint t_price_check", "the default of t.at", "the index lower_code");
    }

    @Test
    void whatOnlyTheServerHasIsNamed() {
        server.execute("create type mood as enum ('good')");
        server.execute("create function one() returns int return 1");
        server.execute("""
                create table t (
                  id serial primary key, ticket serial, turn int generated always as identity, mood mood,
                  name text collate "und-x-icu")""");
        server.execute("create rule keep as on delete to t do instead nothing");
        server.execute("create policy mine on t using (true)");
        server.execute("create table parts (n int) partition by range (n)");
        server.execute("create table parent (n int)");
        server.execute("create table child () inherits (parent)");
        List<String> omitted = new ArrayList<>();

        transactions()
                .read(session ->
                        SqliteFiles.replace(folder.resolve("a.db"), PostgresSource.all(session), omitted::add));

        assertThat(omitted)
                .containsExactlyInAnyOrder(
                        "the type mood",
                        "the function one",
                        "the counter of t.ticket",
                        "the counter of t.turn",
                        "the collation of t.name",
                        "the rule keep",
                        "the policy mine",
                        "the partitions of parts, which becomes one table",
                        "the inheritance of child, whose rows its parent gets too");
    }

    @Test
    void companionsInAnotherProgramsTableAreNotLost() {
        server.execute("create table t (at timestamptz, at__nanos smallint, name text, name__zone text)");
        server.execute("insert into t values ('2024-03-01 12:00Z', 7, 'a', 'b')");

        assertThat(columnIn(savedFile(), "select at || ' ' || name || name__zone from t"))
                .containsExactly("2024-03-01T12:00:00.000000007Z ab");
    }

    @Test
    void theComparisonRefusesANumberThatTheFileWouldRoundAndKeepsTheOldFile() throws IOException {
        store.loadFrom(
                fileOf("create table t (id integer primary key, v numeric); insert into t values (1, 1), (2, 2)"));
        Path file = savedFile();
        byte[] before = Files.readAllBytes(file);
        server.execute("update t set v = 0.12345678901234567890123 where id = 2");

        assertThatThrownBy(() -> store.saveTo(file))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("Table t, id 2, column v, cannot be copied: its value would change");
        assertThat(file).hasBinaryContent(before);
        assertThat(folder).isDirectoryNotContaining("glob:**.tmp");
    }

    private Transactions transactions() {
        return ((PostgresModelStore) store).unwrap(Transactions.class);
    }
}
