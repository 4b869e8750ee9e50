package io.modelstore.release;

import static io.modelstore.release.IndexSamples.ABOUT;
import static io.modelstore.release.IndexSamples.BRIDGE;
import static io.modelstore.release.IndexSamples.HOME;
import static io.modelstore.release.IndexSamples.MILL;
import static io.modelstore.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.Table;
import io.modelstore.release.IndexSamples.Article;
import io.modelstore.release.IndexSamples.Booking;
import io.modelstore.release.IndexSamples.Member;
import io.modelstore.release.IndexSamples.Page;
import io.modelstore.release.IndexSamples.Visit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DuplicateKeyException;

/** Each kind of index that the release wrote still answers, and follows later writes. */
class ReleasedIndexesTest extends ReleasedFileFixture {

    @Test
    void aPlainIndex() {
        openCopyOf("index-plain");
        assertHolds(Visit.class, new Visit(1L, "Oslo"), new Visit(2L, "Oslo"));

        store.save(new Visit(3L, "Oslo"));
        store.save(new Visit(1L, "Bodø"));
        delete(Visit.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(Visit.class, new Visit(1L, "Bodø"), new Visit(3L, "Oslo"));
        assertThat(store.table(Visit.class).where("town = ?", "Oslo").list()).containsExactly(new Visit(3L, "Oslo"));
        assertThat(planOf("select * from Visit where town = 'Oslo'")).contains("_modelstore_index_", "(town=?)");
        assertThat(database.table("Visit").indexes()).hasSize(1);
    }

    @Test
    void aUniqueIndex() {
        openCopyOf("index-unique");
        assertHolds(Member.class, new Member(1L, "a@x"), new Member(2L, "b@x"));
        assertDuplicate(new Member(3L, "a@x"));

        store.save(new Member(1L, "new@x"));
        delete(Member.class, 2);
        store.save(new Member(3L, "b@x"));

        reopenAndCheckIntegrity();
        assertHolds(Member.class, new Member(1L, "new@x"), new Member(3L, "b@x"));
        assertDuplicate(new Member(4L, "new@x"));
        assertThat(database.table("Member").indexes()).hasSize(1);
    }

    @Test
    void compoundIndexes() {
        openCopyOf("index-compound");
        assertHolds(Booking.class, new Booking(1L, "Ann", 7, 1), new Booking(2L, "Ann", 8, 1));
        assertDuplicate(new Booking(3L, "Bo", 7, 1));

        Booking added = store.save(new Booking(3L, "Bo", 7, 2));
        Booking changed = store.save(new Booking(1L, "Ann", 9, 1));
        delete(Booking.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(Booking.class, changed, added);
        assertThat(planOf("select * from Booking where guest = 'Bo' and night = 2"))
                .contains("_modelstore_index_", "(guest=? AND night=?)");
        assertThat(database.table("Booking").indexes()).hasSize(2);
    }

    @Test
    void searchOnAnIntegerId() {
        openCopyOf("search-integer-id");
        assertHolds(Article.class, MILL, BRIDGE);
        assertThat(search(Article.class, "river")).containsExactlyInAnyOrder(MILL, BRIDGE);
        assertThat(search(Article.class, "mill")).containsExactly(MILL);
        assertThat(search(Article.class, "Tromsø")).containsExactly(BRIDGE);

        Article added = store.save(new Article(3L, "A ferry", "Down the river"));
        Article changed = store.save(new Article(1L, "The new mill", "On the hill"));
        delete(Article.class, 2);

        reopenAndCheckIntegrity();
        assertThat(search(Article.class, "river")).containsExactly(added);
        assertThat(search(Article.class, "hill")).containsExactly(changed);
        assertThat(column("select rowid from _modelstore_search_Article('old OR bridge')"))
                .isEmpty();
    }

    @Test
    void searchOnATextIdWithADeletedRow() {
        openCopyOf("search-text-id");
        assertHolds(Page.class, HOME, ABOUT);
        assertThat(search(Page.class, "crew")).containsExactly(ABOUT);
        assertThat(search(Page.class, "unfinished")).isEmpty();

        Page added = store.save(new Page("jobs", "join the crew"));
        Page changed = store.save(new Page("about", "our story"));
        delete(Page.class, "home");
        database.vacuum();

        reopenAndCheckIntegrity();
        assertThat(search(Page.class, "crew")).containsExactly(added);
        assertThat(search(Page.class, "story")).containsExactly(changed);
        assertThat(column("select rowid from _modelstore_search_Page('aboard')"))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"places_fts5", "places_fts4"})
    void searchOfTheToolkit(String name) {
        openCopyOf("search-toolkit");
        assertThat(idsFound(name, "the")).containsExactlyInAnyOrder(1L, 2L);
        assertThat(idsFound(name, "mill")).containsExactly(1L);

        Table places = database.table(name);
        places.insert(row("id", 3, "note", "under a bridge"));
        places.update(1, Map.of("note", "on a hill"));
        places.delete(2);

        reopenAndCheckIntegrity();
        assertThat(idsFound(name, "bridge")).containsExactly(3L);
        assertThat(idsFound(name, "hill")).containsExactly(1L);
        assertThat(idsFound(name, "mill")).isEmpty();
    }

    private <T> List<T> search(Class<T> type, String text) {
        return store.table(type).search(text).list();
    }

    private List<Object> idsFound(String table, String text) {
        return database.table(table).search(text).list().stream()
                .map(found -> found.get("id"))
                .toList();
    }

    private String planOf(String query) {
        return database.query("explain query plan " + query).toString();
    }

    private void assertDuplicate(Object model) {
        assertFails(DuplicateKeyException.class, () -> store.save(model), "");
    }
}
