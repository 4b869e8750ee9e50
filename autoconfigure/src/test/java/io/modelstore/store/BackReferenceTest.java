package io.modelstore.store;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.Owned;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Version;

@ExtendWith(OutputCaptureExtension.class)
class BackReferenceTest extends StoreFixture {

    static class Team {
        public String id;
        public String name = "a team";

        @Owned
        @JsonManagedReference
        public List<Player> players = new ArrayList<>();
    }

    static class Player {
        public String id;
        public String name = "a player";

        @JsonBackReference
        public Team team;
    }

    static Player player(String id, Team team) {
        Player player = new Player();
        player.id = id;
        player.team = team;
        return player;
    }

    static Team team(String id, String... players) {
        Team team = new Team();
        team.id = id;
        Stream.of(players).forEach(player -> team.players.add(player(player, null)));
        return team;
    }

    @BeforeEach
    void saveTwoTeams() {
        reopen(settings.strict(true));
        store.saveAll(List.of(team("t1", "p1", "p2"), team("t2", "p3")));
    }

    private void assertTeams(String... expected) {
        List<Team> teams = store.findAll(Team.class);
        assertThat(teams)
                .map(team -> team.players.stream().map(player -> player.id).collect(joining(" ")))
                .containsExactly(expected);
        assertThat(teams).allMatch(team -> team.players.stream().allMatch(player -> player.team == team));
        assertThat(value("select count(team) from Player")).isEqualTo(value("select count(*) from Team_players"));
    }

    @Test
    void settingTheWayBackMovesAChild() {
        Player p1 = load(Player.class, "p1");
        Team t1 = p1.team;
        p1.team = load(Team.class, "t2");
        store.save(p1);
        assertTeams("p2", "p3 p1");

        store.saveAll(List.of(t1, p1.team));
        assertTeams("p2", "p3 p1");
        store.table(Team.class).delete(t1);
        assertThat(column("select id from Player order by id")).containsExactly("p1", "p3");
    }

    @Test
    void soDoesAddingItToAnotherCollection() {
        Player p1 = load(Player.class, "p1");
        Team t2 = load(Team.class, "t2");
        t2.players.add(0, p1);
        store.save(t2);
        store.save(p1);

        assertThat(p1.team).isSameAs(t2);
        assertTeams("p2", "p1 p3");
    }

    @Test
    void staleCopiesLeaveTeamMatesAsTheyAre() {
        Player stale = load(Player.class, "p1");
        store.save(player("p4", load(Team.class, "t1")));
        store.table(Player.class).deleteById("p2");
        stale.name = "renamed";
        store.save(stale);
        assertTeams("p1 p4", "p3");

        stale.team.players.add(player("p5", null));
        store.save(stale.team);
        assertTeams("p1 p5 p4", "p3");
    }

    @Test
    void aHolderThatTheCallerBuiltWithoutItsChildrenKeepsThem() {
        store.save(player("p4", team("t1")));
        assertTeams("p1 p2 p4", "p3");

        store.save(team("t1", "p4", "p1"));
        assertTeams("p4 p1", "p3");
        assertThat(store.findById(Player.class, "p2")).isEmpty();
    }

    @Test
    void aChildThatIsTakenOutGoesUnlessItIsTheModelSaved() {
        Team t1 = load(Team.class, "t1");
        Player p1 = t1.players.get(0);
        p1.team = null;
        store.save(p1);
        assertTeams("p2", "p3");

        t1.players.clear();
        store.save(t1);
        assertTeams("", "p3");
        assertThat(column("select id from Player order by id")).containsExactly("p1", "p3");
    }

    @Test
    void twoChangedEndsThatDisagreeAreRefused() {
        Player p1 = load(Player.class, "p1");
        Team t3 = team("t3");
        t3.players.add(p1);
        p1.team = load(Team.class, "t2");

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.save(t3),
                "Team.players and Player.team",
                "Player p1",
                "t2",
                "t3");
    }

    @Test
    void aChildWithAnIdThatAnotherOwnerUsesIsRefused() {
        Team t3 = team("t3", "p1");
        t3.players.get(0).name = "somebody else";

        assertFails(InvalidDataAccessApiUsageException.class, () -> store.save(t3), "different child");
    }

    static class Person {
        public String id;

        @Owned
        @JsonManagedReference
        public Passport passport;

        @JsonManagedReference("visas")
        public Map<String, Visa> visas = new HashMap<>();
    }

    static class Passport {
        public String id;

        @JsonBackReference
        public Person person;
    }

    static class Visa {
        public String id;

        @JsonBackReference("visas")
        public Person person;
    }

    @Test
    void aNewSingleChildTakesThePlaceOfTheOld() {
        Person person = new Person();
        person.passport = new Passport();
        store.save(person);
        Passport renewed = new Passport();
        renewed.person = load(Person.class, person.id);
        store.save(renewed);
        store.save(person);

        Person loaded = load(Person.class, person.id);
        assertThat(loaded.passport.person).isSameAs(loaded);
        assertThat(column("select id from Passport"))
                .containsExactly(renewed.id)
                .containsExactly(loaded.passport.id);
        store.table(Passport.class).deleteAll();
        assertThat(load(Person.class, person.id).passport).isNull();
    }

    @Test
    void aMapNeedsAKey() {
        Visa visa = new Visa();
        visa.person = store.save(new Person());
        assertFails(InvalidDataAccessApiUsageException.class, () -> store.save(visa), "needs a key");

        visa.person.visas.put("NO", visa);
        store.save(visa);
        assertThat(load(Visa.class, visa.id).person.visas).containsOnlyKeys("NO");
    }

    static class Topic {
        public String id;

        @Version
        public Long version;

        @JsonManagedReference
        public List<Topic> children = new ArrayList<>();

        @JsonBackReference
        public Topic parent;
    }

    @Test
    void aMoveInATreeRaisesTheChildsVersion() {
        Topic root = new Topic();
        root.children.addAll(List.of(new Topic(), new Topic()));
        store.save(root);
        Topic stale = load(Topic.class, root.children.get(1).id);
        Topic moved = root.children.remove(1);
        root.children.get(0).children.add(moved);
        store.save(root);

        assertThat(load(Topic.class, moved.id).parent.parent.id).isEqualTo(root.id);
        assertThat(load(Topic.class, moved.id).version).isEqualTo(moved.version).isEqualTo(1);
        assertFails(OptimisticLockingFailureException.class, () -> store.save(stale), "version");
    }
}
