package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.Limit;

/** Without a sort, models come by their integer id or else as they were inserted, though an update may move a row. */
class UnsortedOrderTest extends StoreFixture {

    record Shop(long id, String name) {}

    record Member(long id, @Indexed String city, String name, Shop shop) {}

    record Tag(String id, String kind, String name) {}

    record Name(String name) {}

    interface Members extends ModelRepository<Member, Long> {
        List<Member> findByCity(String city);

        List<Member> findByShopName(String name);

        List<Member> findByCity(String city, Limit limit);

        Optional<Member> findFirstByCity(String city);

        Stream<Member> streamByCity(String city);

        List<Name> findNamesByCity(String city);

        List<Member> deleteByCity(String city);
    }

    interface Tags extends ModelRepository<Tag, String> {
        List<Tag> findByKind(String kind);

        List<Tag> findTop2ByKind(String kind);

        Stream<Tag> streamByKind(String kind);
    }

    private static Member member(long id, String name) {
        return new Member(id, "Oslo", name, new Shop(1, "corner"));
    }

    @Test
    void findersGoByAnIntegerId() {
        Members members = new ModelRepositoryFactory(store).getRepository(Members.class);
        List.of(3L, 1L, 4L, 2L).forEach(id -> members.save(member(id, "old")));
        members.save(new Member(5, "Rome", "other", new Shop(2, "mall")));
        List<Member> byId = List.of(member(1, "a"), member(2, "b"), member(3, "c"), member(4, "d"));
        List.of(3, 1, 2, 0).forEach(index -> members.save(byId.get(index)));

        assertThat(members.findByCity("Oslo")).isEqualTo(byId);
        assertThat(members.findByShopName("corner")).isEqualTo(byId);
        assertThat(members.findByCity("Oslo", Limit.of(2))).isEqualTo(byId.subList(0, 2));
        assertThat(members.findFirstByCity("Oslo")).contains(byId.get(0));
        assertThat(members.streamByCity("Oslo")).isEqualTo(byId);
        assertThat(members.findNamesByCity("Oslo")).extracting(Name::name).containsExactly("a", "b", "c", "d");
        assertThat(store.inTransaction(() -> members.findByCity("Oslo"))).isEqualTo(byId);
        assertThat(members.deleteByCity("Oslo")).isEqualTo(byId);
    }

    @Test
    void findersGoByInsertionIfTheIdIsText() {
        Tags tags = new ModelRepositoryFactory(store).getRepository(Tags.class);
        List.of("m", "z", "a").forEach(id -> tags.save(new Tag(id, "colour", "old")));
        List.of("z", "m").forEach(id -> tags.save(new Tag(id, "colour", "new")));

        assertThat(tags.findByKind("colour")).extracting(Tag::id).containsExactly("m", "z", "a");
        assertThat(tags.findTop2ByKind("colour")).extracting(Tag::id).containsExactly("m", "z");
        assertThat(tags.streamByKind("colour")).extracting(Tag::id).containsExactly("m", "z", "a");
    }
}
