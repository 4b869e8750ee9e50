package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.Model;
import io.modelstore.ModelTable;
import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.Searchable;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.DataIntegrityViolationException;

@ExtendWith(OutputCaptureExtension.class)
class TableRenameTest extends SchemaFixture {

    record Tag(String id) {}

    private static final List<Tag> TAGS = List.of(new Tag("t"));

    interface Before {
        record Client(
                Long id, @Indexed(unique = true) @Searchable String name, List<Tag> tags, Client sponsor) {}

        record Visit(long id, Client host, List<Client> guests) {}
    }

    interface Unmarked {
        record Patron(Long id, String name, List<Tag> tags, Patron sponsor) {}
    }

    interface Marked {
        @Model(formerly = "Client")
        record Patron(
                Long id, @Indexed(unique = true) @Searchable String name, List<Tag> tags, Patron sponsor) {}

        record Visit(long id, Patron host, List<Patron> guests) {}
    }

    private static final Before.Client CLIENT = new Before.Client(1L, "Ann Lee", TAGS, null);
    private static final Marked.Patron PATRON = new Marked.Patron(1L, "Ann Lee", TAGS, null);

    @Test
    void aRenamedClassIsWarnedOfOnce(CapturedOutput output) {
        store.save(CLIENT);
        reopen();

        assertThat(store.findAll(Unmarked.Patron.class)).isEmpty();
        assertThat(output.getAll()).contains("@Model(table = \"Client\")", "@Model(formerly = \"Client\")");
        store.save(new Unmarked.Patron(1L, "Bo", TAGS, null));
        assertThat(output.getAll()).containsOnlyOnce("Patron has no table yet");
    }

    @Test
    void andStopsAStrictStore() {
        store.save(CLIENT);
        reopen(settings.strict(true));

        assertFails(
                SchemaMismatchException.class, () -> store.findAll(Unmarked.Patron.class), "Client", "@Model(table");
        assertFails(
                SchemaMismatchException.class, () -> store.save(new Unmarked.Patron(1L, "Bo", TAGS, null)), "Client");
    }

    record Buyer(long id, String name) {}

    record Seller(long id, String name) {}

    @Test
    void aNewClassOrAnotherTableIsNoRename() {
        record Unlike(long id, String name, int price) {}
        record Box(long id, String label) {}
        store.save(CLIENT);
        store.save(new Buyer(1, "Ann"));
        store.table("Attic", Box.class).save(new Box(1, "a"));
        reopen(settings.strict(true));

        store.save(new Seller(1, "Bo"));
        store.save(new Unlike(1, "pen", 2));
        store.save(new Box(2, "b"));
        store.table("Cellar", Box.class).save(new Box(3, "c"));

        assertThat(
                        column(
                                "select id from \"Box\" union all select id from \"Cellar\" union all select id from \"Seller\""))
                .containsExactly(2L, 3L, 1L);
    }

    @Test
    void formerlyRenamesTheTableWithAllThatBelongsToIt() {
        store.save(new Before.Visit(1, CLIENT, List.of(CLIENT)));
        store.save(new Before.Client(7L, "gone", null, null));
        store.table(Before.Client.class).deleteById(7L);
        reopen(settings.strict(true));

        ModelTable<Marked.Patron> patrons = store.table(Marked.Patron.class);

        assertThat(patrons.findAll()).containsExactly(PATRON);
        assertThat(dump()).doesNotContain("Client");
        assertThat(patrons.search("lee").list()).containsExactly(PATRON);
        assertThat(store.findAll(Marked.Visit.class)).containsExactly(new Marked.Visit(1, PATRON, List.of(PATRON)));
        assertThat(patrons.save(new Marked.Patron(null, "Bo", TAGS, PATRON)).id())
                .isEqualTo(8);
        assertFails(
                DataIntegrityViolationException.class,
                () -> patrons.save(new Marked.Patron(9L, "Bo", TAGS, null)),
                "name");
        assertFails(DataIntegrityViolationException.class, () -> patrons.deleteById(1L), "still refers");
    }

    @Test
    void itReplacesAnEmptyTableButNotOneWithRows() {
        store.save(CLIENT);
        reopen();
        store.save(new Unmarked.Patron(5L, "Bo", TAGS, null));
        reopen();

        assertFails(SchemaMismatchException.class, () -> store.findAll(Marked.Patron.class), "both", "hold rows");

        engine.execute("delete from \"Patron\"");
        assertThat(store.findAll(Marked.Patron.class)).containsExactly(PATRON);
    }

    @Test
    void validationAndOtherTablesOfTheClassRenameNothing() {
        store.save(CLIENT);
        release(Marked.Patron.class).save(PATRON);
        reopen(settings.schema(SchemaMode.VALIDATE));

        assertFails(
                SchemaMismatchException.class,
                () -> store.findAll(Marked.Patron.class),
                "Client: rename the table to Patron");
    }

    @Test
    void aStopLaterInTheChangeUndoesTheRename() {
        @Model(formerly = "Client")
        record Patron(Long id, int name, List<Tag> tags, Patron sponsor) {}
        store.save(CLIENT);
        reopen();

        assertFails(SchemaMismatchException.class, () -> store.findAll(Patron.class), "would not survive");
    }

    @Test
    void aTableIsTheSameInAnotherCase() {
        record Counted(
                long id,
                int size,
                List<Tag> tags,
                @Searchable String label) {}
        record Worded(
                long id, String size, Tag tags, @Searchable String label) {}
        store.table("Boxes", Counted.class).save(new Counted(1, 5, TAGS, "red"));
        reopen();

        assertThat(store.table("boxes", Worded.class).search("red").list())
                .containsExactly(new Worded(1, "5", TAGS.get(0), "red"));
    }
}
