package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.MappedBy;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;

/** Who belongs to which holder after a save, when the two ends are stale, half set, or built by the caller. */
class MembershipTest extends StoreFixture {

    static class Dept {
        public String id;
        public String name = "dept";

        @MappedBy("dept")
        public List<Emp> staff = new ArrayList<>();
    }

    static class Emp {
        public String id;
        public String name = "emp";
        public Dept dept;
    }

    static class Team {
        public String id;
        public String name = "team";

        @JsonManagedReference
        public List<Player> players = new ArrayList<>();
    }

    static class Player {
        public String id;
        public String name = "player";

        @JsonBackReference
        public Team team;
    }

    record Badge(String id, Emp emp) {}

    record Office(String id, Dept dept) {}

    record League(String id, Team team) {}

    private static Emp emp(String id, Dept dept) {
        Emp emp = new Emp();
        emp.id = id;
        emp.dept = dept;
        return emp;
    }

    private static Dept dept(String id, String... staff) {
        Dept dept = new Dept();
        dept.id = id;
        Stream.of(staff).forEach(member -> dept.staff.add(emp(member, dept)));
        return dept;
    }

    private static Team team(String id, String... players) {
        Team team = new Team();
        team.id = id;
        for (String member : players) {
            Player player = new Player();
            player.id = member;
            team.players.add(player);
        }
        return team;
    }

    private List<String> staffOf(String dept) {
        return load(Dept.class, dept).staff.stream().map(emp -> emp.id).toList();
    }

    private List<String> playersOf(String team) {
        return load(Team.class, team).players.stream().map(player -> player.id).toList();
    }

    private void moveEmp(String id, String dept) {
        Emp emp = load(Emp.class, id);
        emp.dept = load(Dept.class, dept);
        store.save(emp);
    }

    @Test
    void aListedMemberJoinsAlthoughItsWayBackIsNotSet() {
        store.save(dept("a", "ann", "bo"));
        Dept other = dept("b");
        other.staff.add(emp("ann", null));
        store.save(other);

        assertThat(staffOf("a")).containsExactly("bo");
        assertThat(staffOf("b")).containsExactly("ann");
    }

    @Test
    void aBuiltMemberThatNobodyListsLeavesIfItsWayBackIsNull() {
        store.save(dept("a", "ann", "bo"));
        store.save(emp("ann", null));

        assertThat(staffOf("a")).containsExactly("bo");
    }

    @Test
    void aBuiltNestedHolderLosesTheMembersThatItLeavesOut() {
        store.save(dept("a", "ann", "bo"));
        store.save(new Office("o", dept("a", "ann")));

        assertThat(staffOf("a")).containsExactly("ann");
        assertThat(load(Emp.class, "bo").dept).isNull();
    }

    @Test
    void aBuiltHolderThatLacksAMemberWhichPointsToItLosesNobody() {
        record Transfer(String id, Dept dept, Emp emp) {}
        store.save(dept("a", "ann", "bo"));
        Dept partial = dept("a", "ann");
        store.save(new Transfer("t", partial, emp("cy", partial)));

        assertThat(staffOf("a")).containsExactly("ann", "bo", "cy");
    }

    @Test
    void aNestedMemberKeepsItsHolderWhenItIsRenamedAndLeavesWhenItsWayBackIsCleared() {
        store.save(dept("a", "ann", "bo"));
        Emp ann = load(Emp.class, "ann");
        ann.name = "Ann";
        store.save(new Badge("1", ann));
        assertThat(staffOf("a")).containsExactly("ann", "bo");

        ann.dept = null;
        store.save(new Badge("1", ann));
        assertThat(staffOf("a")).containsExactly("bo");
    }

    @Test
    void aStaleMemberGoesBackOnlyIfItIsTheModelSaved() {
        store.saveAll(List.of(dept("a", "ann"), dept("b")));
        Emp stale = load(Emp.class, "ann");
        moveEmp("ann", "b");

        stale.name = "Ann";
        store.save(new Badge("1", stale));
        assertThat(staffOf("b")).containsExactly("ann");

        store.save(stale);
        assertThat(staffOf("a")).containsExactly("ann");
    }

