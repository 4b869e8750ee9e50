package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import io.modelstore.ModelTable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EnumChangeTest extends SchemaFixture {

    enum First {
        OPEN,
        DONE
    }

    enum Renamed {
        OPEN,
        @JsonAlias("DONE")
        CLOSED
    }

    enum Fewer {
        OPEN
    }

    enum WithDefault {
        OPEN,
        @JsonEnumDefaultValue
        OTHER
    }

    record Box<E>(E state) {}

    record Everywhere<E>(E plain, List<E> list, Set<E> set, Map<E, Integer> keys, Map<String, List<Box<E>>> nested) {
        static <E> Everywhere<E> of(E value) {
            return new Everywhere<>(
                    value, List.of(value), Set.of(value), Map.of(value, 1), Map.of("a", List.of(new Box<>(value))));
        }
    }

    record AllFirst(long id, First state, Everywhere<First> json) {}

    record AllRenamed(long id, Renamed state, Everywhere<Renamed> json) {}

    record AllFewer(long id, Fewer state, Everywhere<Fewer> json) {}

    record AllDefault(long id, WithDefault state, Everywhere<WithDefault> json) {}

    private static final AllFirst DONE = new AllFirst(1, First.DONE, Everywhere.of(First.DONE));

    @Test
    void aRenamedConstantFollowsForwardsAndBack() {
        release(AllFirst.class).save(DONE);

        assertThat(release(AllRenamed.class).where("state = ?", Renamed.CLOSED).list())
                .containsExactly(new AllRenamed(1, Renamed.CLOSED, Everywhere.of(Renamed.CLOSED)));
        assertThat(value("select json from \"T\"").toString()).doesNotContain("DONE");
        assertThat(release(AllFirst.class).where("state = ?", First.DONE).list())
                .containsExactly(DONE);
    }

    @Test
    void aRemovedConstantBecomesTheDefaultOneForFiltersToo() {
        release(AllFirst.class).save(DONE);

        ModelTable<AllDefault> table = release(AllDefault.class);

        assertThat(table.where("state = ? and json -> 'list' ->> 0 = ?", WithDefault.OTHER, WithDefault.OTHER)
                        .list())
                .containsExactly(new AllDefault(1, WithDefault.OTHER, Everywhere.of(WithDefault.OTHER)));
        assertCopies(1);
    }

    static Stream<AllFirst> places() {
        First done = First.DONE;
        Function<Everywhere<First>, AllFirst> inJson = json -> new AllFirst(7, null, json);
        return Stream.of(
                new AllFirst(7, done, null),
                inJson.apply(new Everywhere<>(done, null, null, null, null)),
                inJson.apply(new Everywhere<>(null, List.of(done), null, null, null)),
                inJson.apply(new Everywhere<>(null, null, Set.of(done), null, null)),
                inJson.apply(new Everywhere<>(null, null, null, Map.of(done, 1), null)),
                inJson.apply(new Everywhere<>(null, null, null, null, Map.of("a", List.of(new Box<>(done))))));
    }

    @ParameterizedTest
    @MethodSource("places")
    void aRemovedConstantThatIsStoredStops(AllFirst model) {
        release(AllFirst.class).save(model);

        assertStops(AllFewer.class, "id 7", "DONE", "@JsonAlias", "@JsonEnumDefaultValue");
        forgetDetails();
        assertStops(AllFewer.class, "id 7", "no constant of Fewer");
    }

    @Test
    void constantsThatNoRowHoldsComeAndGoFreely() {
        AllFirst open = new AllFirst(1, First.OPEN, Everywhere.of(First.OPEN));
        release(AllFirst.class).save(open);

        assertThat(release(AllFewer.class).findAll())
                .containsExactly(new AllFewer(1, Fewer.OPEN, Everywhere.of(Fewer.OPEN)));
        assertThat(release(AllFirst.class).findAll()).containsExactly(open);
        assertThat(copies()).isEmpty();
    }

    @Test
    void constantsThatWouldMergeInASetOrAsKeysStop() {
        enum One {
            @JsonEnumDefaultValue
            ANY
        }
        record Before(long id, Set<First> set, Map<First, Integer> keys) {}
        record After(long id, Set<One> set, Map<One, Integer> keys) {}
        release(Before.class).save(new Before(1, Set.of(First.OPEN, First.DONE), null));
        assertStops(After.class, "element twice");

        release(Before.class).save(new Before(1, null, Map.of(First.OPEN, 1, First.DONE, 2)));
        assertStops(After.class, "keys would become one");
    }

    @Test
    void aNameThatCouldMeanTwoConstantsStops() {
        enum Merged {
            @JsonAlias({"OPEN", "DONE"})
            ANY
        }
        enum Shifted {
            DONE,
            OPEN,
            @JsonAlias("DONE")
            CLOSED
        }
        record Before(long id, First state) {}
        record Joined(long id, Merged state) {}
        record Reused(long id, Shifted state) {}
        release(Before.class).save(new Before(1, First.DONE));

        assertStops(Reused.class, "DONE is both a constant");
        assertThat(release(Joined.class).findAll()).containsExactly(new Joined(1, Merged.ANY));
        assertStops(Before.class, "any of [DONE, OPEN]");
    }

    enum Tier {
        FREE,
        PRO
    }

    enum FewerTiers {
        FREE,
        @JsonEnumDefaultValue
        OTHER
    }

    record Perk(String id) {}

    @Test
    void aRemovedConstantInAnIdIsNotMadeTheDefault() {
        record Before(Tier id) {}
        record After(FewerTiers id) {}
        release(Before.class).saveAll(List.of(new Before(Tier.FREE), new Before(Tier.PRO)));

        assertStops(After.class, "key PRO", "@JsonEnumDefaultValue does not apply", "Migration");

        settings = settings.migration("dropPro", running("delete from \"T\" where id = 'PRO'"));
        assertThat(release(After.class).findAll()).containsExactly(new After(FewerTiers.FREE));
    }

    @Test
    void norIsOneThatIsTheKeyOfALink() {
        record Before(long id, Map<Tier, Perk> perks) {}
        record After(long id, Map<FewerTiers, Perk> perks) {}
        Perk ads = new Perk("ads");
        release(Before.class).save(new Before(1, Map.of(Tier.FREE, ads, Tier.PRO, new Perk("support"))));

        assertStops(After.class, "T_perks", "key PRO", "@JsonEnumDefaultValue does not apply", "Migration");

        settings = settings.migration("dropPro", running("delete from \"T_perks\" where key = 'PRO'"));
        assertThat(release(After.class).findAll()).containsExactly(new After(1, Map.of(FewerTiers.FREE, ads)));
        After more = new After(1, Map.of(FewerTiers.FREE, ads, FewerTiers.OTHER, ads));
        release(After.class).save(more);
        assertThat(release(After.class).findAll()).containsExactly(more);
    }
}
