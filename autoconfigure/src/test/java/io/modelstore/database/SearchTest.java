package io.modelstore.database;

import static io.modelstore.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

@SqliteOnly
class SearchTest extends StoreFixture {

    Table notes;

    @BeforeEach
    void fill() {
        notes = database.table("notes");
        notes.insertAll(Stream.of(
                        "a long note that mentions running only once in passing",
                        "running running",
                        "don't use a-b in v1.2",
                        "other",
                        "more",
                        "yet more")
                .map(body -> row("body", body, "stars", body.length())));
    }

    static List<Object> ids(RowQuery query) {
        return query.withKeys().map(RowQuery.Keyed::key).toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void searchIsRankedPlainAndKeptUpToDate(boolean fts4) {
        SearchOptions options = new SearchOptions().tokenizer("porter");
        notes.searchIndex().enable(fts4 ? options.fts4() : options, "body");

        assertThat(database.table(notes.searchIndex().name().orElseThrow()).virtualModule())
                .contains(fts4 ? "FTS4" : "FTS5");
        assertThat(ids(notes.search("runs"))).containsExactly(2L, 1L);
        assertThat(ids(notes.search("runs").where("stars > ?", 20))).containsExactly(1L);
        assertThat(ids(notes.search("runs").orderBy("stars desc").limit(1))).containsExactly(1L);
        assertThat(ids(notes.search("don't a-b v1.2"))).containsExactly(3L);
        assertThat(Stream.of("", "\"", "oth*", "other OR more", "body:other", "("))
                .allMatch(text -> notes.search(text).count() == 0);
        assertThat(ids(notes.searchRaw("oth* OR yet"))).containsExactlyInAnyOrder(4L, 6L);
        assertThat(notes.search("x").sql()).contains("MATCH ?");

        notes.update(4, row("body", "running late"));
        notes.delete(1);
        notes.insert(row("body", "other"));
        database.vacuum();
        notes.searchIndex().optimize();
        assertThat(notes.search("run").list())
                .extracting(found -> found.get("body"))
                .containsExactly("running running", "running late");
        assertThat(notes.search("other").count()).isEqualTo(1);
    }

    @Test
    void noTriggersTheIndexIsPopulatedOrRebuilt() {
        SearchIndex index = notes.searchIndex();
        index.enable(new SearchOptions().noTriggers(), "body");
        notes.insert(row("body", "fresh"));
        notes.update(4, row("body", "fresh"));
        assertThat(ids(notes.search("fresh"))).isEmpty();

        index.populate();
        assertThat(ids(notes.search("fresh"))).containsExactly(7L);
        index.rebuild();
        assertThat(ids(notes.search("fresh"))).containsExactly(4L, 7L);
    }

    @Test
    void replaceAndDisable() {
        notes.searchIndex().enable("body");
        assertThatThrownBy(() -> notes.searchIndex().enable("stars"))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("already has");
        notes.searchIndex().enable(new SearchOptions().replace(), "stars");
        assertThat(ids(notes.search("5"))).containsExactly(4L);

        notes.searchIndex().disable();

        assertThat(column("select name from sqlite_schema")).containsExactly("notes");
        assertThatThrownBy(() -> notes.search("x"))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("no search index");
    }
}
