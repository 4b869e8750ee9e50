package io.modelstore.jpa;

import static io.modelstore.jpa.Firm.named;
import static io.modelstore.jpa.Firm.names;
import static jakarta.persistence.CascadeType.ALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.MappedBy;
import io.modelstore.Model;
import io.modelstore.ModelStore;
import io.modelstore.Owned;
import io.modelstore.SchemaMismatchException;
import io.modelstore.database.Database;
import io.modelstore.jpa.Firm.Named;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderBy;
import jakarta.persistence.OrderColumn;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.jdbc.core.JdbcTemplate;

/** JPA's relations when their classes change, and on tables that do not suit them. */
@ExtendWith(OutputCaptureExtension.class)
class RelationChangesTest {

    private final Database database = Database.inMemory();
    private final JdbcTemplate jdbc = new JdbcTemplate(database.dataSource());

    @AfterEach
    void close() {
        database.close();
    }

    /** A store that has met no class yet, as after a restart. */
    private ModelStore restart() {
        return new SqliteModelStore(database, StoreSettings.defaults().jpaAnnotations(true));
    }

    @Entity(name = "Player")
    static class Player extends Named {}

    @Entity(name = "Coach")
    static class Coach extends Named {}

    @Entity(name = "Club")
    static class ByColumn extends Named {
        @OneToMany(cascade = ALL)
        @JoinColumn(name = "club_id")
        List<Player> players = new ArrayList<>();
    }

    @Entity(name = "Club")
    static class ByTable extends Named {
        @ManyToMany(cascade = ALL)
        List<Player> players = new ArrayList<>();
    }

    @Entity(name = "Club")
    static class Bare extends Named {}

    @Entity(name = "Club")
    static class ByOtherColumn extends Named {
        @OneToMany
        @JoinColumn(name = "team_id")
        List<Player> players;
    }

    @Entity(name = "Club")
    static class ByOtherTable extends Named {
        @ManyToMany
        List<Player> members;
    }

    @Entity(name = "Club")
    @Model(retired = "club_players")
    static class StartingAfresh extends Named {
        @ManyToMany
        List<Player> members;
    }

    @Entity(name = "Club")
    static class Renamed extends Named {
        @ManyToMany
        @JoinTable(name = "club_players", inverseJoinColumns = @JoinColumn(name = "players_id"))
        @OrderColumn
        List<Player> members;
    }

    @Entity(name = "Club")
    static class Reordered extends Named {
        @ManyToMany
        @JoinTable(name = "club_players", inverseJoinColumns = @JoinColumn(name = "players_id"))
        @OrderColumn(name = "place")
        List<Player> members;
    }

    @Entity(name = "Club")
    static class OfCoaches extends Named {
        @ManyToMany
        List<Coach> players;
    }

    @Entity(name = "Club")
    static class TwoWay extends Named {
        @OneToMany(mappedBy = "club")
        List<Member> players;
    }

    @Entity(name = "Player")
    static class Member extends Named {
        @ManyToOne
        TwoWay club;
    }

    @Entity(name = "Player")
    static class Signed extends Named {
        @ManyToOne
        Bare team;
    }

    private void saveByColumn() {
        ByColumn club = new ByColumn();
        club.players.add(named(new Player(), "Ann"));
        restart().save(club);
    }

    private void saveByTable() {
        ByTable club = new ByTable();
        club.players.add(named(new Player(), "Ann"));
        club.players.add(named(new Player(), "Bo"));
        restart().save(club);
    }

    @Test
    void aOneWayCollectionBecomesTwoWayAndBack() {
        saveByColumn();

        assertThat(restart().findAll(TwoWay.class).get(0).players)
                .singleElement()
                .satisfies(ann -> assertThat(ann.club.id).isEqualTo(1));
        assertThat(names(restart().findAll(ByColumn.class).get(0).players)).containsExactly("Ann");
    }

    @Test
    void aRelationThatIsRemovedKeepsItsDataForItsReturn() {
        saveByColumn();
        ModelStore without = restart();
        without.saveAll(without.findAll(Bare.class));
        without.saveAll(without.findAll(Player.class));

        assertThat(names(restart().findAll(ByColumn.class).get(0).players)).containsExactly("Ann");
    }

    @Test
    void aJoinColumnThatMovesStopsTheStore() {
        saveByColumn();

        assertStops(ByOtherColumn.class, "player.club_id");
        assertStops(ByTable.class, "player.club_id");
        assertStops(Signed.class, "player.club_id");
    }

