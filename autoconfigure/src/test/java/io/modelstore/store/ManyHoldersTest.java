package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How a graph is read depends on the number of holders, and on how close their ids lie. What comes back must not. */
class ManyHoldersTest extends StoreFixture {

    record Book(long id, String title) {}

    record Shelf(long id, Book favourite, List<Book> books, Map<String, Book> byLabel) {}

    record Box(String id, List<Book> books) {}

    private static Book book(long id) {
        return new Book(id, "Book " + id);
    }

    private static Shelf shelf(long id) {
        Map<String, Book> byLabel = new LinkedHashMap<>();
        byLabel.put("z", book(id));
        byLabel.put("a", book(7));
        List<Book> books = id % 5 == 0 ? List.of() : Arrays.asList(book(id), null, book(7), book(id));
        return new Shelf(id, book(id), books, byLabel);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 20", "1, 1, 300", "-400, 1, 300", "1, 1000, 300", "9223372036854775000, 1, 300"})
    void graphsComeBackEqual(long firstId, long step, int count) {
        List<Shelf> shelves = LongStream.range(0, count)
                .mapToObj(i -> shelf(firstId + i * step))
                .toList();
        store.saveAll(shelves);
        List<Shelf> some = shelves.stream().filter(shelf -> shelf.id() % 3 != 0).toList();

        List<Shelf> found = store.findAll(Shelf.class);

        assertThat(found).isEqualTo(shelves);
        assertThat(found)
                .allSatisfy(shelf -> assertThat(shelf.byLabel().keySet()).containsExactly("z", "a"));
        assertThat(found.get(0).byLabel().get("a"))
                .isSameAs(found.get(count - 1).byLabel().get("a"));
        assertThat(store.table(Shelf.class)
                        .findAllById(some.stream().map(Shelf::id).toList()))
                .isEqualTo(some);
        assertThat(store.inTransaction(() -> store.findAll(Shelf.class))).isEqualTo(shelves);
    }

    @Test
    void modelsComeInTheOrderOfTheirIdsWhereverTheirRowsLie() {
        List.of(3L, -1L, 9L, 5L).forEach(id -> store.save(shelf(id)));
        store.save(new Book(5, "changed"));

        assertThat(store.findAll(Book.class)).extracting(Book::id).containsExactly(-1L, 3L, 5L, 7L, 9L);
        assertThat(store.findAll(Shelf.class)).extracting(Shelf::id).containsExactly(-1L, 3L, 5L, 9L);
    }

    @Test
    void editedListsOfHoldersWithTextIdsKeepTheirOrder() {
        List<Box> boxes = new ArrayList<>();
        for (int i = 1; i <= 300; i++) {
            boxes.add(new Box("box " + i, List.of(book(i), book(i + 1))));
        }
        store.saveAll(boxes);
        boxes.replaceAll(box -> new Box(box.id(), List.of(book(999), box.books().get(1))));
        store.saveAll(boxes);

        assertThat(store.findAll(Box.class)).isEqualTo(boxes);
    }
}
