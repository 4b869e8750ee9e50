package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelQuery;
import io.modelstore.Searchable;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.QueryCreationException;
import org.springframework.data.util.Streamable;

class ResultLimitsTest extends StoreFixture {

    private static final String ALL = "select * from Item order by id";

    record Item(Long id, String kind, @Searchable String text) {}

    interface Items extends ModelRepository<Item, Long> {
        long deleteTop2ByKind(String kind);

        void removeFirstByKindOrderByIdDesc(String kind);

        Optional<Item> deleteFirstItemByKind(String kind);

        List<Item> deleteByKind(String kind, Pageable pageable);

        Page<Item> deletePageByKind(String kind, Pageable pageable);

        Stream<Item> deleteStreamByKind(String kind, Limit limit);

        long deleteTopicsByKind(String kind, Limit limit);

        long countTop3ByKind(String kind);

        long countFirstEditionsByKind(String kind);

        List<Item> findByKind(String kind, Limit limit);

        Stream<Item> streamByKind(String kind, Limit limit);

        Optional<Item> findOneByKind(String kind, Limit limit);

        Slice<Item> findSliceByKind(String kind, Limit limit);

        Window<Item> findWindowByKind(String kind, Pageable pageable);

        Window<Item> findTop4ByKind(String kind, Pageable pageable);

        Window<Item> findWindowByKind(String kind, Limit limit, ScrollPosition position);

        Window<Item> findTop3ByKind(String kind, @Search String words, ScrollPosition position);

        @Query(ALL)
        List<Item> list(Limit limit);

        @Query(ALL)
        Stream<Item> stream(Limit limit);

        @Query(ALL)
        Optional<Item> one(Limit limit);

        @Query(ALL)
        Slice<Item> slice(Limit limit);
    }

    interface LimitedStatement extends ModelRepository<Item, Long> {
        @Modifying
        @Query("delete from Item")
        int purge(Limit limit);
    }

    interface ScrollingDelete extends ModelRepository<Item, Long> {
        Window<Item> deleteByKind(String kind, ScrollPosition position);
    }

    Items items;

    /** Shorter text ranks higher, so a search lists 9, 10, 7, 8 and so on, in tied pairs. */
    @BeforeEach
    void fill() {
        items = new ModelRepositoryFactory(store).getRepository(Items.class);
        items.saveAll(LongStream.rangeClosed(1, 10)
                .mapToObj(id -> new Item(id, "k", "word" + " filler".repeat((int) (10 - id) / 2)))
                .toList());
    }

    private static List<Long> ids(Iterable<Item> found) {
        return Streamable.of(found).map(Item::id).toList();
    }

    @Test
    void aDeleteHeedsTheLimitInItsName() {
        assertThat(items.deleteTop2ByKind("k")).isEqualTo(2);
        items.removeFirstByKindOrderByIdDesc("k");
        assertThat(items.deleteFirstItemByKind("k")).map(Item::id).contains(3L);

        assertThat(ids(items.findAll())).containsExactly(4L, 5L, 6L, 7L, 8L, 9L);
        assertThat(items.countTop3ByKind("k")).isEqualTo(3);
        assertThat(items.countFirstEditionsByKind("k")).isEqualTo(6);
    }

    @Test
    void aDeleteHeedsItsArguments() {
        assertThat(ids(items.deleteByKind(
                        "k", PageRequest.of(1, 2, Sort.by("id").descending()))))
                .containsExactly(8L, 7L);
        Page<Item> page = items.deletePageByKind("k", PageRequest.of(0, 2));
        assertThat(ids(page)).containsExactly(1L, 2L);
        assertThat(page.getTotalElements()).isEqualTo(8);
        assertThat(items.deleteStreamByKind("k", Limit.of(1)).map(Item::id)).containsExactly(3L);
        assertThat(items.deleteTopicsByKind("k", Limit.of(0))).isZero();
        assertFails(InvalidDataAccessApiUsageException.class, () -> items.deleteTopicsByKind("k", Limit.of(-1)), "-1");

        assertThat(ids(items.findAll())).containsExactly(4L, 5L, 6L, 9L, 10L);
        assertThat(items.deleteTopicsByKind("k", Limit.unlimited())).isEqualTo(5);
    }

