package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import io.modelstore.Model;
import io.modelstore.Ref;
import io.modelstore.testing.SqliteOnly;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AliasAndTargetChangeTest extends SchemaFixture {

    record Both(long id, String name, String fullName) {}

    record NameOnly(long id, String name) {}

    record Aliased(long id, @JsonAlias("name") String fullName) {}

    @Test
    void anAliasOntoAnExistingColumnMergesValuesThatAgree() {
        release(Both.class)
                .saveAll(List.of(new Both(1, "Ann", null), new Both(2, null, "Bo"), new Both(3, "Cy", "Cy")));

        assertThat(release(Aliased.class).findAll())
                .containsExactly(new Aliased(1, "Ann"), new Aliased(2, "Bo"), new Aliased(3, "Cy"));
    }

    @Test
    void valuesThatDifferStopUntilOneSideIsRetired() {
        @Model(retired = "name")
        record Decided(long id, @JsonAlias("name") String fullName) {}
        release(Both.class).save(new Both(7, "Ann", "Ann Lee"));

        assertStops(Aliased.class, "Aliased.fullName", "id 7", "@Model(retired = \"name\")");
        assertThat(release(Decided.class).findAll()).containsExactly(new Decided(7, "Ann Lee"));
    }

    @Test
    void anAliasOntoARetiredColumnGivesTheCurrentValue() {
        release(Both.class).saveAll(List.of(new Both(1, "Ann", "stale"), new Both(2, null, "stale")));
        release(NameOnly.class).save(new NameOnly(1, "Anna"));

        assertThat(release(Aliased.class).findAll()).containsExactly(new Aliased(1, "Anna"), new Aliased(2, null));
        assertThat(column("select \"_retired_fullName\" from \"T\"")).containsExactly("stale", "stale");
        assertStops(Both.class, "Both.fullName could mean", "_retired_fullName");
        assertThat(release(NameOnly.class).findById(1)).contains(new NameOnly(1, "Anna"));
    }

    @Test
    void aChainOfAliasesMovesEachValueOn() {
        record Chained(
                long id,
                @JsonAlias("name") String fullName,
                @JsonAlias("fullName") String legalName) {}
        release(Both.class).save(new Both(1, "Ann", "Ann Lee"));

        assertThat(release(Chained.class).findAll()).containsExactly(new Chained(1, "Ann", "Ann Lee"));
        assertThat(release(Chained.class).findAll()).containsExactly(new Chained(1, "Ann", "Ann Lee"));
        assertThat(release(Both.class).findAll()).containsExactly(new Both(1, "Ann", "Ann Lee"));
    }

    @Test
    void soDoesALongerChainWhoseValuesNeverMeet() {
        record Before(long id, String a, String b, String c) {}
        record After(
                long id,
                @JsonAlias("a") String b,
                @JsonAlias("b") String c,
                @JsonAlias("c") String d) {}
        release(Before.class).saveAll(List.of(new Before(1, "a", null, "c"), new Before(2, null, "b", null)));

        assertThat(release(After.class).findAll())
                .containsExactly(new After(1, "a", null, "c"), new After(2, null, "b", null));
    }

    record Customer(long id, String name) {}

    record Supplier(long id, String name) {}

    record ToCustomer(long id, Customer party) {}

    record ToSupplier(long id, Supplier party) {}

    @Test
    void aReferenceToAnotherTableStopsEvenIfTheIdExistsThere() {
        record ToMany(long id, List<Supplier> party) {}
        record Lazy(long id, Ref<Supplier> party) {}
        store.save(new Supplier(1, "Acme"));
        release(ToCustomer.class).save(new ToCustomer(1, new Customer(1, "Ann")));

        for (Class<?> type : List.of(ToSupplier.class, ToMany.class, Lazy.class)) {
            assertStops(type, ".party", "table Supplier", "table Customer", "@Model(formerly");
        }
    }

    @Test
    void soDoLinks() {
        record Before(long id, List<Customer> parties) {}
        record After(long id, List<Supplier> parties) {}
        store.save(new Supplier(1, "Acme"));
        release(Before.class).save(new Before(1, List.of(new Customer(1, "Ann"))));

        assertStops(After.class, "After.parties", "table Customer");
    }

    @Test
    void aReferenceThatHoldsNothingMayChangeItsTable() {
        release(ToCustomer.class).save(new ToCustomer(1, null));
        ToSupplier invoice = new ToSupplier(2, new Supplier(1, "Acme"));

        release(ToSupplier.class).save(invoice);

        assertThat(release(ToSupplier.class).findAll()).containsExactly(new ToSupplier(1, null), invoice);
    }

    @Test
    @SqliteOnly
    void aReferenceFollowsATableThatAMigrationRenamed() {
        release(ToCustomer.class).save(new ToCustomer(1, new Customer(1, "Ann")));
        settings = settings.migration("rename", db -> db.table("Customer").rename("Supplier"));

        assertThat(release(ToSupplier.class).findAll()).containsExactly(new ToSupplier(1, new Supplier(1, "Ann")));
    }

    @Test
    void keysOfLinksThatWouldBecomeOneStop() {
        record Before(long id, Map<String, Customer> parties) {}
        record After(long id, Map<Integer, Customer> parties) {}
        release(Before.class).save(new Before(1, Map.of("01", new Customer(1, "Ann"), "1", new Customer(2, "Bo"))));

        assertStops(After.class, "After.parties", "keys");
    }
}
