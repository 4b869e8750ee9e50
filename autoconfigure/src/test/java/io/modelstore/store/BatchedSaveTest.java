package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ForeignTable;
import io.modelstore.Owned;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Reference;

/** Saving many models in one call ends as saving them one by one would, although their rows are written in batches. */
class BatchedSaveTest extends StoreFixture {

    record Tag(Long id, String name) {}

    record Post(Long id, Tag tag, List<Tag> more) {}

    static class Folder {
        public String id = "f";
        public String name = "folder";
        public List<Tag> tags = new ArrayList<>();
        public List<Tag> hidden = new ArrayList<>();
    }

    record Link(String id, Folder folder) {}

    record Pair(String id, Folder first, Folder second) {}

    private static final Tag RED = new Tag(1L, "red");
    private static final Tag BLUE = new Tag(2L, "blue");

    @Test
    void aLaterCopyOverwritesAnEarlierOneAndWastesNoIds() {
        List<Post> saved = store.saveAll(List.of(
                new Post(null, RED, List.of()),
                new Post(null, new Tag(1L, "rose"), List.of(new Tag(null, "new"))),
                new Post(null, null, List.of())));

        assertThat(saved).map(Post::id).containsExactly(1L, 2L, 3L);
        assertThat(store.findAll(Tag.class)).containsExactly(new Tag(1L, "rose"), new Tag(2L, "new"));
    }

    @Test
    void aGeneratedIdPassesThoseThatEarlierModelsBrought() {
        store.saveAll(List.of(new Tag(null, "a"), new Tag(2L, "b"), new Tag(null, "c")));

        assertThat(store.findAll(Tag.class)).map(Tag::name).containsExactly("a", "b", "c");
    }

    @Test
    void anObjectThatAnIteratorEditsBetweenModelsIsWrittenAgain() {
        Folder folder = new Folder();
        Stream<Link> links = Stream.of("first", "second").map(name -> {
            folder.name = name;
            return new Link(name, folder);
        });
        store.table(Link.class).saveEach(links.iterator());

        assertThat(load(Folder.class, "f").name).isEqualTo("second");
    }

    @Test
    void anEditedCollectionIsWrittenAfterAnEarlierCopyOfItsHolder() {
        store.save(new Folder());
        Folder loaded = load(Folder.class, "f");
        loaded.tags.add(BLUE);
        Folder built = new Folder();
        built.name = "built";
        built.tags.add(RED);
        store.saveAll(List.of(new Link("1", built), new Link("2", loaded)));

        Folder folder = load(Folder.class, "f");
        assertThat(folder.name).isEqualTo("built");
        assertThat(folder.tags).containsExactly(BLUE);
    }

    @Test
    void andBeforeALaterOne() {
        store.save(new Folder());
        Folder loaded = load(Folder.class, "f");
        loaded.tags = null;
        Folder built = new Folder();
        built.tags.add(RED);
        store.saveAll(List.of(new Link("1", loaded), new Link("2", built)));

        assertThat(load(Folder.class, "f").tags).containsExactly(RED);
    }

    @Test
    void twoCopiesInOneGraphMayEditDifferentCollectionsButNotTheSame() {
        store.save(new Folder());
        Folder one = load(Folder.class, "f");
        Folder other = load(Folder.class, "f");
        one.tags.add(RED);
        other.tags.add(BLUE);
        assertRefused(new Pair("p", one, other), "two different copies of Folder f");

        other.tags.clear();
        other.hidden.add(BLUE);
        store.save(new Pair("p", one, other));
        Folder folder = load(Folder.class, "f");
        assertThat(List.of(folder.tags, folder.hidden)).containsExactly(List.of(RED), List.of(BLUE));
    }

    @Test
    void twoCopiesThatAgreeOnTheirRowKeepTheLinksOfTheSecond() {
        Folder original = new Folder();
        original.tags.add(RED);
        store.save(original);
        Folder one = load(Folder.class, "f");
        Folder other = load(Folder.class, "f");
        one.name = "renamed";
        other.name = "renamed";
        other.tags.set(0, BLUE);
        store.save(new Pair("p", one, other));

        assertThat(load(Folder.class, "f").tags).containsExactly(BLUE);
    }

