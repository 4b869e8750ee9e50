package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.StoreFixture;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class ContainersTest extends StoreFixture {

    record Item(String id, String name) {}

    record Details(String note, Integer size) {}

    record Box(
            long id,
            Optional<Item> maybe,
            List<Item> list,
            Set<Item> set,
            Item[] array,
            Map<LocalDate, Item> map,
            Details details) {}

    static final Item A = new Item("a", "A");
    static final Item B = new Item("b", "B");
    static final Item C = new Item("c", "C");

    void assertKept(Box box) {
        assertThat(reloaded(box)).usingRecursiveComparison().isEqualTo(box);
    }

    @Test
    void orderAndRepeatsAreKept() {
        Map<LocalDate, Item> map = new LinkedHashMap<>();
        map.put(LocalDate.of(2024, 5, 1), C);
        map.put(LocalDate.of(2023, 1, 1), C);
        assertKept(new Box(
                1,
                Optional.of(A),
                List.of(C, A, B, A),
                new LinkedHashSet<>(List.of(C, A)),
                new Item[] {B, B, A},
                map,
                null));

        Box loaded = store.findAll(Box.class).get(0);
        assertThat(loaded.set).containsExactly(C, A);
        assertThat(loaded.map).containsExactlyEntriesOf(map);
        assertThat(column("select target from Box_list order by position")).containsExactly("c", "a", "b", "a");
        assertThat(store.table(Item.class).count()).isEqualTo(3);
    }

    @Test
    void nullEmptyAndHoldingNullStayDistinct() {
        assertKept(new Box(
                1,
                Optional.empty(),
                Arrays.asList((Item) null),
                Collections.singleton(null),
                new Item[] {null, A},
                Collections.singletonMap(null, null),
                new Details(null, null)));
        assertKept(new Box(1, Optional.empty(), null, null, null, null, null));
        assertKept(new Box(1, Optional.empty(), List.of(), Set.of(), new Item[0], Map.of(), null));
    }

    @Test
    void otherCollectionTypes() {
        record Others(
                long id,
                Deque<Item> queue,
                Collection<Item> any,
                TreeMap<String, Item> sorted,
                EnumMap<DayOfWeek, Item> days,
                List<List<Item>> grid,
                Map<Details, Item> byDetails,
                Map<Details, String> json) {}

        assertComesBackEqual(new Others(
                1,
                new LinkedList<>(List.of(B, A)),
                List.of(A),
                new TreeMap<>(Map.of("z", A)),
                new EnumMap<>(Map.of(DayOfWeek.MONDAY, B)),
                List.of(List.of(C)),
                Map.of(new Details("d", 1), A),
                Map.of(new Details(null, 2), "j")));
    }
}
