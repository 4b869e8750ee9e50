package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import io.modelstore.Inline;
import io.modelstore.Model;
import io.modelstore.SchemaMismatchException;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.InvalidDataAccessApiUsageException;

@ExtendWith(OutputCaptureExtension.class)
class UnknownDataTest extends StoreFixture {

    static final class Newer {
        record Prefs(String theme, int size, String lang, BigDecimal rate) {}

        record Item(String id, String name, String note) {}

        sealed interface Shape {}

        record Dot(int x, Prefs prefs, String colour) implements Shape {}

        record Line(int x) implements Shape {}

        record User(
                long id,
                String name,
                Prefs prefs,
                List<Prefs> list,
                Map<String, Prefs> map,
                @Inline Set<Item> items,
                Optional<Shape> shape) {}
    }

    static final class Older {
        record Prefs(String theme, int size) {}

        record Item(String id, String name) {}

        sealed interface Shape {}

        record Dot(int x, Prefs prefs) implements Shape {}

        record Line(int x) implements Shape {}

        record User(
                long id,
                String name,
                Prefs prefs,
                List<Prefs> list,
                Map<String, Prefs> map,
                @Inline Set<Item> items,
                Optional<Shape> shape) {}
    }

    static Newer.Prefs prefs(String theme, int size, String lang) {
        return new Newer.Prefs(theme, size, lang, lang == null ? null : new BigDecimal("1.10"));
    }

    static final Newer.User USER = new Newer.User(
            1,
            "Ann",
            prefs("dark", 1, "no"),
            List.of(prefs("a", 1, "de"), prefs("b", 2, "fr"), prefs("c", 3, "it")),
            Map.of("k", prefs("m", 1, "sv")),
            Set.of(new Newer.Item("i", "old", "kept")),
            Optional.of(new Newer.Dot(1, prefs("d", 1, "fi"), "red")));

    private Older.User older;

    @BeforeEach
    void saveWithTheNewerClassAndLoadWithTheOlder() {
        store.save(USER);
        reopen(settings.strict(true));
        older = load(Older.User.class, 1);
    }

    private Newer.User afterSaving(Older.User user) {
        store.save(user);
        assertThat(load(Older.User.class, 1)).isEqualTo(user);
        reopen();
        return load(Newer.User.class, 1);
    }

    private Older.User withList(Older.Prefs... list) {
        return new Older.User(1, "Ann", older.prefs(), List.of(list), older.map(), older.items(), older.shape());
    }

    @Test
    void aSaveThatChangesNothingWritesNothing() {
        assertThat(rowsChangedBy(() -> store.save(older))).isZero();
        assertThat(afterSaving(older)).isEqualTo(USER);
    }

    @Test
    void membersStayThroughEditsInEveryContainer() {
        Older.Prefs edited = new Older.Prefs("light", 1);
        Newer.User user = afterSaving(new Older.User(
                1,
                "Bo",
                edited,
                List.of(
                        older.list().get(2),
                        new Older.Prefs("b", 20),
                        new Older.Prefs("new", 4),
                        older.list().get(0)),
                Map.of("k", edited, "new", edited),
                Set.of(new Older.Item("i", "new")),
                Optional.of(new Older.Dot(2, edited))));

        assertThat(user)
                .isEqualTo(new Newer.User(
                        1,
                        "Bo",
                        prefs("light", 1, "no"),
                        List.of(prefs("c", 3, "it"), prefs("b", 20, "fr"), prefs("new", 4, null), prefs("a", 1, "de")),
                        Map.of("k", prefs("light", 1, "sv"), "new", prefs("light", 1, null)),
                        Set.of(new Newer.Item("i", "new", "kept")),
                        Optional.of(new Newer.Dot(2, prefs("light", 1, "fi"), "red"))));
    }

    @Test
    void whatIsRemovedTakesItsMembersAlong() {
        Newer.User user = afterSaving(new Older.User(
                1,
                "Ann",
                null,
                older.list().subList(1, 2),
                Map.of(),
                Set.of(new Older.Item("j", "old")),
                Optional.of(new Older.Line(1))));

        assertThat(user)
                .isEqualTo(new Newer.User(
                        1,
                        "Ann",
                        null,
                        USER.list().subList(1, 2),
                        Map.of(),
                        Set.of(new Newer.Item("j", "old", null)),
                        Optional.of(new Newer.Line(1))));
    }

    @Test
    void anElementThatCannotBeFoundAgainIsNotGuessed(CapturedOutput log) {
        Older.User unclear = withList(
                new Older.Prefs("x", 9), older.list().get(1), older.list().get(2));
        assertFails(
                InvalidDataAccessApiUsageException.class, () -> store.save(unclear), "User.list", "edited or replaced");

        reopen(settings.strict(false));
        assertThat(afterSaving(unclear).list())
                .containsExactly(
                        prefs("x", 9, null), USER.list().get(1), USER.list().get(2));
        assertThat(log.getAll()).containsOnlyOnce("edited or replaced");
    }

    record Toy(String id) {}

    static final class Both {
        sealed interface Pet {}

        record Dog(long id, String name, List<Toy> toys) implements Pet {}

        record Cat(long id, String name, List<Toy> toys) implements Pet {}
    }

    static final class DogsOnly {
        sealed interface Pet {}

        record Dog(long id, String name, List<Toy> toys) implements Pet {}

        record Cat(long id) implements Pet {}
    }

    @Test
    void soDoesWhatOnlyAnotherSubtypeStillHas() {
        Both.Cat tom = new Both.Cat(1, "Tom", List.of(new Toy("ball")));
        store.saveAll(List.of(tom, new Both.Dog(2, "Rex", tom.toys())));
        reopen();
        store.saveAll(List.of(new DogsOnly.Cat(1), new DogsOnly.Cat(2)));
        reopen();

        assertThat(load(Both.Pet.class, 1)).isEqualTo(tom);
        assertThat(
                        column(
                                "select name from \"Pet\" where id = 2 union all select target from \"Pet_toys\" where holder = 2"))
                .containsOnlyNulls()
                .hasSize(1);
    }

    @Test
    void aliasesThatSwapTwoNamesAreNotPassedOver() {
        record Pair(long id, String a, String b) {}
        @Model(table = "Pair")
        record Swapped(
                long id,
                @JsonAlias("a") String b,
                @JsonAlias("b") String a) {}
        store.save(new Pair(1, "first", "second"));
        reopen(settings.strict(true));

        assertFails(SchemaMismatchException.class, () -> store.findAll(Swapped.class), "aliases of each other");
    }
}