    @Test
    void aStaleMemberDoesNotGoBackToAHolderThatHasDroppedIt() {
        store.saveAll(List.of(dept("a", "ann"), dept("b")));
        Emp stale = load(Emp.class, "ann");
        moveEmp("ann", "b");

        stale.dept.staff.clear();
        store.save(stale);

        assertThat(staffOf("a")).isEmpty();
        assertThat(staffOf("b")).containsExactly("ann");
    }

    @Test
    void aDeletedMemberIsPutBackUnderTheHolderThatNowListsIt() {
        store.saveAll(List.of(dept("a", "ann"), dept("b")));
        Emp ann = load(Emp.class, "ann");
        store.table(Emp.class).deleteById("ann");
        Dept other = load(Dept.class, "b");
        other.staff.add(ann);
        store.save(other);

        assertThat(staffOf("a")).isEmpty();
        assertThat(staffOf("b")).containsExactly("ann");
    }

    @Test
    void aStaleHolderDoesNotPutBackADeletedMember() {
        store.save(dept("a", "ann", "bo"));
        Dept stale = load(Dept.class, "a");
        store.table(Emp.class).deleteById("ann");
        stale.staff.add(emp("cy", stale));
        store.save(stale);

        assertThat(staffOf("a")).containsExactly("bo", "cy");
    }

    @Test
    void aDeletedHolderIsPutBackForTheMemberThatIsSaved() {
        store.saveAll(List.of(dept("a", "ann"), dept("b")));
        Emp stale = load(Emp.class, "ann");
        moveEmp("ann", "b");
        store.table(Dept.class).deleteById("a");
        store.save(stale);

        assertThat(staffOf("a")).containsExactly("ann");
    }

    @Test
    void aDeletedNestedHolderIsPutBackOnlyIfItsMembersWereEdited() {
        record Note(String id, Dept dept) {}
        record Board(String id, Note note) {}
        store.save(new Board("b", new Note("n", dept("a"))));
        Board board = load(Board.class, "b");
        store.save(new Note("n", null));
        store.table(Dept.class).deleteById("a");

        store.save(board);
        assertThat(store.findAll(Dept.class)).isEmpty();

        board.note.dept.staff.add(emp("ann", null));
        store.save(board);
        assertThat(staffOf("a")).containsExactly("ann");
    }

    @Test
    void theSameMoveMadeTwiceListsTheMemberOnce() {
        store.saveAll(List.of(team("a", "ann"), team("b", "bo")));
        List<Player> copies = List.of(load(Player.class, "ann"), load(Player.class, "ann"));
        copies.forEach(ann -> ann.team = load(Team.class, "b"));
        copies.forEach(store::save);

        assertThat(playersOf("a")).isEmpty();
        assertThat(playersOf("b")).containsExactly("bo", "ann");
    }

    @Test
    void aNestedHolderKeepsItsNewOrderAndItsNullsWithNewcomersLast() {
        store.save(team("a", "ann", "bo"));
        Team mine = load(Team.class, "a");
        Team theirs = load(Team.class, "a");
        theirs.players.addAll(team("a", "cy").players);
        store.save(theirs);

        Collections.reverse(mine.players);
        mine.players.add(1, null);
        store.save(new League("l", mine));

        assertThat(load(Team.class, "a").players)
                .map(player -> player == null ? null : player.id)
                .containsExactly("bo", null, "ann", "cy");
    }

    @Test
    void aNullCollectionStaysNullUntilAMemberJoins() {
        Team team = team("a");
        team.players = null;
        assertThat(reloaded(team).players).isNull();

        Player ann = team("a", "ann").players.get(0);
        ann.team = load(Team.class, "a");
        store.save(ann);
        assertThat(playersOf("a")).containsExactly("ann");
    }

    @Test
    void aRenamedHolderKeepsTheMembersThatJoinedItWhileItWasNull() {
        Team team = team("a");
        team.players = null;
        store.save(team);
        Team stale = load(Team.class, "a");
        store.save(team("a", "ann"));

        stale.name = "renamed";
        store.save(new League("l", stale));

        assertThat(playersOf("a")).containsExactly("ann");
    }

