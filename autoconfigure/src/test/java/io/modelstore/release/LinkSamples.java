package io.modelstore.release;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.ForeignTable;
import io.modelstore.ModelStore;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.release.TableSamples.Place;
import io.modelstore.release.TableSamples.Seat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.data.annotation.Id;

/** The models and rows of the files that hold each kind of link. */
final class LinkSamples {

    record Tag(Long id, String label) {}

    record WithOne(Long id, Tag tag) {}

    record WithOptional(Long id, Optional<Tag> tag) {}

    record WithList(Long id, List<Tag> tags) {}

    record WithSet(Long id, Set<Tag> tags) {}

    record WithArray(Long id, Tag[] tags) {}

    record WithMap(Long id, Map<String, Tag> tags) {}

    record WithRefs(Long id, Ref<Tag> first, List<Ref<Tag>> others) {}

    record Owner(Long id, @Owned Tag first, @Owned List<Tag> others) {}

    record InsertOnly(
            Long id,
            @ForeignTable(update = false) Tag first,
            @ForeignTable(update = false) List<Tag> others) {}

    record Evening(String town, int day) {}

    record Show(@Id Evening evening, Seat best, List<Seat> seats) {}

    static class Team {
        public Long id;
        public String name;

        @JsonManagedReference
        public List<Player> players = new ArrayList<>();
    }

    static class Player {
        public Long id;
        public String name;

        @JsonBackReference
        public Team team;
    }

    static class Citizen {
        public Long id;
        public String name;

        @JsonManagedReference
        public Passport passport;
    }

    static class Passport {
        public Long id;
        public String number;

        @JsonBackReference
        public Citizen citizen;
    }

    static class Folder {
        public Long id;
        public String name;

        @JsonBackReference
        public Folder parent;

        @Owned
        @JsonManagedReference
        public List<Folder> children = new ArrayList<>();
    }

    record Part(Long id, List<Part> parts) {}

    static final Tag RED = new Tag(1L, "red");
    static final Tag GREEN = new Tag(2L, "green");
    static final Tag BLUE = new Tag(3L, "blue");
    static final Seat FRONT = new Seat(new Place("a", 1), "Ann");
    static final Seat BACK = new Seat(new Place("b", 1), "Bo");
    static final Show PREMIERE = new Show(new Evening("Oslo", 1), FRONT, List.of(BACK, FRONT));
    static final Show REPEAT = new Show(new Evening("Oslo", 2), null, List.of(BACK));
    static final Part BOLT = new Part(3L, List.of());
    static final Part WHEEL = new Part(2L, List.of(BOLT));
    static final Part CART = new Part(1L, List.of(WHEEL, BOLT));

    private LinkSamples() {}

    static void writeAll(SampleWriter files) {
        files.saving("link-single", new WithOne(1L, RED), new WithOne(2L, null));
        files.saving("link-optional", new WithOptional(1L, Optional.of(RED)), new WithOptional(2L, Optional.empty()));
        files.saving(
                "link-list",
                new WithList(1L, List.of(GREEN, RED)),
                new WithList(2L, List.of()),
                new WithList(3L, null));
        files.saving(
                "link-nulls-and-repeats",
                new WithList(1L, Arrays.asList(RED, null, GREEN, RED, null)),
                new WithList(2L, Arrays.asList(null, null)));
        files.saving(
                "link-set", new WithSet(1L, new LinkedHashSet<>(List.of(GREEN, RED))), new WithSet(2L, Set.of(RED)));
        files.saving("link-array", new WithArray(1L, new Tag[] {GREEN, RED}), new WithArray(2L, new Tag[0]));
        files.saving("link-map", new WithMap(1L, signals()), new WithMap(2L, Map.of()));
        files.saving(
                "link-ref",
                RED,
                GREEN,
                new WithRefs(1L, ref(RED), List.of(ref(GREEN), ref(RED))),
                new WithRefs(2L, null, List.of()));
        files.saving("link-owned", new Owner(1L, RED, List.of(GREEN)), new Owner(2L, null, List.of(BLUE)));
        files.saving("link-insert-only", new InsertOnly(1L, RED, List.of(GREEN)), new InsertOnly(2L, null, List.of()));
        files.saving("link-compound-ids", PREMIERE, REPEAT);
        files.saving(
                "link-two-way-list",
                team(1, "Reds", player(2, "Bo"), player(1, "Ann")),
                team(2, "Blues", player(3, "Cy")));
        files.saving("link-two-way-single", citizen(1, "Ann", "N1"), citizen(2, "Bo", "N2"));
        files.saving("link-two-way-tree", folder(1, "root", folder(2, "docs", folder(3, "old")), folder(4, "music")));
        files.saving("link-record-tree", CART);
        files.models("disagreeing-ends", LinkSamples::makeTheEndsDisagree);
    }

    /** The release saved each end of a relation by itself, so these ordinary saves leave them at odds. */
    private static void makeTheEndsDisagree(ModelStore store) {
        Player bo = player(2, "Bo");
        Player cy = player(3, "Cy");
        Player eve = player(5, "Eve");
        Team blues = team(2, "Blues", cy, eve);
        Team reds = team(1, "Reds", player(1, "Ann"), bo, eve);

        store.save(reds);
        store.save(pointingTo(blues, bo));
        store.save(pointingTo(blues, player(4, "Di")));
        store.save(pointingTo(null, cy));
    }

    private static Player pointingTo(Team team, Player player) {
        player.team = team;
        return player;
    }

    static Map<String, Tag> signals() {
        Map<String, Tag> signals = new LinkedHashMap<>();
        signals.put("stop", RED);
        signals.put("go", GREEN);
        signals.put("off", null);
        return signals;
    }

    static Ref<Tag> ref(Tag tag) {
        return Ref.to(Tag.class, tag.id());
    }

    static Team team(long id, String name, Player... players) {
        Team team = new Team();
        team.id = id;
        team.name = name;
        for (Player player : players) {
            team.players.add(pointingTo(team, player));
        }
        return team;
    }

    static Player player(long id, String name) {
        Player player = new Player();
        player.id = id;
        player.name = name;
        return player;
    }

    static Citizen citizen(long id, String name, String passportNumber) {
        Citizen citizen = new Citizen();
        citizen.id = id;
        citizen.name = name;
        citizen.passport = new Passport();
        citizen.passport.id = id + 10;
        citizen.passport.number = passportNumber;
        citizen.passport.citizen = citizen;
        return citizen;
    }

    static Folder folder(long id, String name, Folder... children) {
        Folder folder = new Folder();
        folder.id = id;
        folder.name = name;
        for (Folder child : children) {
            child.parent = folder;
            folder.children.add(child);
        }
        return folder;
    }
}
