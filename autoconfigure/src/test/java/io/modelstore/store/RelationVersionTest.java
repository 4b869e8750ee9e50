package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.MappedBy;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Version;

/** A change of whom a model holds, or who holds it, raises its version, so that a stale copy cannot undo it. */
class RelationVersionTest extends StoreFixture {

    record Dept(
            String id,
            @Version Long version,
            String name,
            @MappedBy("dept") List<Emp> staff) {}

    record Emp(String id, @Version Long version, String name, Ref<Dept> dept) {}

    record Office(String id, Dept dept) {}

    private static Emp emp(String id, Long version) {
        return new Emp(id, version, "emp", Ref.to(Dept.class, "d"));
    }

    private long versionAfterSaving(long version, Emp... staff) {
        store.save(new Office("o", new Dept("d", version, "dept", List.of(staff))));
        return load(Dept.class, "d").version;
    }

    @Test
    void aNestedHolderGetsANewVersionWhenAMemberJoinsOrLeaves() {
        store.save(new Dept("d", null, "dept", List.of(emp("ann", null))));

        assertThat(versionAfterSaving(0, emp("ann", 0L))).isEqualTo(0);
        assertThat(versionAfterSaving(0, emp("ann", 0L), emp("bo", null))).isEqualTo(1);
        assertThat(versionAfterSaving(1)).isEqualTo(2);
    }

    static class Team {
        public String id;

        @Version
        public Long version;

        @JsonManagedReference
        public List<Player> players = new ArrayList<>();
    }

    static class Player {
        public String id;

        @Version
        public Long version;

        @JsonBackReference
        public Team team;
    }

    record Contract(String id, Player player) {}

    private Team teamOfTwo() {
        Team team = new Team();
        team.players.addAll(List.of(new Player(), new Player()));
        return load(Team.class, store.save(team).id);
    }

    @Test
    void aNestedMemberThatLeavesGetsANewVersion() {
        Player player = teamOfTwo().players.get(0);
        player.team = null;
        store.save(new Contract("c", player));

        assertThat(load(Player.class, player.id).version)
                .isEqualTo(player.version)
                .isEqualTo(1);
    }

    @Test
    void aNewOrderRaisesTheVersionOfANestedHolderAndOfNoMember() {
        Team team = teamOfTwo();
        Player first = team.players.get(0);
        Collections.reverse(team.players);
        store.save(new Contract("c", first));

        Team loaded = load(Team.class, team.id);
        assertThat(loaded.version).isEqualTo(1);
        assertThat(loaded.players).map(player -> player.version).containsExactly(0L, 0L);
    }

    record Route(String id, @MappedBy("route") List<Ref<Stop>> stops) {}

    record Stop(String id, @Version Long version, Ref<Route> route) {}

    @Test
    void aMemberThatIsMovedByItsIdAloneGetsANewVersion() {
        Stop stale = store.save(new Stop("s", null, null));
        store.save(new Route("r", List.of(Ref.to(Stop.class, "s"))));

        assertThat(load(Stop.class, "s")).isEqualTo(new Stop("s", 1L, Ref.to(Route.class, "r")));
        assertFails(OptimisticLockingFailureException.class, () -> store.save(stale), "Stop s");
    }

    record Topic(
            String id,
            @Version Long version,
            String name,
            @MappedBy("topics") List<Ref<Post>> posts) {}

    record Post(String id, List<Ref<Topic>> topics) {}

    record Index(String id, Topic topic) {}

    private long versionAfterSaving(long version, List<Ref<Post>> posts) {
        store.save(new Index("i", new Topic("t", version, "topic", posts)));
        return load(Topic.class, "t").version;
    }

    @Test
    void soDoesTheMappedEndOfAManyToManyRelation() {
        store.saveAll(List.of(new Topic("t", null, "topic", List.of()), new Post("p", List.of())));

        assertThat(versionAfterSaving(0, List.of())).isEqualTo(0);
        assertThat(versionAfterSaving(0, List.of(Ref.to(Post.class, "p")))).isEqualTo(1);
        assertThat(versionAfterSaving(1, List.of())).isEqualTo(2);
    }

    record Label(String id) {}

    record Item(String id, @Version int version, String text) {}

    record Shelf(String id, @Owned List<Item> items) {}

    private Item itemThatLeftItsShelf() {
        Item item = store.save(new Shelf("old", List.of(new Item("i", 0, "text"))))
                .items
                .get(0);
        store.save(new Shelf("old", List.of()));
        return item;
    }

    @Test
    void aChildThatIsEditedOnItsWayToAnotherOwnerGetsANewVersion() {
        Item item = itemThatLeftItsShelf();
        store.save(new Shelf("new", List.of(new Item("i", item.version, "edited"))));

        assertThat(load(Item.class, "i")).isEqualTo(new Item("i", 2, "edited"));
    }

    @Test
    void onlyItsLastVersionMayArriveAndOnlyAtAnOwner() {
        Item item = itemThatLeftItsShelf();

        for (Object model : List.of(item, new Shelf("new", List.of(new Item("i", 7, "text"))))) {
            assertFails(OptimisticLockingFailureException.class, () -> store.save(model), "deleted");
        }
    }

    @Test
    void aChildThatWasDeletedAfterItsMoveDoesNotMoveAgain() {
        Item item = itemThatLeftItsShelf();
        store.save(new Shelf("new", List.of(item)));
        store.table(Item.class).deleteById("i");

        assertFails(
                OptimisticLockingFailureException.class, () -> store.save(new Shelf("new", List.of(item))), "deleted");
    }

    static class Page {
        public String id;

        @Version
        public Long version;

        public List<Label> labels = new ArrayList<>();
    }

    @Test
    void anEditedCollectionOfANestedModelIsCheckedAgainstItsVersion() {
        record Book(String id, Page page) {}
        String id = store.save(new Page()).id;
        Page mine = load(Page.class, id);
        Page theirs = load(Page.class, id);
        theirs.labels.add(new Label("theirs"));
        store.save(new Book("b", theirs));
        mine.labels.add(new Label("mine"));

        assertFails(OptimisticLockingFailureException.class, () -> store.save(new Book("b", mine)), "Page");
    }
}
