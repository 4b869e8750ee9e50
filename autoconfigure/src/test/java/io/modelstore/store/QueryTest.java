package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelQuery;
import io.modelstore.ModelTable;
import io.modelstore.testing.StoreFixture;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;

class QueryTest extends StoreFixture {

    record Club(long id, String name) {}

    record Player(long id, String name, Integer score, Club club) {}

    static final Club REDS = new Club(1, "Reds");

    ModelTable<Player> players;

    @BeforeEach
    void fill() {
        players = store.table(Player.class);
        players.saveAll(List.of(
                new Player(1, "Ada", 30, REDS),
                new Player(2, "bo", 10, null),
                new Player(3, "Cy'; drop table Player; --", 20, REDS),
                new Player(4, "Di", null, null)));
    }

    static List<Long> ids(ModelQuery<Player> query) {
        assertThat(query.stream()).containsExactlyInAnyOrderElementsOf(query.list());
        assertThat(query.count()).isEqualTo(query.list().size());
        return query.list().stream().map(Player::id).toList();
    }

    @Test
    void filtersTakeNamedOrPositionalParameters() {
        assertThat(ids(players.where("score >= :min and score < :min + 15", Map.of("min", 10))))
                .containsExactly(2L, 3L);
        assertThat(ids(players.where("score > ? or name = ?", 25, "bo").where("id > 1")))
                .containsExactly(2L);
        assertThat(ids(players.where("name = ?", "Cy'; drop table Player; --"))).containsExactly(3L);
        assertThat(ids(players.where("score is ?", (Object) null))).containsExactly(4L);
        assertThat(ids(players.where("name <> ':no ?' and Player.id = 1 -- why?")))
                .containsExactly(1L);
        assertThat(ids(players.where("club = ?", REDS))).containsExactly(1L, 3L);
    }

    @Test
    @Tag("slow")
    void aCollectionFillsAnInList() {
        List<Long> many = LongStream.range(3, 300_003).boxed().toList();

        assertThat(ids(players.where("name in (:names)", Map.of("names", Set.of("Ada", "Di")))))
                .containsExactly(1L, 4L);
        assertThat(ids(players.where("id in (?)", List.of()))).isEmpty();
        assertThat(ids(players.where("id not in (?)", many))).containsExactly(1L, 2L);
        assertThat(players.findAllById(many)).hasSize(2);
        assertThat(players.findAllById(List.of(3, 9, 1, 3)))
                .extracting(Player::id)
                .containsExactly(3L, 1L);
    }

    @Test
    void orderLimitAndOffset() {
        ModelQuery<Player> best = players.query().orderBy(Sort.by(Sort.Order.desc("score")));

        assertThat(ids(best)).containsExactly(1L, 3L, 2L, 4L);
        assertThat(best.stream().map(Player::id)).containsExactly(1L, 3L, 2L, 4L);
        assertThat(ids(best.offset(1).limit(2))).containsExactly(3L, 2L);
        assertThat(ids(best.offset(3))).containsExactly(4L);
        assertThat(best.limit(0).first()).isEmpty();
        assertThat(best.first().orElseThrow().club()).isEqualTo(REDS);
        assertThat(ids(players.query().orderBy(Sort.by(Sort.Order.asc("name").ignoreCase()))))
                .containsExactly(1L, 2L, 3L, 4L);
        assertThat(ids(players.query().orderBy(Sort.by(Sort.Order.asc("score").nullsLast()))))
                .containsExactly(2L, 3L, 1L, 4L);
    }

    @Test
    void aPageKnowsItsTotal() {
        Page<Player> page = players.where("score is not null").page(PageRequest.of(0, 2, Sort.by("score")));

        assertThat(page.map(Player::id)).containsExactly(2L, 3L);
        assertThat(page.getTotalElements()).isEqualTo(3);
        assertThat(players.query().limit(3).page(PageRequest.of(1, 2)).map(Player::id))
                .containsExactly(3L);
    }

    @Test
    void deleteTakesWhatListWouldReturn() {
        assertThat(players.where("score > 0").orderBy(Sort.by("score")).limit(2).delete())
                .isEqualTo(2);

        assertThat(ids(players.query())).containsExactly(1L, 4L);
    }

    @Test
    @Tag("slow")
    void aStreamEndsAlthoughItsConsumerSaves() {
        players.saveEach(LongStream.rangeClosed(5, 2000)
                .mapToObj(id -> new Player(id, "p", 1, REDS))
                .iterator());

        players.stream().forEach(player -> players.save(new Player(player.id() + 2000, "copy", 2, null)));

        assertThat(players.count()).isEqualTo(4000);
        assertThat(players.where("score = 2").orderBy(Sort.by("id").descending()).stream()
                        .map(Player::id))
                .hasSize(2000)
                .isSortedAccordingTo(Comparator.reverseOrder());
    }

    @Test
    void anUnknownColumnIsNamedWithTheNearestOne() {
        for (ModelTable<Player> table : List.of(players, store.table("NeverSaved", Player.class))) {
            for (String condition : List.of("nmae = 'x'", "\"nmae\" = 'nmae'")) {
                assertThatThrownBy(() -> table.where(condition).delete())
                        .isInstanceOf(InvalidDataAccessApiUsageException.class)
                        .hasMessageContainingAll("Player", "'nmae'", "Did you mean 'name'");
            }
        }
        assertThatThrownBy(() -> players.query().orderBy(Sort.by("id; drop table Player")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("Use one of: id, name, score, club");
    }

    @Test
    void aBadConditionSaysWhatToDo() {
        assertThatThrownBy(() -> players.where("name = :name", Map.of("nam", "x")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContainingAll(":name", "Add 'name'");
        assertThatThrownBy(() -> players.where("name = :name"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContainingAll(":name", "Map");
        assertThatThrownBy(() -> players.where("id = ? or id = ?", 1))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("2 ? but 1 values");
        assertThatThrownBy(() -> players.where("1 = 1; delete from Player"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("one expression");
        assertThatThrownBy(() -> players.where("1) or (1"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("one expression");
        assertThatThrownBy(() -> players.where("name = 'x"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("never closed");
        assertThatThrownBy(() -> players.where("name ===").list())
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("syntax error");
        assertThatThrownBy(() -> players.query().limit(-1))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("zero or more");
    }
}