    @Test
    void aJoinTableThatMovesStopsTheStoreUnlessItIsRetired() {
        saveByTable();

        assertStops(ByOtherTable.class, "club_players", "@Model(retired");
        assertStops(ByColumn.class, "club_players");
        assertStops(TwoWay.class, "club_players");
        assertStops(OfCoaches.class, "those of table player");
        assertThat(restart().findAll(StartingAfresh.class).get(0).members).isEmpty();
        assertThat(restart().findAll(ByTable.class).get(0).players).hasSize(2);
    }

    @Test
    void aJoinTableGainsAnOrderColumnButDoesNotLoseOne() {
        saveByTable();
        ModelStore store = restart();
        Renamed club = store.findAll(Renamed.class).get(0);
        Collections.reverse(club.members);
        store.save(club);

        assertThat(names(restart().findAll(Renamed.class).get(0).members)).containsExactly("Bo", "Ann");
        assertStops(Reordered.class, "club_players.members_order");
    }

    @Test
    void tablesOfOthersGainNothingForARelation() {
        jdbc.execute("create table club (id integer primary key, name text)");
        jdbc.execute("create table player (id integer primary key, name text)");

        assertStops(ByColumn.class, "[club_id] in table player");
        assertStops(ByTable.class, "join table club_players");
        assertStops(Signed.class, "[team_id] in table player");
    }

    @Test
    void aDeletedHolderLetsGoOfChildrenThatItDoesNotCascadeTo() {
        ModelStore store = restart();
        ByOtherColumn club = new ByOtherColumn();
        club.players = List.of(store.save(named(new Player(), "Ann")));
        store.save(club);
        assertThat(jdbc.queryForList("select team_id from player", Long.class)).containsExactly(club.id);

        store.table(ByOtherColumn.class).deleteAll();

        assertThat(jdbc.queryForList("select team_id from player", Long.class)).containsExactly((Long) null);
    }

    @Entity(name = "Topic")
    static class Topic extends Named {
        @OneToMany(cascade = ALL)
        @JoinColumn(name = "parent_id")
        List<Topic> children = new ArrayList<>();

        @ManyToMany
        List<Topic> related = new ArrayList<>();
    }

    @Test
    void aTableCanBeRelatedToItself() {
        Topic root = named(new Topic(), "root");
        Topic leaf = named(new Topic(), "leaf");
        root.children.add(leaf);
        root.related.add(leaf);
        leaf.related.add(root);
        restart().save(root);

        ModelStore store = restart();
        store.save(store.findById(Topic.class, leaf.id).orElseThrow());
        Topic loaded = store.findById(Topic.class, root.id).orElseThrow();
        assertThat(loaded.children.get(0).related).containsExactly(loaded);
        store.table(Topic.class).delete(loaded);
        assertThat(store.findAll(Topic.class)).isEmpty();
    }

    @Test
    void linksThatWereStoredWithoutThePropertyAreNotLeftBehind() {
        new SqliteModelStore(database, StoreSettings.defaults())
                .save(new PlainClub(1L, "A", List.of(new PlainPlayer(1L, "Ann"))));

        assertStops(ByTable.class, "club_players");
        assertStops(ByColumn.class, "club_players");
    }

    @Model(table = "club")
    record PlainClub(Long id, String name, List<PlainPlayer> players) {}

    @Model(table = "player")
    record PlainPlayer(Long id, String name) {}

    static class Shelf {
        public Long id;

        @MappedBy("shelf")
        @Owned
        public List<Jar> jars = new ArrayList<>();
    }

    static class Jar {
        public Long id;
        public String label;

        @JsonProperty("shelf_id")
        public Shelf shelf;
    }

    @Test
    void childrenPointBackInExistingTablesWithoutJpa() {
        jdbc.execute("create table Shelf (id integer primary key)");
        jdbc.execute(
                "create table Jar (id integer primary key, label text, shelf_id integer not null references Shelf)");
        jdbc.execute("insert into Shelf values (1)");
        jdbc.execute("insert into Jar values (1, 'jam', 1), (2, 'tea', 1)");
        List<?> schema = jdbc.queryForList("select sql from sqlite_schema");
        ModelStore store =
                new SqliteModelStore(database, StoreSettings.defaults().strict(true));

        Shelf shelf = store.findAll(Shelf.class).get(0);
        shelf.jars.remove(0);
        shelf.jars.add(new Jar());
        shelf.jars.get(1).label = "salt";
        store.save(shelf);

        assertThat(jdbc.queryForList("select label || shelf_id from Jar", String.class))
                .containsExactly("tea1", "salt1");
        assertThat(jdbc.queryForList("select sql from sqlite_schema")).isEqualTo(schema);
    }

