package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.read.Filter;
import io.modelstore.console.internal.read.Page;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Next and Previous give each row once, in the order of the download. */
class PagingTest extends ConsoleFixture {

    @BeforeEach
    void fill() {
        database.executeScript("""
                create table plain (n integer primary key, mixed, word text collate nocase, long text);
                insert into plain select id,
                    case id % 6 when 0 then null when 1 then id % 4 when 2 then id % 5 / 3.0 when 3 then 'é' || id % 4
                        when 4 then cast(id % 3 || '' as blob) else cast(x'41ff' as text) end,
                    case id % 4 when 0 then 'a' when 1 then 'A' when 2 then 'b' end,
                    printf('%.*c', id % 3 * 40000, 'x')
                from album where id <= 40;
                create table indexed as select * from plain;
                create index by_mixed on indexed (mixed);
                create index by_word on indexed (word);
                create table pair (n, mixed, word text not null, primary key (word, n)) without rowid;
                insert into pair select n, mixed, coalesce(word, '') from plain;
                create table nullkey (n, mixed, word text primary key);
                insert into nullkey select n, mixed, iif(n % 2, null, 'k' || n) from plain;
                create view seen as select * from plain;
                """);
    }

    private Page<Object> page(Link link) {
        return new Selection(new Sandbox(database), link).page(3, row -> row.get("n"));
    }

    private static Link table(String name) {
        return new Link("table", List.of()).plus("name", name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "indexed", "pair", "nullkey", "seen"})
    void bothWaysInEveryOrder(String name) {
        walk(table(name));
        for (String column : new Selection(new Sandbox(database), table(name)).names()) {
            walk(table(name).plus("sort", column));
            walk(table(name).plus("sort", column).plus("down", 1));
        }
    }

    private void walk(Link first) {
        Sandbox sandbox = new Sandbox(database);
        List<Object> expected = sandbox.rows(new Selection(sandbox, first).select("n"), Sandbox.PAGE_TIME).stream()
                .map(row -> row[0])
                .toList();
        Page<Object> page = page(first);
        List<Object> forwards = new ArrayList<>(page.rows());
        while (page.next() != null && forwards.size() <= 40) {
            page = page(page.next());
            assertThat(page.rowsBefore()).isEqualTo(forwards.size());
            forwards.addAll(page.rows());
        }
        List<Object> backwards = new ArrayList<>(page.rows());
        while (page.previous() != null && backwards.size() <= 40) {
            page = page(page.previous());
            backwards.addAll(0, page.rows());
        }
        assertThat(forwards).as("%s", first).hasSize(40).isEqualTo(expected).isEqualTo(backwards);
    }

    @Test
    void deletedRowsDoNotShiftTheNextPage() {
        Link next = page(table("plain")).next();
        database.execute("delete from plain where n <= 3");

        assertThat(page(next).rows()).containsExactly(4L, 5L, 6L);
    }

    @Test
    void earlierRowsAreNotRead() {
        Link next = page(table("plain").plus("page", 10)).next();
        database.executeScript("alter table plain add trap as (iif(n < 30, abs(-9223372036854775807 - 1), 1))");
        List<Filter> readsTheTrap = List.of(Filter.equalTo("trap", 1));
        Link filtered = Filter.added(table("plain"), readsTheTrap);

        assertThat(page(filtered.plus("cursor", next.get("cursor"))).rows()).containsExactly(31L, 32L, 33L);
        assertThat(get(filtered.plus("page", 11)).body()).contains("integer overflow");
    }

    @Test
    void aPageNumberLeadsOnByKey() {
        Page<Object> third = page(table("plain").plus("page", 3));

        assertThat(page(third.next()).rows()).containsExactly(10L, 11L, 12L);
        assertThat(page(third.previous()).rows()).containsExactly(4L, 5L, 6L);
    }

    @Test
    void aCursorThatDoesNotFitIsRefused() {
        Link next = page(table("plain").plus("sort", "word")).next();

        for (Link bad : List.of(next.with("sort", "mixed"), next.with("cursor", "AAAA"), next.with("cursor", "<"))) {
            assertThat(get(bad).statusCode()).isEqualTo(400);
            assertThat(get(bad).body()).contains("Start again without it");
        }
    }
}