    @Test
    void aChildThatOneCopyAddsAndTheNextReplacesIsDeleted() {
        record Cover(String id, @Owned Tag tag) {}
        store.saveAll(List.of(new Cover("c", RED), new Cover("c", BLUE)));

        assertThat(store.findAll(Tag.class)).containsExactly(BLUE);
    }

    @Test
    void anInsertOnlyTargetIsInsertedByTheFirstModelThatHasIt() {
        record Note(String id, @ForeignTable(update = false) Tag tag) {}
        store.saveAll(List.of(new Note("1", RED), new Note("2", new Tag(1L, "rose"))));

        assertThat(store.findAll(Tag.class)).containsExactly(RED);
    }

    @Test
    void aStubDoesNotEraseWhatAnEarlierModelWrote() {
        store.saveAll(List.of(new Post(1L, RED, null), new Post(2L, new Tag(1L, null), null)));

        assertThat(store.findAll(Tag.class)).containsExactly(RED);
    }

    @Test
    void anOwnedChildIsWrittenEvenIfAnEarlierModelOnlyLinkedToIt() {
        record Cover(String id, Tag shared, @Owned Tag owned) {}
        store.table(Cover.class);
        store.save(RED);
        Tag loaded = load(Tag.class, 1);
        store.save(new Tag(1L, "rose"));
        store.saveAll(List.of(new Cover("1", loaded, null), new Cover("2", null, loaded)));

        assertThat(store.findAll(Tag.class)).containsExactly(RED);
    }

    @Test
    void anObjectThatComesTwiceIsWrittenTwiceIfACopyCameBetween() {
        store.saveAll(
                List.of(new Post(1L, RED, null), new Post(2L, new Tag(1L, "rose"), null), new Post(3L, RED, null)));

        assertThat(store.findAll(Tag.class)).containsExactly(RED);
    }

    @Test
    void aRecordWithoutAnIdIsANewRowForEachModelThatHoldsIt() {
        Tag tag = new Tag(null, "news");
        List<Post> saved = store.saveAll(List.of(new Post(null, tag, null), new Post(null, tag, null)));

        assertThat(store.findAll(Post.class))
                .isEqualTo(saved)
                .map(post -> post.tag.id)
                .containsExactly(1L, 2L);
    }

    @Test
    void anOwnedChildMovesWithinOneLongSaveWithoutBeingDeleted() {
        record Cover(String id, @Owned Tag tag) {}
        store.saveAll(List.of(new Cover("old", RED), new Post(1L, RED, null)));
        List<Cover> covers = List.of(new Cover("old", null), new Cover("new", RED));
        store.table(Cover.class).saveEach(covers.iterator());

        assertThat(store.findAll(Cover.class)).containsExactlyInAnyOrderElementsOf(covers);
    }

    record Step(String id, @Reference Step next, @Reference List<Step> others) {}

    private static Step idOnly(String id) {
        return new Step(id, null, null);
    }

    @Test
    void referencesWaitForTargetsInALaterBatch() {
        record Plan(
                String id, @Reference Tag tag, @Reference List<Tag> tags) {}
        store.saveAll(List.of(new Plan("p", RED, List.of(BLUE, RED)), RED, BLUE));

        assertThat(store.findAll(Plan.class)).containsExactly(new Plan("p", RED, List.of(BLUE, RED)));
    }

    @Test
    void aLaterCopyOvertakesReferencesThatWait() {
        record Plan(
                String id, @Reference Tag tag, @Reference List<Tag> tags) {}
        Plan last = new Plan("p", BLUE, List.of(BLUE));
        store.saveAll(List.of(BLUE, new Plan("p", RED, List.of(RED)), last, RED));

        assertThat(store.findAll(Plan.class)).containsExactly(last);
    }

    @Test
    void aReferenceMayComeBeforeItsTargetInOneTable() {
        Step last = idOnly("c");
        Step first = new Step("a", new Step("b", last, null), List.of(last));
        store.saveAll(List.of(first, first.next, last));

        assertThat(load(Step.class, "a")).isEqualTo(first);
    }