    @Test
    void aMemberThatWasLetGoGetsItsWayBackAgainOnARollback() {
        store.save(dept("a", "ann"));
        Dept dept = load(Dept.class, "a");
        Emp ann = dept.staff.remove(0);
        assertFails(
                IllegalStateException.class,
                () -> store.inTransaction((Runnable) () -> {
                    store.save(dept);
                    assertThat(ann.dept).isNull();
                    throw new IllegalStateException("undo");
                }),
                "undo");
        assertThat(ann.dept).isSameAs(dept);

        store.save(dept);
        assertThat(staffOf("a")).isEmpty();
    }

    @Test
    void aMemberThatWasLetGoKeepsTheHolderThatTheCallerHasGivenIt() {
        store.saveAll(List.of(dept("a", "ann"), dept("b")));
        Dept old = load(Dept.class, "a");
        Emp ann = old.staff.remove(0);
        ann.dept = load(Dept.class, "b");
        store.save(old);
        store.save(ann);

        assertThat(staffOf("b")).containsExactly("ann");
    }

    @Test
    void aPartingIsNotRepeatedByALaterSaveOfEitherSide() {
        store.saveAll(List.of(dept("a", "ann", "bo"), dept("b")));
        Dept old = load(Dept.class, "a");
        Emp ann = old.staff.remove(0);
        ann.dept = null;
        store.save(ann);
        moveEmp("ann", "a");

        store.save(old);
        assertThat(staffOf("a")).containsExactly("ann", "bo");

        Emp bo = old.staff.remove(0);
        store.save(old);
        moveEmp("bo", "b");
        store.save(new Badge("1", bo));
        assertThat(staffOf("b")).containsExactly("bo");
    }

    @Test
    void aHolderThatOneMemberHasLeftStillKnowsTheOthers() {
        store.save(dept("a", "ann", "bo", "cy"));
        Dept dept = load(Dept.class, "a");
        Emp ann = dept.staff.remove(0);
        ann.dept = null;
        store.save(ann);

        Emp bo = dept.staff.remove(0);
        store.save(dept);

        assertThat(staffOf("a")).containsExactly("cy");
        assertThat(bo.dept).isNull();
    }

    @Test
    void aMemberThatWasLetGoLetsGoOfAnyCopyOfItsHolder() {
        store.save(dept("a", "ann"));
        Dept dept = load(Dept.class, "a");
        Emp ann = dept.staff.remove(0);
        ann.dept = load(Dept.class, "a");
        store.save(dept);

        assertThat(ann.dept).isNull();
    }

    @Test
    void membersThatJoinByTheirWayBackInOneSaveComeLastInOrder() {
        record Draft(String id, List<Player> players) {}
        store.save(team("a", "ann"));
        Team team = load(Team.class, "a");
        List<Player> newcomers = team("a", "cy", "bo").players;
        newcomers.forEach(player -> player.team = team);
        store.save(new Draft("d", newcomers));

        assertThat(playersOf("a")).containsExactly("ann", "cy", "bo");
    }

    @Test
    void aSaveSetsTheWayBackInMembersThatBringTheirOwnIds() {
        Team team = store.save(team("a", "ann"));

        assertThat(team.players.get(0).team).isSameAs(team);
    }

    @Test
    void aBuiltHolderWithANullCollectionKeepsMappedMembersAndLosesManagedOnes() {
        store.saveAll(List.of(dept("a", "ann"), team("a", "bo")));
        Dept dept = dept("a");
        dept.staff = null;
        Team team = team("a");
        team.players = null;
        store.saveAll(List.of(dept, team));

        assertThat(staffOf("a")).containsExactly("ann");
        assertThat(load(Team.class, "a").players).isNull();
        assertThat(load(Player.class, "bo").team).isNull();
    }

    @Test
    void aDeletedMemberLeavesItsHolderButAHolderWithMembersIsNotDeleted() {
        store.save(team("a", "ann", "bo"));
        store.table(Player.class).deleteById("ann");

        assertThat(playersOf("a")).containsExactly("bo");
        assertFails(
                DataIntegrityViolationException.class,
                () -> store.table(Team.class).deleteById("a"),
                "Team a");
    }
}
