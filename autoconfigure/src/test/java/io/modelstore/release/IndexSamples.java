package io.modelstore.release;

import io.modelstore.Indexed;
import io.modelstore.Searchable;
import io.modelstore.database.SearchOptions;
import io.modelstore.database.Table;
import io.modelstore.database.WriteOptions;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The models and rows of the files that hold each kind of index, full-text ones included. */
final class IndexSamples {

    record Visit(Long id, @Indexed String town) {}

    record Member(Long id, @Indexed(unique = true) String email) {}

    @Indexed({"guest", "night"})
    @Indexed(
            value = {"room", "night"},
            unique = true)
    record Booking(Long id, String guest, int room, int night) {}

    record Article(
            Long id, @Searchable String title, @Searchable String body) {}

    record Page(String id, @Searchable String text) {}

    static final Article MILL = new Article(1L, "The old mill", "By the river");
    static final Article BRIDGE = new Article(2L, "A bridge", "Over the river at Tromsø");
    static final Page HOME = new Page("home", "welcome aboard");
    static final Page ABOUT = new Page("about", "the crew aboard");

    private IndexSamples() {}

    static void writeAll(SampleWriter files) {
        files.saving("index-plain", new Visit(1L, "Oslo"), new Visit(2L, "Oslo"));
        files.saving("index-unique", new Member(1L, "a@x"), new Member(2L, "b@x"));
        files.saving("index-compound", new Booking(1L, "Ann", 7, 1), new Booking(2L, "Ann", 8, 1));
        files.saving("search-integer-id", MILL, BRIDGE);
        // The index goes by row id, so the deleted row leaves a gap that a rebuilt table must not close.
        files.models("search-text-id", store -> {
            store.saveAll(List.of(HOME, new Page("draft", "unfinished"), ABOUT));
            store.table(Page.class).deleteById("draft");
        });
        files.tables("search-toolkit", database -> {
            for (String name : List.of("fts5", "fts4")) {
                Table places = database.table("places_" + name).with(new WriteOptions().primaryKey("id"));
                places.insert(new TreeMap<>(Map.of("id", 1, "note", "by the old mill")));
                places.insert(Map.of("id", 2, "note", "near the bridge"));
            }
            database.table("places_fts5").searchIndex().enable("note");
            database.table("places_fts4").searchIndex().enable(new SearchOptions().fts4(), "note");
        });
    }
}
