package io.modelstore.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.Inline;
import io.modelstore.Owned;
import io.modelstore.testing.StoreFixture;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.CreatedBy;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.LastModifiedBy;
import org.springframework.data.annotation.LastModifiedDate;
import org.springframework.data.annotation.Version;
import org.springframework.data.auditing.DateTimeProvider;
import org.springframework.data.domain.AuditorAware;

class AuditingTest extends StoreFixture {

    private static final Instant MONDAY = Instant.parse("2024-01-01T12:00:00Z");
    private static final Instant TUESDAY = Instant.parse("2024-01-02T12:00:00Z");
    private static final Instant FRIDAY = Instant.parse("2024-01-05T12:00:00Z");

    record Note(
            Long id,
            String text,
            @CreatedDate Instant created,
            @CreatedBy String author,
            @LastModifiedDate Instant modified,
            @LastModifiedBy String editor) {

        Note(Long id, String text) {
            this(id, text, null, null, null, null);
        }

        Note withText(String other) {
            return new Note(id, other, created, author, modified, editor);
        }
    }

    static class Audited {
        @CreatedDate
        public Instant created;

        @LastModifiedDate
        public Instant modified;
    }

    static class Line extends Audited {
        public Long id;
        public String text;

        @Version
        public Long version;
    }

    static class Basket extends Audited {
        public Long id;

        @Owned
        public List<Line> lines = new ArrayList<>();

        public Note note;
    }

    private Instant now = MONDAY;
    private Object user = "ann";

    @BeforeEach
    void useOwnClockAndUser() {
        DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
        beans.registerSingleton("clock", (DateTimeProvider) () -> Optional.of(now));
        beans.registerSingleton("user", (AuditorAware<Object>) () -> Optional.ofNullable(user));
        reopen(settings.strict(true).beans(beans));
    }

    private void later(Instant time, Object other) {
        now = time;
        user = other;
    }

    private static Line line(String text) {
        Line line = new Line();
        line.text = text;
        return line;
    }

    @Test
    void aRecordIsStampedWhenCreatedAndWhenChanged() {
        Note saved = store.save(new Note(null, "a"));
        assertThat(saved).isEqualTo(new Note(1L, "a", MONDAY, "ann", MONDAY, "ann"));

        later(TUESDAY, "bob");
        Note changed = store.save(saved.withText("b"));

        assertThat(changed)
                .isEqualTo(new Note(1L, "b", MONDAY, "ann", TUESDAY, "bob"))
                .isEqualTo(load(Note.class, 1L));
    }

    @Test
    void rebuiltAndStaleObjectsKeepTheCreationAndAreStampedAnew() {
        Note stale = store.save(new Note(7L, "a"));
        later(TUESDAY, "bob");
        reopen();
        assertThat(store.save(new Note(7L, "b"))).isEqualTo(new Note(7L, "b", MONDAY, "ann", TUESDAY, "bob"));

        later(FRIDAY, "cy");
        store.save(stale.withText("c"));

        assertThat(load(Note.class, 7L)).isEqualTo(new Note(7L, "c", MONDAY, "ann", FRIDAY, "cy"));
    }

    @Test
    void valuesThatTheProgramSetsAreKept() {
        Note imported = new Note(1L, "a", TUESDAY, "old", TUESDAY, "older");
        assertThat(store.save(imported)).isEqualTo(imported);
        Note edited = new Note(1L, "b", TUESDAY, "old", FRIDAY, "new");
        assertThat(store.save(edited)).isEqualTo(edited).isEqualTo(load(Note.class, 1L));

        Line line = store.save(line("a"));
        line.modified = Instant.EPOCH;
        store.save(line);
        assertThat(load(Line.class, 1L).modified).isEqualTo(Instant.EPOCH);
    }

