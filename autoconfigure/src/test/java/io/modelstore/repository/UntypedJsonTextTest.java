package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.StoreFixture;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Keywords for text, on a value inside JSON whose class is {@code Object}. */
class UntypedJsonTextTest extends StoreFixture {

    record Box(Object extra) {}

    record Item(long id, Box box) {}

    interface Items extends ModelRepository<Item, Long> {
        List<Item> findByBoxExtraContaining(String part);

        List<Item> findByBoxExtraNotContaining(String part);

        List<Item> findByBoxExtraStartingWith(String start);

        List<Item> findByBoxExtraEndingWith(String end);

        List<Item> findByBoxExtraLike(String pattern);

        List<Item> findByBoxExtraMatches(String regex);

        List<Item> findByBoxExtraAllIgnoreCase(Object value);

        List<Item> findByBoxExtraInAllIgnoreCase(List<Object> values);

        List<Item> findByBoxExtraContainingAllIgnoreCase(String part);

        List<Item> findByBoxExtraIgnoreCase(String value);

        List<Item> findByBoxExtraOrderByBoxExtra(Object value);
    }

    private Items items;

    @BeforeEach
    void fill() {
        long id = 1;
        for (Object extra : Arrays.asList("École \"A\"", "école", 125, true, "", null)) {
            store.save(new Item(id++, new Box(extra)));
        }
        items = new ModelRepositoryFactory(store).getRepository(Items.class);
    }

    private static void assertIds(List<Item> found, Long... ids) {
        assertThat(found).extracting(Item::id).containsExactly(ids);
    }

    @Test
    void textIsSearchedWithoutTheQuotesOfJson() {
        assertIds(items.findByBoxExtraContaining("\""), 1L);
        assertIds(items.findByBoxExtraNotContaining("cole"), 3L, 4L, 5L, 6L);
        assertIds(items.findByBoxExtraStartingWith("é"), 2L);
        assertIds(items.findByBoxExtraEndingWith("le"), 2L);
        assertIds(items.findByBoxExtraLike("_cole%"), 1L, 2L);
        assertIds(items.findByBoxExtraMatches("^.cole$"), 2L);
    }

    @Test
    void numbersAndBooleansAreSearchedAsTheirDigits() {
        assertIds(items.findByBoxExtraContaining("1"), 3L, 4L);
        assertIds(items.findByBoxExtraStartingWith("12"), 3L);
        assertIds(items.findByBoxExtraEndingWith("25"), 3L);
        assertIds(items.findByBoxExtraOrderByBoxExtra(125), 3L);
    }

    @Test
    void caseIsIgnored() {
        assertIds(items.findByBoxExtraIgnoreCase("ÉCOLE"), 2L);
        assertIds(items.findByBoxExtraAllIgnoreCase("école \"a\""), 1L);
        assertIds(items.findByBoxExtraAllIgnoreCase(125), 3L);
        assertIds(items.findByBoxExtraInAllIgnoreCase(List.of("ÉCOLE", 125)), 2L, 3L);
        assertIds(items.findByBoxExtraContainingAllIgnoreCase("ÉCO"), 1L, 2L);
    }
}
