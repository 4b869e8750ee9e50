package io.modelstore.release;

import static io.modelstore.release.LinkSamples.BACK;
import static io.modelstore.release.LinkSamples.BLUE;
import static io.modelstore.release.LinkSamples.BOLT;
import static io.modelstore.release.LinkSamples.CART;
import static io.modelstore.release.LinkSamples.FRONT;
import static io.modelstore.release.LinkSamples.GREEN;
import static io.modelstore.release.LinkSamples.PREMIERE;
import static io.modelstore.release.LinkSamples.RED;
import static io.modelstore.release.LinkSamples.REPEAT;
import static io.modelstore.release.LinkSamples.WHEEL;
import static io.modelstore.release.LinkSamples.citizen;
import static io.modelstore.release.LinkSamples.folder;
import static io.modelstore.release.LinkSamples.player;
import static io.modelstore.release.LinkSamples.ref;
import static io.modelstore.release.LinkSamples.signals;
import static io.modelstore.release.LinkSamples.team;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.release.LinkSamples.Citizen;
import io.modelstore.release.LinkSamples.Evening;
import io.modelstore.release.LinkSamples.Folder;
import io.modelstore.release.LinkSamples.InsertOnly;
import io.modelstore.release.LinkSamples.Owner;
import io.modelstore.release.LinkSamples.Part;
import io.modelstore.release.LinkSamples.Passport;
import io.modelstore.release.LinkSamples.Player;
import io.modelstore.release.LinkSamples.Show;
import io.modelstore.release.LinkSamples.Tag;
import io.modelstore.release.LinkSamples.Team;
import io.modelstore.release.LinkSamples.WithArray;
import io.modelstore.release.LinkSamples.WithList;
import io.modelstore.release.LinkSamples.WithMap;
import io.modelstore.release.LinkSamples.WithOne;
import io.modelstore.release.LinkSamples.WithOptional;
import io.modelstore.release.LinkSamples.WithRefs;
import io.modelstore.release.LinkSamples.WithSet;
import io.modelstore.release.TableSamples.Place;
import io.modelstore.release.TableSamples.Seat;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;

/** Each kind of link that the release wrote is read whole and takes writes. */
class ReleasedLinksTest extends ReleasedFileFixture {

    @Test
    void aSingleReference() {
        openCopyOf("link-single");
        assertHolds(WithOne.class, new WithOne(1L, RED), new WithOne(2L, null));
        assertStillReferenced(RED);

        store.save(new WithOne(3L, GREEN));
        store.save(new WithOne(2L, RED));
        delete(WithOne.class, 1);

        reopenAndCheckIntegrity();
        assertHolds(WithOne.class, new WithOne(2L, RED), new WithOne(3L, GREEN));
    }

