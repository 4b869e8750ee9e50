package io.modelstore.database;

import static io.modelstore.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;

@SqliteOnly
class TransformTest extends StoreFixture {

    Table items;

    @BeforeEach
    void fill() {
        database.executeScript("""
                create table makers (id integer primary key);
                create table items (
                  id integer primary key autoincrement, -- the key, really
                  code text collate nocase constraint one_code unique on conflict ignore,
                  size text not null default (1 + 1) check (size <> 'x,)'),
                  maker references makers on delete set null on update set default not deferrable,
                  parent integer references items on delete cascade,
                  note default null,
                  double as (size * 2) stored,
                  check (id > 0) unique (size, maker));
                create table parts (item references items on delete cascade, name);
                create table log (entry);
                create index by_size on items (size desc) where size > 0;
                create index by_note on items (note);
                create view codes as select code from items;
                insert into makers values (1);
                insert into items (id, code, size, maker, parent, note) values
                  (3, 'a', '10', 1, null, 'red apple'), (7, 'b', '20', 1, 3, 'green pear'), (50, 'gone', '1', null, null, null);
                delete from items where id = 50;
                insert into parts (rowid, item, name) values (5, 3, 'stem'), (9, 7, 'core');
                create trigger logged after insert on items begin insert into log values (new.code); end;
                create trigger deleted after delete on items begin insert into log values ('deleted'); end""");
        items = database.table("items");
        items.searchIndex().enable("note");
    }

