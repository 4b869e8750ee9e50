package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.console.internal.edit.RowWriter;
import io.modelstore.console.internal.edit.StoredRow;
import io.modelstore.console.internal.edit.Typed;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.database.Database;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Writes to tables that belong to no model. */
class RowWriterTest {

    private final Database database = Database.inMemory();
    private final RowWriter items = new RowWriter(database, "item");

    @BeforeEach
    void fill() {
        database.executeScript("""
                create table item (id integer primary key, name text unique on conflict replace, size real default 2,
                    twice as (size * 2), extra, parent references item deferrable initially deferred);
                create table pair (a text, b blob, note text, primary key (a, b)) without rowid;
                create table log (line text);
                create view names as select name from item;
                create virtual table words using fts5(word);
                create table _modelstore_meta (key, value);
                insert into item (id, name) values (1, 'one');
                insert into pair values ('007', x'00', 'kept'), ('7', x'00', 'kept');
                """);
    }

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void insertsWithDefaultsAndTheTypesOfTheColumns() {
        List<StoredRow> rows = items.insert(List.of(
                Map.of("NAME", new Typed("12"), "extra", new Typed("12")),
                Map.of("size", new BigDecimal("1.5"), "extra", new Typed("007")),
                Map.of()));

        assertThat(rows.get(0).values().values()).containsExactly(2L, "12", 2.0, 4.0, 12L, null);
        assertThat(rows.get(1).values().values()).containsExactly(3L, null, 1.5, 3.0, "007", null);
        assertThat(rows.get(2).key()).isEqualTo(Map.of("id", 4L));
    }

    @Test
    void refusesAllRowsForOne() {
        Map<String, Object> good = Map.of("name", "two");

        assertRefused(409, "Row 2: UNIQUE", () -> items.insert(List.of(good, Map.of("name", "one"))));
        assertRefused(409, "missing row", () -> items.insert(List.of(good, Map.of("parent", 99))));
        assertRefused(400, "holds numbers", () -> items.insert(List.of(good, Map.of("size", "big"))));
        assertRefused(400, "digits", () -> items.insert(List.of(Map.of("size", "12345678901234567890123"))));
        assertRefused(400, "no column 'nmae'", () -> items.insert(List.of(good, Map.of("nmae", "x"))));
        assertRefused(400, "computed", () -> items.insert(List.of(Map.of("twice", 1))));
    }

    @Test
    void refusesARowThatHasChangedOrGone() {
        Map<String, Object> key = Map.of("id", 1);
        String read = items.find(key).fingerprint();
        String written = items.update(key, Map.of("extra", ""), read).fingerprint();

        assertRefused(412, "has changed", () -> items.update(key, Map.of("name", "uno"), read));
        assertRefused(412, "has changed", () -> items.delete(key, read));
        items.delete(key, written);
        assertRefused(404, "no such row", () -> items.delete(key, null));
    }

    @Test
    void findsARowByACompositeKeyOrItsRowid() {
        RowWriter pairs = new RowWriter(database, "pair");
        pairs.update(Map.of("a", new Typed("007"), "b", new byte[1]), Map.of("a", "008", "note", "moved"), null);
        RowWriter log = new RowWriter(database, "log");
        List<StoredRow> twins = log.insert(List.of(Map.of("line", "same"), Map.of("line", "same")));
        log.delete(twins.get(0).key(), null);

        assertThat(database.query("select a || note as x from pair"))
                .containsExactly(Map.of("x", "008moved"), Map.of("x", "7kept"));
        assertThat(database.query("select rowid as x from log")).containsExactly(Map.of("x", 2L));
        assertRefused(400, "named by [a, b]", () -> pairs.delete(Map.of("a", "7"), null));
    }

    @Test
    void writesOnlyOrdinaryTables() {
        for (String table : List.of("names", "words", "words_data", "_modelstore_meta", "sqlite_schema")) {
            assertRefused(403, table, () -> new RowWriter(database, table).insert(List.of(Map.of())));
        }
        assertRefused(404, "no table", () -> new RowWriter(database, "none").insert(List.of(Map.of())));
    }

    private void assertRefused(int status, String words, Runnable write) {
        assertRefused(database, status, words, write);
    }

    static void assertRefused(Database database, int status, String words, Runnable write) {
        StringBuilder before = new StringBuilder();
        database.dump(before);
        assertThatThrownBy(write::run)
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(words)
                .hasFieldOrPropertyWithValue("status", status);
        StringBuilder after = new StringBuilder();
        database.dump(after);
        assertThat(after.toString()).isEqualTo(before.toString());
    }
}