    @Test
    void anOptional() {
        openCopyOf("link-optional");
        assertHolds(WithOptional.class, new WithOptional(1L, Optional.of(RED)), new WithOptional(2L, Optional.empty()));

        WithOptional added = store.save(new WithOptional(3L, Optional.of(GREEN)));
        WithOptional emptied = store.save(new WithOptional(1L, Optional.empty()));
        delete(WithOptional.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(WithOptional.class, emptied, added);
        assertHolds(Tag.class, RED, GREEN);
    }

    @Test
    void aList() {
        openCopyOf("link-list");
        assertHolds(
                WithList.class,
                new WithList(1L, List.of(GREEN, RED)),
                new WithList(2L, List.of()),
                new WithList(3L, null));
        assertStillReferenced(GREEN);

        WithList added = store.save(new WithList(4L, List.of(BLUE)));
        WithList reordered = store.save(new WithList(1L, List.of(RED, BLUE, GREEN)));
        delete(WithList.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(WithList.class, reordered, new WithList(3L, null), added);
    }

    @Test
    void nullElementsAndRepeats() {
        openCopyOf("link-nulls-and-repeats");
        assertHolds(
                WithList.class,
                new WithList(1L, Arrays.asList(RED, null, GREEN, RED, null)),
                new WithList(2L, Arrays.asList(null, null)));

        WithList added = store.save(new WithList(3L, List.of(BLUE, BLUE)));
        WithList shortened = store.save(new WithList(1L, Arrays.asList(null, RED, RED)));
        delete(WithList.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(WithList.class, shortened, added);
    }

    @Test
    void aSet() {
        openCopyOf("link-set");
        assertHolds(WithSet.class, new WithSet(1L, Set.of(GREEN, RED)), new WithSet(2L, Set.of(RED)));
        assertThat(find(WithSet.class, 1).tags()).containsExactly(GREEN, RED);

        WithSet added = store.save(new WithSet(3L, Set.of(GREEN)));
        WithSet changed = store.save(new WithSet(1L, Set.of(RED, BLUE)));
        delete(WithSet.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(WithSet.class, changed, added);
    }

    @Test
    void anArray() {
        openCopyOf("link-array");
        assertHolds(WithArray.class, new WithArray(1L, new Tag[] {GREEN, RED}), new WithArray(2L, new Tag[0]));

        WithArray added = store.save(new WithArray(3L, new Tag[] {RED}));
        WithArray changed = store.save(new WithArray(1L, new Tag[] {BLUE, GREEN}));
        delete(WithArray.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(WithArray.class, changed, added);
    }

    @Test
    void aMap() {
        openCopyOf("link-map");
        assertHolds(WithMap.class, new WithMap(1L, signals()), new WithMap(2L, Map.of()));
        assertThat(find(WithMap.class, 1).tags().keySet()).containsExactly("stop", "go", "off");

        WithMap added = store.save(new WithMap(3L, Map.of("go", GREEN)));
        WithMap changed = store.save(new WithMap(1L, Map.of("stop", BLUE, "wait", RED)));
        delete(WithMap.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(WithMap.class, changed, added);
    }

    @Test
    void refs() {
        openCopyOf("link-ref");
        assertThat(store.findAll(WithRefs.class))
                .containsExactly(
                        new WithRefs(1L, ref(RED), List.of(ref(GREEN), ref(RED))), new WithRefs(2L, null, List.of()));
        assertThat(store.resolve(find(WithRefs.class, 1).first())).contains(RED);
        assertStillReferenced(GREEN);

        store.save(BLUE);
        WithRefs added = store.save(new WithRefs(3L, ref(BLUE), List.of(ref(RED))));
        WithRefs changed = store.save(new WithRefs(2L, ref(GREEN), List.of(ref(BLUE))));
        delete(WithRefs.class, 1);

        reopenAndCheckIntegrity();
        assertThat(store.findAll(WithRefs.class)).containsExactly(changed, added);
        assertHolds(Tag.class, RED, GREEN, BLUE);
    }

    @Test
    void ownedChildren() {
        openCopyOf("link-owned");
        assertHolds(Owner.class, new Owner(1L, RED, List.of(GREEN)), new Owner(2L, null, List.of(BLUE)));

        Tag black = new Tag(4L, "black");
        Tag olive = new Tag(2L, "olive");
        Owner added = store.save(new Owner(3L, black, List.of()));
        Owner changed = store.save(new Owner(1L, null, List.of(olive)));
        delete(Owner.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(Owner.class, changed, added);
        assertHolds(Tag.class, olive, black);
    }

    @Test
    void insertOnlyTargets() {
        openCopyOf("link-insert-only");
        assertHolds(InsertOnly.class, new InsertOnly(1L, RED, List.of(GREEN)), new InsertOnly(2L, null, List.of()));

        store.save(new InsertOnly(3L, BLUE, List.of(new Tag(2L, "not written"))));
        store.save(new InsertOnly(2L, new Tag(1L, "not written"), List.of()));
        delete(InsertOnly.class, 1);

        reopenAndCheckIntegrity();
        assertHolds(InsertOnly.class, new InsertOnly(2L, RED, List.of()), new InsertOnly(3L, BLUE, List.of(GREEN)));
    }

    @Test
    void compoundIdsAtBothEnds() {
        openCopyOf("link-compound-ids");
        assertHolds(Show.class, PREMIERE, REPEAT);

        Seat side = new Seat(new Place("a", 2), "Cy");
        Show added = store.save(new Show(new Evening("Bodø", 1), side, List.of(FRONT)));
        Show changed = store.save(new Show(PREMIERE.evening(), BACK, List.of(FRONT, side)));
        delete(Show.class, REPEAT.evening());

        reopenAndCheckIntegrity();
        assertHolds(Show.class, changed, added);
        assertHolds(Seat.class, FRONT, BACK, side);
    }

    @Test
    void aListWhoseElementsPointBack() {
        openCopyOf("link-two-way-list");
        assertHolds(Team.class, team(1, "Reds", player(2, "Bo"), player(1, "Ann")), team(2, "Blues", player(3, "Cy")));
        assertThat(find(Player.class, 3).team.name).isEqualTo("Blues");
        Team reds = find(Team.class, 1);
        assertThat(reds.players).allSatisfy(each -> assertThat(each.team).isSameAs(reds));

        Player di = player(4, "Di");
        di.team = reds;
        reds.players.add(di);
        reds.players.get(0).name = "Bob";
        store.save(reds);
        Team blues = find(Team.class, 2);
        blues.players.clear();
        store.save(blues);
        delete(Player.class, 3);

        reopenAndCheckIntegrity();
        assertHolds(Team.class, team(1, "Reds", player(2, "Bob"), player(1, "Ann"), player(4, "Di")), team(2, "Blues"));
        assertThat(store.findAll(Player.class)).extracting(each -> each.team.id).containsExactly(1L, 1L, 1L);
    }

    @Test
    void aSingleReferenceThatPointsBack() {
        openCopyOf("link-two-way-single");
        assertHolds(Citizen.class, citizen(1, "Ann", "N1"), citizen(2, "Bo", "N2"));
        assertThat(find(Passport.class, 12).citizen.name).isEqualTo("Bo");
        Citizen ann = find(Citizen.class, 1);
        assertThat(ann.passport.citizen).isSameAs(ann);

        store.save(citizen(3, "Cy", "N3"));
        ann.passport.number = "N9";
        store.save(ann);
        Citizen bo = find(Citizen.class, 2);
        bo.passport = null;
        store.save(bo);
        delete(Passport.class, 12);
        delete(Citizen.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(Citizen.class, citizen(1, "Ann", "N9"), citizen(3, "Cy", "N3"));
        assertThat(store.findAll(Passport.class))
                .extracting(each -> each.citizen.id)
                .containsExactly(1L, 3L);
    }

    @Test
    void anOwnedTreeWhoseChildrenPointBack() {
        openCopyOf("link-two-way-tree");
        Folder root = find(Folder.class, 1);
        assertThat(root)
                .usingRecursiveComparison()
                .isEqualTo(folder(1, "root", folder(2, "docs", folder(3, "old")), folder(4, "music")));
        assertThat(find(Folder.class, 3).parent.parent.name).isEqualTo("root");

        root.children.remove(0);
        Folder music = root.children.get(0);
        Folder jazz = folder(5, "jazz");
        jazz.parent = music;
        music.children.add(jazz);
        music.name = "songs";
        store.save(root);

        reopenAndCheckIntegrity();
        assertThat(find(Folder.class, 1))
                .usingRecursiveComparison()
                .isEqualTo(folder(1, "root", folder(4, "songs", folder(5, "jazz"))));
        assertThat(store.findAll(Folder.class)).extracting(each -> each.id).containsExactly(1L, 4L, 5L);
    }

    @Test
    void aTreeOfRecords() {
        openCopyOf("link-record-tree");
        assertHolds(Part.class, CART, WHEEL, BOLT);

        Part spoke = new Part(4L, List.of());
        Part wheel = store.save(new Part(2L, List.of(spoke, BOLT)));
        delete(Part.class, 1);

        reopenAndCheckIntegrity();
        assertHolds(Part.class, wheel, BOLT, spoke);
    }

    private void assertStillReferenced(Tag tag) {
        assertFails(
                DataIntegrityViolationException.class,
                () -> store.table(Tag.class).delete(tag),
                "");
    }
}