    String dump() {
        StringBuilder dump = new StringBuilder();
        database.dump(dump);
        return dump.toString();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRebuildKeepsEverythingElse(boolean inTransaction) {
        List<ForeignKey> keys = items.foreignKeys();
        Runnable transform = () -> items.transform(new Transform()
                .type("size", ColumnType.INTEGER)
                .rename("code", "sku")
                .rename("note", "text")
                .order("size"));
        if (inTransaction) {
            database.inTransaction(transform);
        } else {
            transform.run();
        }

        assertThat(items.get(7))
                .contains(row(
                        "size",
                        20L,
                        "id",
                        7L,
                        "sku",
                        "b",
                        "maker",
                        1L,
                        "parent",
                        3L,
                        "text",
                        "green pear",
                        "double",
                        40L));
        assertThat(column("select name from parts")).containsExactly("stem", "core");
        assertThat(column("select entry from log")).isEmpty();
        assertThat(items.foreignKeys()).isEqualTo(keys);
        assertThat(items.indexes()).extracting(IndexInfo::name).contains("by_size", "by_note");
        assertThat(items.insert(row("sku", "c", "text", "red plum")))
                .as("the counter")
                .isEqualTo(51L);
        assertThat(items.get(51).orElseThrow()).containsEntry("size", 2L);
        assertThat(items.insert(row("sku", "C")))
                .as("collation, UNIQUE and its conflict clause")
                .isNull();
        assertThatThrownBy(() -> items.insert(row("size", "x,)")))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("CHECK");
        assertThatThrownBy(() -> items.insert(row("id", -1)))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("CHECK");
        assertThatThrownBy(() -> items.insert(row("size", 10, "maker", 1))).isInstanceOf(DuplicateKeyException.class);
        assertThat(column("select entry from log")).containsExactly("c");
        assertThat(column("select * from codes")).containsExactly("a", "b", "c");
        assertThat(items.search("red").count()).isEqualTo(2);
        items.delete(3);
        reopen();
        assertThat(column("select name from parts"))
                .as("the cascade still works")
                .isEmpty();
        assertThat(Prerequisites.run("sqlite3", file().toString(), "pragma integrity_check"))
                .isEqualTo("ok");
    }

    @Test
    void aRolledBackRebuildLeavesNoTrace() {
        String before = dump();

        database.inTransaction(() -> {
            catchThrowable(() -> database.inTransaction(() -> {
                items.transform(new Transform().order("note"));
                throw new IllegalStateException();
            }));
            assertThat(dump()).isEqualTo(before);
        });

        assertThat(dump()).isEqualTo(before);
    }

    static Stream<Arguments> impossible() {
        return Stream.of(
                Arguments.of(new Transform().drop("code"), "view codes"),
                Arguments.of(new Transform().drop("note"), "search index"),
                Arguments.of(new Transform().drop("size"), "size"),
                Arguments.of(new Transform().drop("id"), "'parts' refers"),
                Arguments.of(new Transform().drop("nothing"), "no column 'nothing'"),
                Arguments.of(new Transform().notNull("parent", true), "Correct those rows"),
                Arguments.of(new Transform().primaryKey("maker"), "UNIQUE"),
                Arguments.of(new Transform().primaryKey("code"), "Correct that first"),
                Arguments.of(new Transform().rename("code", "size"), "duplicate column"),
                Arguments.of(new Transform().type("id", ColumnType.TEXT), "AUTOINCREMENT"),
                Arguments.of(new Transform().dropForeignKey("code"), "no foreign key"),
                Arguments.of(new Transform().type("code", ColumnType.INTEGER).strict(true), "items.code"));
    }

    @ParameterizedTest
    @MethodSource("impossible")
    void whatCannotBeKeptIsRefusedAndChangesNothing(Transform changes, String reason) {
        String before = dump();

        assertThatThrownBy(() -> items.transform(changes))
                .isInstanceOf(DataAccessException.class)
                .hasMessageContaining(reason);

        assertThat(dump()).isEqualTo(before);
        assertThat(value("pragma writable_schema")).isEqualTo(0L);
    }

    @Test
    void alterTableIsPreferred() {
        Table parts = database.table("parts");

        assertThat(parts.transformSql(
                        new Transform().rename("name", "title").drop("item").notNull("name", true)))
                .containsExactly(
                        "ALTER TABLE \"parts\" ALTER COLUMN \"name\" SET NOT NULL",
                        "ALTER TABLE \"parts\" DROP COLUMN \"item\"",
                        "ALTER TABLE \"parts\" RENAME COLUMN \"name\" TO \"title\"");
        assertThat(parts.columns()).extracting(ColumnInfo::name).containsExactly("item", "name");
    }

    @Test
    void thePreviewRunsAsAScript() {
        database.executeScript(String.join(";\n", items.transformSql(new Transform().type("size", ColumnType.REAL))));

        assertThat(column("select size from items order by id")).containsExactly(10.0, 20.0);
        assertThat(database.table("parts").count()).isEqualTo(2);
    }

    @Test
    void keysDefaultsAndSwappedNames() {
        Table parts = database.table("parts");

        parts.transform(new Transform()
                .primaryKey("name", "item")
                .defaultValue("name", "it's")
                .dropForeignKey("item"));
        assertThat(column("select rowid from parts order by 1")).containsExactly(5L, 9L);
        assertThat(parts.insert(row("item", 99))).isEqualTo(List.of("it's", 99L));

        parts.transform(new Transform()
                .primaryKey("number")
                .defaultValue("name", null)
                .rename("name", "item")
                .rename("item", "name")
                .strict(true));
        assertThat(parts.get(9)).contains(row("number", 9L, "name", 7L, "item", "core"));
        assertThat(parts.columns()).allMatch(column -> column.defaultSql() == null);

        parts.transform(new Transform().drop("number"));
        assertThat(parts.usesRowId()).isTrue();
        assertThat(parts.get(9)).isPresent();
    }

    @Test
    void aNumberThatWouldBeRoundedStopsATypeChange() {
        Table log = database.table("log");
        log.insert(row("entry", "1234567890123456789012345"));

        assertThatThrownBy(() -> log.transform(new Transform().type("entry", ColumnType.INTEGER)))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("more digits");
    }

    @Test
    void everyChinookTableSurvives() {
        try (Database chinook = Database.open(Prerequisites.copyOfData("chinook/Chinook_Sqlite.sqlite", folder))) {
            assertThat(chinook.tables()).hasSize(11);
            for (Table table : chinook.tables()) {
                Supplier<List<Object>> state = () -> List.of(
                        table.rows()
                                .selectSql("rowid as row, *")
                                .orderBy("rowid")
                                .list(),
                        Set.copyOf(table.columns()),
                        Set.copyOf(table.indexes()),
                        table.foreignKeys(),
                        table.primaryKey());
                List<Object> before = state.get();
                String last = table.columns().get(table.columns().size() - 1).name();

                table.transform(new Transform().order(last));

                assertThat(table.columns().get(0).name()).isEqualTo(last);
                assertThat(state.get().equals(before)).as(table.name()).isTrue();
            }
            assertThat(chinook.query("pragma foreign_key_check")).isEmpty();
            assertThat(chinook.query("pragma integrity_check")).containsExactly(row("integrity_check", "ok"));
        }
    }
}
