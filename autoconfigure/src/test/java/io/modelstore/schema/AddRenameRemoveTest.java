package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.Indexed;
import io.modelstore.Model;
import io.modelstore.ModelTable;
import io.modelstore.Searchable;
import io.modelstore.testing.SqliteOnly;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.core.OverridingClassLoader;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.annotation.Id;

class AddRenameRemoveTest extends SchemaFixture {

    record Tag(String id) {}

    record Place(String hall, int number) {}

    record Seat(@Id Place place) {}

    record First(long id, String name) {}

    @Test
    void newPropertiesReadAsTheirDefaultsAndFiltersAgree() {
        record Second(
                long id,
                String name,
                String note,
                int count,
                boolean flag,
                Optional<String> maybe,
                List<String> words,
                Map<String, Long> scores,
                Tag tag,
                List<Tag> tags,
                Seat seat,
                @JsonProperty(defaultValue = "it's") String label,
                @JsonProperty(defaultValue = "true") boolean active,

                @JsonProperty(defaultValue = "2024-01-01T00:00:00Z")
                Instant since) {}
        release(First.class).save(new First(1, "a"));
        Instant since = Instant.parse("2024-01-01T00:00:00Z");

        ModelTable<Second> table = release(Second.class);

        assertThat(table.findAll())
                .containsExactly(new Second(
                        1,
                        "a",
                        null,
                        0,
                        false,
                        Optional.empty(),
                        List.of(),
                        Map.of(),
                        null,
                        List.of(),
                        null,
                        "it's",
                        true,
                        since));
        assertThat(table.where(
                                "count = 0 and flag = ? and note is null and label = ? and active and since = ?",
                                false,
                                "it's",
                                since)
                        .count())
                .isEqualTo(1);
        Second full = new Second(
                2,
                "b",
                "n",
                1,
                true,
                Optional.of("m"),
                null,
                null,
                new Tag("t"),
                List.of(new Tag("u")),
                new Seat(new Place("h", 1)),
                null,
                false,
                null);
        table.save(full);
        assertThat(table.findById(2)).contains(full);
        assertThat(tablesReferredToBy("T")).containsExactlyInAnyOrder("Tag", "Seat");
    }

    @Test
    void theSameHoldsInsideJson() {
        record OldAddress(String city, String fax, Object extra) {}
        record Before(long id, List<OldAddress> addresses) {}
        @Model(retired = "fax")
        record NewAddress(
                @JsonAlias("city") String town,
                int floor,
                @JsonProperty(defaultValue = "NO") String country,
                List<String> lines,
                Object extra) {}
        record After(long id, List<NewAddress> addresses) {}
        record Suspect(String place, String fax, Object extra) {}
        record Renamed(long id, List<Suspect> addresses) {}
        release(Before.class).save(new Before(1, List.of(new OldAddress("Oslo", "123", 5L))));

        assertStops(Renamed.class, "Renamed.addresses", "[city]", "[place]", "@JsonAlias");
        ModelTable<After> table = release(After.class);

        assertThat(table.findAll())
                .containsExactly(new After(1, List.of(new NewAddress("Oslo", 0, "NO", List.of(), 5L))));
        assertThat(table.where("cast(addresses -> 0 ->> 'floor' as integer) = 0 and addresses -> 0 ->> 'town' = 'Oslo'")
                        .count())
                .isEqualTo(1);
        assertThat(release(Before.class).findAll())
                .containsExactly(new Before(1, List.of(new OldAddress("Oslo", "123", 5L))));
    }

    sealed interface OldShape {
        record Circle(long id, int radius) implements OldShape {}
    }

    sealed interface NewShape {
        record Circle(long id, int radius) implements NewShape {}

        record Square(long id, int side) implements NewShape {}
    }

    @Test
    void aNewSubtype() {
        release(OldShape.class).save(new OldShape.Circle(1, 5));

        ModelTable<NewShape> table = release(NewShape.class);
        table.save(new NewShape.Square(2, 0));

        assertThat(table.findAll()).containsExactly(new NewShape.Circle(1, 5), new NewShape.Square(2, 0));
        assertThat(table.where("side = 0").list()).containsExactly(new NewShape.Square(2, 0));
        record Plain(long id, int radius) {}
        assertStops(Plain.class, "several subtypes");
    }

    @Test
    void aRenameKeepsDataAndIndexesAndTheOlderClassStillWorks() {
        record Before(long id, @Indexed String name, Tag tag, List<Tag> tags) {}
        record After(
                @Id @JsonAlias("id") long number,
                @Indexed @JsonAlias("name") String title,
                @JsonAlias("tag") Tag main,
                @JsonAlias("tags") List<Tag> labels) {}
        Tag tag = new Tag("t");
        release(Before.class).save(new Before(1, "a", tag, List.of(tag, tag)));
        engine.execute("create index mine on \"T\" (name, tag)");

        assertThat(release(After.class).findAll()).containsExactly(new After(1, "a", tag, List.of(tag, tag)));
        assertThat(indexesOf("T").values())
                .containsExactlyInAnyOrder(List.of("title"), List.of("main"), List.of("title", "main"));
        assertThat(indexesOf("T_labels").values()).containsExactly(List.of("target"));
        assertThat(dump()).doesNotContain("\"T_tags\"");

        assertThat(release(Before.class).findAll()).containsExactly(new Before(1, "a", tag, List.of(tag, tag)));
        assertThat(copies()).isEmpty();
    }

