package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.MappedBy;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.annotation.Reference;

/** Who belongs to which holder where an end is a record's, a reference, a single model, or owned. */
class MembershipFormsTest extends StoreFixture {

    record Bill(String id, @MappedBy("bill") List<Line> lines) {}

    record Line(String id, String text, Ref<Bill> bill) {}

    @Test
    void aStaleRecordGoesBackByItsRef() {
        store.saveAll(List.of(new Bill("a", List.of(new Line("1", "tea", null))), new Bill("b", List.of())));
        Line stale = load(Line.class, "1");
        store.save(new Line("1", "tea", Ref.to(Bill.class, "b")));
        store.save(stale);

        assertThat(load(Bill.class, "a").lines).containsExactly(stale);
    }

    @Test
    void aRecordBuiltAroundASavedCollectionIsJudgedByWhatThatHeldAtTheSave() {
        store.save(new Bill("a", List.of(new Line("1", "tea", null))));
        Bill loaded = load(Bill.class, "a");
        loaded.lines.add(new Line("2", "jam", Ref.to(Bill.class, "a")));
        store.save(new Bill("a", loaded.lines));
        store.save(new Line("3", "oats", Ref.to(Bill.class, "a")));

        loaded.lines.remove(1);
        store.save(new Bill("a", loaded.lines));

        assertThat(load(Bill.class, "a").lines).map(Line::text).containsExactly("tea", "oats");
    }

    static class Club {
        public String id;

        @Reference
        @MappedBy("club")
        public List<Fan> fans = new ArrayList<>();
    }

    static class Fan {
        public String id;

        @Reference
        public Club club;
    }

    @Test
    void aReferenceAtEitherEndRefusesAnUnknownId() {
        record Card(String id, Fan fan) {}
        Club club = new Club();
        club.id = "c";
        store.save(club);
        Fan fan = new Fan();
        fan.id = "f";
        club.fans.add(fan);
        assertFails(DataIntegrityViolationException.class, () -> store.save(club), "Club.fans", "Fan f");

        store.save(fan);
        Fan loaded = load(Fan.class, "f");
        loaded.club = new Club();
        loaded.club.id = "unknown";
        assertFails(DataIntegrityViolationException.class, () -> store.save(new Card("1", loaded)), "Club unknown");
    }

    static class Desk {
        public String id;

        @JsonManagedReference
        public Phone phone;
    }

    static class Phone {
        public String id;

        @JsonBackReference
        public Desk desk;
    }

    @Test
    void aMemberThatTakesTheOnlyPlaceSetsTheOldOneFree() {
        Desk desk = new Desk();
        desk.phone = new Phone();
        store.save(desk);
        Phone newer = new Phone();
        newer.desk = load(Desk.class, desk.id);
        store.save(newer);

        assertThat(load(Desk.class, desk.id).phone.id).isEqualTo(newer.id);
        assertThat(load(Phone.class, desk.phone.id).desk).isNull();
    }

    static class Project {
        public String id;

        @Owned
        @JsonManagedReference
        public List<Task> tasks = new ArrayList<>();
    }

    static class Task {
        public String id;
        public String name = "task";

        @JsonBackReference
        public Project project;
    }

    private Project projectOfOneTask() {
        Project project = new Project();
        project.tasks.add(new Task());
        return load(Project.class, store.save(project).id);
    }

    @Test
    void aStaleOwnerNeitherDeletesNorOverwritesAChildThatWasSetFree() {
        Project stale = projectOfOneTask();
        Task free = load(Task.class, stale.tasks.get(0).id);
        free.project = null;
        free.name = "free";
        store.save(free);

        store.save(stale);
        stale.tasks.clear();
        store.save(stale);

        assertThat(store.findAll(Task.class)).map(task -> task.name).containsExactly("free");
    }

    @Test
    void anOwnerDeletesAChildThatOnlyItsOwnEndLists() {
        String id = projectOfOneTask().id;
        engine.execute("update Task set project = null");
        Project project = load(Project.class, id);
        project.tasks.clear();
        store.save(project);

        assertThat(store.findAll(Task.class)).isEmpty();
    }

    static class Board {
        public String id;

        @Owned
        @JsonManagedReference
        public List<Card> open = new ArrayList<>();

        @Owned
        @JsonManagedReference
        public List<Card> done = new ArrayList<>();
    }

    static class Card {
        public String id;

        @JsonBackReference
        public Board board;
    }

    @Test
    void aChildMovesBetweenTwoCollectionsOfItsOwner() {
        Board board = new Board();
        board.open.addAll(List.of(new Card(), new Card()));
        store.save(board);
        board.done.add(board.open.remove(0));
        store.save(board);

        Board loaded = load(Board.class, board.id);
        assertThat(loaded.open).map(card -> card.id).containsExactly(board.open.get(0).id);
        assertThat(loaded.done).map(card -> card.id).containsExactly(board.done.get(0).id);
    }

    @Test
    void theMemberThatIsDisplacedNeedNotBeInTheGraph() {
        Desk desk = new Desk();
        desk.phone = new Phone();
        store.save(desk);
        Phone newer = new Phone();
        newer.desk = new Desk();
        newer.desk.id = desk.id;
        store.save(newer);

        assertThat(load(Phone.class, desk.phone.id).desk).isNull();
    }
}