    @Test
    void aReferenceWithoutAnIdIsSavedIfAnotherPropertyHoldsItToo() {
        record Choice(String id, @Reference Tag chosen, List<Tag> all) {}
        Tag tag = new Tag(null, "red");
        assertRefused(new Choice("c", tag, List.of()), "@Reference", "no id");

        store.save(new Choice("c", tag, List.of(tag)));
        assertThat(store.findAll(Choice.class)).containsExactly(new Choice("c", RED, List.of(RED)));
    }

    static class Badge {
        public Long id;
        public String name;

        @Override
        public boolean equals(Object other) {
            return other instanceof Badge badge && Objects.equals(id, badge.id) && name.equals(badge.name);
        }

        @Override
        public int hashCode() {
            return Objects.hash(id, name);
        }
    }

    static class Scout {
        public Long id;
        public Set<Badge> badges;
    }

    private static Set<Badge> unmodifiableBadges() {
        Badge badge = new Badge();
        badge.name = "knots";
        return Collections.unmodifiableSet(new HashSet<>(Set.of(badge)));
    }

    @Test
    void anUnmodifiableSetStillFindsElementsThatHashOnTheirNewIds() {
        record Sash(String id, Set<Badge> badges) {}
        Scout scout = new Scout();
        scout.badges = unmodifiableBadges();

        for (Set<Badge> badges :
                List.of(store.save(scout).badges, store.save(new Sash("s", unmodifiableBadges())).badges)) {
            assertThat(badges).hasSize(1).allMatch(badges::contains);
        }
    }

    @Test
    void aLaterModelCannotCloseACycleOfRecordsThroughOneThatIsOnlyLinked() {
        record Task(String id, String name, Task next) {}
        Task first = new Task("a", "first", null);
        Task second = new Task("b", "second", first);
        store.save(second);
        Task loaded = load(Task.class, "b");

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.saveAll(List.of(new Task("c", "third", loaded), new Task("a", "first", loaded))),
                "Task");
    }

    record Seat(String row, int number) {}

    static class Guest {
        public Seat id;
        public Guest partner;
    }

    @Test
    void aCycleOfNewRowsKeepsEveryPartOfACompoundId() {
        Guest ann = new Guest();
        ann.id = new Seat("A", 1);
        ann.partner = new Guest();
        ann.partner.id = new Seat("B", 2);
        ann.partner.partner = ann;
        store.save(ann);

        Guest loaded = load(Guest.class, ann.id);
        assertThat(loaded.partner.id).isEqualTo(new Seat("B", 2));
        assertThat(loaded.partner.partner).isSameAs(loaded);
    }

    @Test
    void soDoesAReferenceThatWaits() {
        record Chair(Seat id) {}
        record Ticket(String id, @Reference Chair chair) {}
        Ticket ticket = new Ticket("t", new Chair(new Seat("A", 1)));
        store.saveAll(List.of(ticket, ticket.chair));

        assertThat(store.findAll(Ticket.class)).containsExactly(ticket);
    }

    @Test
    void theLargestIdIsGivenOnceAndNeverWrapsAround() {
        record Small(Integer id) {}
        store.save(new Small(Integer.MAX_VALUE - 1));

        assertThat(store.save(new Small(null)).id).isEqualTo(Integer.MAX_VALUE);
        assertRefused(new Small(null), "largest Integer id");
    }

    @Test
    void generatedUuidsDifferAndRiseWithTime() {
        record Event(UUID id) {}
        long before = System.currentTimeMillis();
        List<UUID> ids = store.saveAll(Collections.nCopies(20, new Event(null))).stream()
                .map(Event::id)
                .toList();

        assertThat(ids).map(UUID::getMostSignificantBits).isSorted().doesNotHaveDuplicates();
        assertThat(ids).map(UUID::getLeastSignificantBits).doesNotHaveDuplicates();
        assertThat(ids).allMatch(id -> id.version() == 7 && id.variant() == 2);
        assertThat(ids.get(0).getMostSignificantBits() >>> 16).isGreaterThanOrEqualTo(before);
    }
}
