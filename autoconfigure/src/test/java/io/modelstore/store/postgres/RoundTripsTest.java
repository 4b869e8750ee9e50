package io.modelstore.store.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.Owned;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Version;

/** Each statement may be a round trip to the server, so their number follows a model's depth and not its size. */
class RoundTripsTest extends StoreFixture {

    RoundTripsTest() {
        super("postgres");
    }

    record Product(String id, @Indexed(unique = true) String name) {}

    record Line(Long id, Product product, int quantity) {}

    record Basket(Long id, String note, @Owned List<Line> lines) {}

    record Counter(Long id, @Version Long version, int count) {}

    /** Baskets of different sizes share no row. */
    private static List<Basket> baskets(int count, int firstLine, int lines) {
        return IntStream.range(0, count)
                .mapToObj(basket -> {
                    long id = count * 1000L + basket;
                    List<Line> own = IntStream.range(firstLine, firstLine + lines)
                            .mapToObj(
                                    line -> new Line(id * 10 + line, new Product(id + "/" + line, id + "/" + line), 1))
                            .toList();
                    return new Basket(id, "from " + firstLine, own);
                })
                .toList();
    }

    private static List<Long> ids(int count) {
        return baskets(count, 0, 0).stream().map(Basket::id).toList();
    }

    /** The first run creates the tables, and the second reads the catalog. */
    private void assertSameStatementsAtAnySize(IntConsumer work) {
        work.accept(1);
        work.accept(2);
        List<String> few = statementsOf(() -> work.accept(3));
        List<String> many = statementsOf(() -> work.accept(60));

        assertThat(many).hasSameSizeAs(few);
    }

    @Test
    void graphsAreSavedEditedLoadedAndDeletedLevelByLevel() {
        assertSameStatementsAtAnySize(count -> store.saveAll(baskets(count, 0, 3)));
        assertSameStatementsAtAnySize(count -> store.saveAll(baskets(count, 1, 2)));
        assertSameStatementsAtAnySize(count ->
                assertThat(store.table(Basket.class).findAllById(ids(count))).isEqualTo(baskets(count, 1, 2)));
        assertSameStatementsAtAnySize(count -> store.table(Basket.class)
                .where("id >= ? and id < ?", count * 1000L, count * 1000L + count)
                .delete());

        assertThat(store.findAll(Line.class)).isEmpty();
    }

    @Test
    void versionsAreCheckedTogether() {
        assertSameStatementsAtAnySize(count -> {
            List<Counter> saved = store.saveAll(IntStream.range(0, count)
                    .mapToObj(i -> new Counter(count * 1000L + i, null, 0))
                    .toList());
            store.saveAll(saved.stream()
                    .map(counter -> new Counter(counter.id(), counter.version(), 1))
                    .toList());
        });
    }

    @Test
    void unchangedRowsAreNotWritten() {
        store.saveAll(baskets(5, 0, 3));

        assertThat(rowsChangedBy(() -> store.saveAll(baskets(5, 0, 3)))).isZero();
    }

    record Word(String id, int writer) {}

    @Test
    void rowsKeepTheOrderOfTheirSaveAndTheLastOfOneKeyStands() {
        store.saveAll(List.of(new Word("c", 1), new Word("a", 1), new Word("c", 2), new Word("b", 1)));
        store.saveAll(List.of(new Product("z", "1"), new Product("y", "2"), new Product("z", "3")));

        assertThat(store.findAll(Word.class)).containsExactly(new Word("c", 2), new Word("a", 1), new Word("b", 1));
        assertThat(store.findAll(Product.class)).containsExactly(new Product("z", "3"), new Product("y", "2"));
    }

    /** A caller's transaction is not tried again, so a deadlock would show. */
    @Test
    void writersOfTheSameRowsInAnyOrderDoNotDeadlock() {
        store.save(new Word("first", 0));

        List<CompletableFuture<Void>> writers = IntStream.range(0, 4)
                .mapToObj(writer ->
                        CompletableFuture.runAsync(() -> saveShuffled(writer), work -> new Thread(work).start()))
                .toList();
        writers.forEach(CompletableFuture::join);

        assertThat(column("select distinct writer from \"Word\" where id <> 'first'"))
                .hasSize(1);
    }

    private void saveShuffled(int writer) {
        List<Word> words = new ArrayList<>();
        IntStream.range(0, 500).forEach(i -> words.add(new Word("w" + i, writer)));
        Random random = new Random(writer);
        for (int round = 0; round < 5; round++) {
            Collections.shuffle(words, random);
            store.inTransaction(() -> store.saveAll(words));
        }
    }
}
