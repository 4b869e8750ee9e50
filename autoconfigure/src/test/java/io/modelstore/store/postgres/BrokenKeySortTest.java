package io.modelstore.store.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.data.domain.Sort;

/** A sort through a reference meets a row whose target is gone, even if the key broke without a trace in the catalog. */
class BrokenKeySortTest extends StoreFixture {

    BrokenKeySortTest() {
        super("postgres");
    }

    record Maker(Long id, @Indexed String name) {}

    record Item(Long id, Maker maker) {}

    private static Item item(long id) {
        return new Item(id, new Maker(id, "m" + (100_000 + id)));
    }

    private List<Item> firstTwo() {
        return store.table(Item.class)
                .query()
                .orderBy(Sort.by("maker.name"))
                .limit(2)
                .list();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "set local session_replication_role = replica",
                "alter table \"Maker\" disable trigger all",
                "alter table \"Item\" drop constraint \"Item_maker_fkey\""
            })
    void afterAnUncheckedDelete(String turnOffTheKey) {
        store.saveAll(LongStream.range(0, 200).mapToObj(BrokenKeySortTest::item).toList());
        assertThat(firstTwo()).containsExactly(item(0), item(1));

        engine.execute("do $$ begin " + turnOffTheKey + "; delete from \"Maker\" where id = 150; end $$");

        assertFails(DataRetrievalFailureException.class, this::firstTwo, "150");
        assertFails(DataRetrievalFailureException.class, () -> store.inTransaction(this::firstTwo), "150");
    }
}