    @Test
    void aLimitThatCannotBeHeededIsRefusedAtTheStart() {
        ModelRepositoryFactory factory = new ModelRepositoryFactory(store);

        assertThatThrownBy(() -> factory.getRepository(LimitedStatement.class))
                .isInstanceOf(QueryCreationException.class)
                .hasRootCauseInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContainingAll("purge", "Limit");
        assertThatThrownBy(() -> factory.getRepository(ScrollingDelete.class))
                .isInstanceOf(QueryCreationException.class)
                .hasRootCauseInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("cannot return a Window");
    }

    @Test
    void everyReturnTypeHeedsALimit() {
        for (int most : new int[] {0, 1, 3, 10, 11}) {
            Limit limit = Limit.of(most);
            List<Long> expected =
                    LongStream.rangeClosed(1, Math.min(most, 10)).boxed().toList();
            List<Slice<Item>> slices = List.of(items.findSliceByKind("k", limit), items.slice(limit));
            List<Window<Item>> windows = List.of(
                    items.findWindowByKind("k", limit, ScrollPosition.offset()),
                    items.findWindowByKind("k", limit, ScrollPosition.keyset()));
            List<List<Item>> lists = List.of(
                    items.findByKind("k", limit),
                    items.list(limit),
                    items.streamByKind("k", limit).toList(),
                    items.stream(limit).toList());

            Stream.of(slices, windows, lists)
                    .<Iterable<Item>>flatMap(List::stream)
                    .forEach(found -> assertThat(ids(found)).isEqualTo(expected));
            assertThat(slices).extracting(Slice::hasNext).containsOnly(most < 10);
            assertThat(windows).extracting(Window::hasNext).containsOnly(most < 10);
        }
        assertThat(items.one(Limit.of(1))).map(Item::id).contains(1L);
        assertThat(items.findOneByKind("k", Limit.of(1))).map(Item::id).contains(1L);
        assertThat(items.one(Limit.of(0))).isEmpty();
        assertThat(items.findOneByKind("k", Limit.of(0))).isEmpty();
    }

    @Test
    void aWindowHeedsAPageable() {
        Window<Item> second = items.findWindowByKind("k", PageRequest.of(1, 3));

        assertThat(ids(items.findWindowByKind("k", PageRequest.of(0, 3)))).containsExactly(1L, 2L, 3L);
        assertThat(ids(second)).containsExactly(4L, 5L, 6L);
        assertThat(second.hasNext()).isTrue();
        assertThat(second.positionAt(2)).isEqualTo(ScrollPosition.offset(5));
        assertThat(ids(items.findTop4ByKind("k", PageRequest.of(1, 3)))).containsExactly(4L);
        assertThat(items.findWindowByKind("k", Pageable.unpaged())).hasSize(10);
    }

    @Test
    void aKeysetScrollKeepsTheRankOrderInBothDirections() {
        Window<Item> first = items.findTop3ByKind("k", "word", ScrollPosition.keyset());
        assertThat(ids(first)).containsExactly(9L, 10L, 7L);

        items.save(new Item(11L, "other", "shifts every rank ".repeat(9)));
        Window<Item> second = items.findTop3ByKind("k", "word", first.positionAt(2));
        assertThat(ids(second)).containsExactly(8L, 5L, 6L);

        Window<Item> back = items.findTop3ByKind("k", "word", ((KeysetScrollPosition) second.positionAt(2)).backward());
        assertThat(ids(back)).containsExactly(7L, 8L, 5L);
        assertThat(ids(items.findTop3ByKind("k", "word", back.positionAt(0)))).containsExactly(9L, 10L);

        items.save(new Item(6L, "other", second.getContent().get(2).text()));
        assertThat(ids(items.findTop3ByKind("k", "word", second.positionAt(2)))).containsExactly(3L, 4L, 1L);
    }

    @Test
    void aModelQueryHeedsItsLimitInEveryResult() {
        ModelQuery<Item> three =
                store.table(Item.class).search("word").offset(1).limit(3);
        ModelQuery<Item> none = three.limit(0);

        assertThat(none.list()).isEmpty();
        assertThat(none.first()).isEmpty();
        assertThat(none.stream()).isEmpty();
        assertThat(none.page(PageRequest.of(0, 2))).isEmpty();
        assertThat(none.delete()).isZero();
        assertThat(ids(three.stream().toList())).containsExactly(10L, 7L, 8L);
        assertThat(ids(three.page(PageRequest.of(1, 2)))).containsExactly(8L);
        assertThat(three.delete()).isEqualTo(3);
        assertThat(ids(items.findAll())).containsExactly(1L, 2L, 3L, 4L, 5L, 6L, 9L);
    }
}