    record Full(
            long id, String name, @Indexed(unique = true) int code, Tag tag, List<Tag> tags) {}

    @Test
    void removedDataStaysAndBlocksNothing() {
        release(Full.class).save(new Full(1, "a", 7, new Tag("x"), List.of(new Tag("y"))));

        release(First.class).saveAll(List.of(new First(2, "b"), new First(3, "c")));

        assertThat(store.table(Tag.class).deleteAll()).isEqualTo(2);
        assertThat(column("select code || tag || target from \"T\" join \"T_tags\" on holder = id"))
                .containsExactly("7xy");
        assertStops(Full.class, "Full.tag", "id 1", "table Tag lacks");
        assertThat(release(First.class).deleteAll()).isEqualTo(3);
    }

    @Test
    void theOlderClassReadsAndWritesAndNewerColumnsKeepTheirValues() {
        release(Full.class).save(new Full(1, "a", 7, new Tag("x"), List.of(new Tag("y"))));

        ModelTable<First> older = release(First.class);
        assertThat(older.findAll()).containsExactly(new First(1, "a"));
        older.saveAll(List.of(new First(1, "changed"), new First(2, "new")));

        assertThat(release(Full.class).findAll())
                .containsExactly(
                        new Full(1, "changed", 7, new Tag("x"), List.of(new Tag("y"))),
                        new Full(2, "new", 0, null, List.of()));
        assertThatThrownBy(() -> store.table(Tag.class).deleteAll())
                .isInstanceOf(DataIntegrityViolationException.class);
    }

    @Test
    void oneRemovedAndOneAddedLooksLikeARename() {
        record Suspect(long id, String title) {}
        @Model(retired = "name")
        record Deliberate(long id, String title) {}
        release(First.class).save(new First(1, "a"));

        assertStops(Suspect.class, "looks like a rename", "@JsonAlias(\"name\")", "@Model(retired = {\"name\"})");

        assertThat(release(Deliberate.class).findAll()).containsExactly(new Deliberate(1, null));
        assertThat(release(First.class).findAll()).containsExactly(new First(1, "a"));
    }

    @Test
    void aRemovedPropertyWithoutDataIsNoReasonToStop() {
        record Other(long id, String title) {}
        release(First.class).save(new First(1, null));

        assertThat(release(Other.class).findAll()).containsExactly(new Other(1, null));
    }

    @Test
    void aMovedClassChangesNothing() {
        record Moved(String name, long id) {}
        release(First.class).save(new First(1, "a"));
        String before = dump();
        ModelTable<Moved> table = release(Moved.class);

        assertThat(statementsOf(table::findAll)).noneMatch(sql -> sql.contains("IMMEDIATE"));
        assertThat(dump()).isEqualTo(before).doesNotContain("First", "modelstore.schema");
    }

    @Test
    void aReloadedClassChangesNothing() throws ClassNotFoundException {
        release(First.class).save(new First(1, "a"));
        String before = dump();
        Class<?> reloaded = new OverridingClassLoader(getClass().getClassLoader()) {
            @Override
            protected boolean isEligibleForOverriding(String name) {
                return name.startsWith(First.class.getPackageName() + ".");
            }
        }.loadClass(First.class.getName());

        assertThat(store.table("T", reloaded).findAll())
                .singleElement()
                .isInstanceOf(reloaded)
                .isNotInstanceOf(First.class)
                .hasToString("First[id=1, name=a]");
        assertThat(dump()).isEqualTo(before);
    }

    @Test
    @SqliteOnly
    void indexesComeAndGoAndThoseOfUsersStay() {
        @Indexed({"name", "id"})
        record Indexes(long id, @Indexed @Searchable String name) {}
        record Unique(long id, @Indexed(unique = true) String name) {}
        release(First.class).saveAll(List.of(new First(1, "red fox"), new First(2, "hen"), new First(3, "red fox")));
        database.executeScript(
                "create index mine on T (name desc); create trigger own after delete on T begin select 1; end");
        Supplier<List<Object>> attached =
                () -> column("select name from sqlite_schema where tbl_name = 'T' and type <> 'table'");

        release(Indexes.class).save(new Indexes(4, "a fox"));
        assertThat(attached.get()).hasSize(7);
        assertThat(column("select rowid from _modelstore_search_T('fox')")).containsExactly(1L, 3L, 4L);

        assertStops(Unique.class, "unique index on [name]", "[1, 3]");
        release(First.class).findAll();
        assertThat(attached.get()).containsExactly("mine", "own");
        assertThat(dump()).doesNotContain("_modelstore_search");
    }
}