    @Test
    void anotherCreationDateIsRefusedByAStrictStoreAndKeptByOthers() {
        store.save(new Note(1L, "a"));
        Note backdated = new Note(1L, "a", Instant.EPOCH, null, null, null);
        assertRefused(backdated, "@CreatedDate Note.created", "leave the property null");

        reopen(settings.strict(false));
        store.save(backdated);
        assertThat(load(Note.class, 1L).created()).isEqualTo(Instant.EPOCH);
    }

    @Test
    void onlyTheNestedModelsThatChangeAreTouched() {
        Basket basket = new Basket();
        basket.lines.addAll(List.of(line("same"), line("edited")));
        basket.note = new Note(5L, "shared");
        store.save(basket);
        assertThat(basket.note.created()).isEqualTo(MONDAY);

        later(TUESDAY, "bob");
        Basket loaded = load(Basket.class, 1L);
        loaded.lines.get(1).text = "other";
        loaded.lines.add(line("new"));
        loaded.note = new Note(5L, "shared");
        store.save(loaded);

        for (Basket seen : List.of(loaded, load(Basket.class, 1L))) {
            assertThat(seen.modified).isEqualTo(TUESDAY);
            assertThat(seen.lines).extracting(line -> line.created).containsExactly(MONDAY, MONDAY, TUESDAY);
            assertThat(seen.lines).extracting(line -> line.modified).containsExactly(MONDAY, TUESDAY, TUESDAY);
            assertThat(seen.lines).extracting(line -> line.version).containsExactly(0L, 1L, 0L);
            assertThat(seen.note).isEqualTo(new Note(5L, "shared", MONDAY, "ann", MONDAY, "ann"));
        }
    }

    @Test
    void aNestedModelWhoseCollectionChangesIsStamped() {
        record Till(Long id, Basket basket) {}
        store.save(new Till(1L, new Basket()));
        Till till = load(Till.class, 1L);

        later(TUESDAY, "bob");
        store.save(till);
        assertThat(load(Basket.class, 1L).modified).isEqualTo(MONDAY);
        till.basket().lines.add(line("a"));
        store.save(till);

        assertThat(load(Basket.class, 1L).modified).isEqualTo(TUESDAY).isEqualTo(till.basket().modified);
    }

    record Stamps(
            @CreatedDate Instant created, @LastModifiedDate Instant modified) {}

    record Page(
            Long id,
            String text,
            Stamps json,
            @JsonUnwrapped Stamps columns,
            @Inline Note copy) {}

    @Test
    void embeddedStampsAreFilledInEvenIfTheirObjectIsNull() {
        Note copy = new Note(9L, "inline");
        store.save(new Page(1L, "a", null, null, copy));
        later(TUESDAY, "bob");
        Page saved = store.save(new Page(1L, "b", null, new Stamps(null, null), copy));

        Stamps expected = new Stamps(MONDAY, TUESDAY);
        assertThat(saved).isEqualTo(new Page(1L, "b", expected, expected, copy)).isEqualTo(load(Page.class, 1L));
    }

    static class Sheet {
        public Long id;
        public final Audited audit = new Audited();
        public Audited spare;
    }

    @Test
    void anEmbeddedBeanIsChangedInPlace() {
        Sheet sheet = new Sheet();

        assertThat(store.save(sheet)).isSameAs(sheet);
        assertThat(List.of(sheet.audit.created, sheet.spare.modified, load(Sheet.class, 1L).audit.modified))
                .containsOnly(MONDAY);
    }

    static class Tag extends Audited {
        public Long id;

        @Override
        public boolean equals(Object other) {
            return this == other;
        }

        @Override
        public int hashCode() {
            return Objects.hash(id, created);
        }
    }

    static class Board extends Audited {
        public Long id;
        public Set<Tag> tags = new HashSet<>();
    }