    @Entity(name = "Club")
    static class Decorated extends Named {
        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(foreignKey = @ForeignKey(name = "fk"), columnDefinition = "int")
        Coach coach;
    }

    @Entity(name = "Club")
    static class Keyed extends Named {
        @OneToMany
        Map<String, Player> players;
    }

    @Entity(name = "Club")
    static class Misordered extends Named {
        @OneToMany
        @OrderBy("nmae")
        List<Player> players;
    }

    @Entity(name = "Club")
    static class ByName extends Named {
        @ManyToOne
        @JoinColumn(referencedColumnName = "name")
        Coach coach;
    }

    @Test
    void whatIsNotAppliedIsNamed(CapturedOutput output) {
        restart().save(new Decorated());

        assertThat(output)
                .contains("Decorated.coach has @JoinColumn(columnDefinition), @JoinColumn(foreignKey)")
                .contains("Decorated.coach is a lazy @ManyToOne");
    }

    @Test
    void anEditThatASaveOnlyLinksToIsNamed(CapturedOutput output) {
        ModelStore store = restart();
        Decorated club = new Decorated();
        club.coach = store.save(named(new Coach(), "Ed"));
        store.save(club);
        assertThat(output).doesNotContain("has been edited");

        club.coach.name = "Edward";
        store.save(club);
        assertThat(output).contains("Decorated.coach holds Coach 1, which has been edited");
    }

    @Entity(name = "Club")
    static class Lasting extends Named {
        @OneToOne
        @JoinColumn(updatable = false)
        Coach founder;
    }

    @Test
    void aJoinColumnCanBeUniqueAndNotUpdatable() {
        ModelStore store = restart();
        Lasting club = new Lasting();
        club.founder = store.save(named(new Coach(), "Ed"));
        store.save(club);
        Lasting rival = new Lasting();
        rival.founder = club.founder;
        club.founder = store.save(named(new Coach(), "Flo"));
        store.save(club);

        assertThatThrownBy(() -> store.save(rival)).isInstanceOf(DataIntegrityViolationException.class);
        assertThat(store.findAll(Lasting.class))
                .extracting(found -> found.founder.name)
                .containsExactly("Ed");
    }

    @Entity(name = "Club")
    static class Showing extends Named {
        @OneToMany(cascade = ALL)
        @JoinColumn(name = "club_id")
        List<Shown> players = new ArrayList<>();
    }

    @Entity(name = "Player")
    static class Shown extends Named {
        @Column(name = "club_id", insertable = false, updatable = false)
        Long club;
    }

    @Test
    void aReadOnlyPropertyShowsTheColumnOfAOneWayCollection() {
        ModelStore store = restart();
        Showing club = new Showing();
        club.players.add(named(new Shown(), "Ann"));
        store.save(club);
        Shown ann = store.findAll(Shown.class).get(0);
        assertThat(ann.club).isEqualTo(club.id);

        ann.name = "Anne";
        ann.club = null;
        store.save(ann);
        store.save(club);
        assertThat(names(restart().findAll(Showing.class).get(0).players)).containsExactly("Anne");
    }

    @Test
    void aMappingThatWouldReadOtherDataIsRefused() {
        Map.of(
                        new Keyed(),
                        "cannot be a Map",
                        new Misordered(),
                        "'nmae'",
                        new ByName(),
                        "must refer to the id of Coach")
                .forEach((model, words) -> assertThatThrownBy(() -> restart().save(model))
                        .isInstanceOf(InvalidDataAccessApiUsageException.class)
                        .hasMessageContaining(words));
        assertThat(jdbc.queryForList("select name from sqlite_schema")).isEmpty();
    }

    private void assertStops(Class<?> type, String... words) {
        List<?> before = contents();
        assertThatThrownBy(() -> restart().findAll(type))
                .isInstanceOf(SchemaMismatchException.class)
                .hasMessageContainingAll(words);
        assertThat(contents()).isEqualTo(before);
    }

    private List<?> contents() {
        return jdbc.queryForList("select name from sqlite_schema where type = 'table'", String.class).stream()
                .map(table -> Map.of(table, jdbc.queryForList("select * from " + table)))
                .toList();
    }
}