    @Test
    void aRollbackPutsTheObjectsAndTheirSetsBack() {
        Board board = store.save(new Board());
        Tag tag = new Tag();
        board.tags.add(tag);
        later(TUESDAY, "bob");

        assertFails(
                IllegalStateException.class,
                () -> store.inTransaction(() -> {
                    store.save(board);
                    assertThat(tag.created).isEqualTo(TUESDAY);
                    assertThat(board.tags.contains(tag)).isTrue();
                    throw new IllegalStateException("undo");
                }),
                "undo");

        assertThat(board.modified).isEqualTo(MONDAY);
        assertThat(tag.created).isNull();
        assertThat(board.tags.contains(tag)).isTrue();
        later(FRIDAY, "bob");
        assertThat(store.save(board).modified).isEqualTo(FRIDAY);
    }

    @Test
    void saveAllAndSaveEachStampEachRow() {
        store.saveAll(List.of(new Note(1L, "a"), new Note(null, "b"), new Note(1L, "again")));
        later(TUESDAY, "bob");
        store.table(Note.class)
                .saveEach(List.of(new Note(2L, "c"), new Note(3L, "d")).iterator());

        assertThat(store.findAll(Note.class))
                .containsExactly(
                        new Note(1L, "again", MONDAY, "ann", MONDAY, "ann"),
                        new Note(2L, "c", MONDAY, "ann", TUESDAY, "bob"),
                        new Note(3L, "d", TUESDAY, "bob", TUESDAY, "bob"));
    }

    @Test
    void saveEachLeavesABeanAsItIsAndALaterSaveStampsIt() {
        Tag tag = store.save(new Tag());
        later(TUESDAY, "bob");
        store.table(Tag.class).saveEach(List.of(tag).iterator());
        assertThat(tag.modified).isEqualTo(MONDAY);
        assertThat(load(Tag.class, 1L).modified).isEqualTo(TUESDAY);

        later(FRIDAY, "bob");
        assertThat(store.save(tag).modified).isEqualTo(FRIDAY);
    }

    @Test
    void holdersInOneSaveAllMayShareARecord() {
        record Pin(Long id, Note note, Note again) {}
        Note note = new Note(1L, "a");

        List<Pin> pins = store.saveAll(List.of(new Pin(1L, note, new Note(1L, "a")), new Pin(2L, note, note)));

        assertThat(pins).isEqualTo(store.findAll(Pin.class));
        assertThat(pins.get(0).again().created()).isEqualTo(MONDAY);
    }

    record User(Long id, String name) {}

    record Post(
            Long id, @CreatedBy User author, @LastModifiedBy User editor) {}

    @Test
    void theAuditorMayBeAModel() {
        User ann = store.save(new User(null, "Ann"));
        User bob = store.save(new User(null, "Bob"));
        later(MONDAY, ann);
        store.save(new Post(1L, null, null));
        later(TUESDAY, bob);

        assertThat(store.save(new Post(1L, null, null)))
                .isEqualTo(new Post(1L, ann, bob))
                .isEqualTo(load(Post.class, 1L));
    }

    @Test
    void eachTimeTypeIsFilledIn() {
        record Times(
                Long id,
                @CreatedDate LocalDateTime local,
                @CreatedDate LocalDate day,
                @CreatedDate OffsetDateTime offset,
                @LastModifiedDate Date date,
                @LastModifiedDate long millis) {}
        OffsetDateTime time = MONDAY.atZone(ZoneId.systemDefault()).toOffsetDateTime();

        assertThat(reloaded(new Times(1L, null, null, null, null, 0)))
                .isEqualTo(new Times(
                        1L,
                        time.toLocalDateTime(),
                        time.toLocalDate(),
                        time,
                        Date.from(MONDAY),
                        MONDAY.toEpochMilli()));
    }

    @Test
    void aValidatorSeesTheStamps() {
        List<Object> seen = new ArrayList<>();
        reopen(settings.validator(seen::add));

        Note saved = store.save(new Note(1L, "a"));

        assertThat(seen).containsExactly(saved);
    }

    @Test
    void aTypeThatCannotHoldATimeIsReported() {
        record Odd(Long id, @CreatedDate String created) {}

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.save(new Odd(1L, null)),
                "Odd.created cannot be filled in");
    }
}
