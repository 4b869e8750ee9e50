package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelQuery;
import io.modelstore.ModelStore;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;

/** The rules of a column where they meet unique indexes, references and versions. */
class ColumnRulesTest extends OwnFile {

    record Member(
            Long id,
            @Column(name = "mail", unique = true) String email,

            @Column(unique = true, updatable = false, nullable = false)
            String token) {}

    @Test
    void aSwapOfUniqueValuesLeavesAColumnAloneThatIsNotUpdatable() {
        ModelStore store = strictWithJpa();
        store.saveAll(List.of(new Member(1L, "a", "t1"), new Member(2L, "b", "t2")));

        store.saveAll(List.of(new Member(1L, "b", null), new Member(2L, "a", "other")));

        assertThat(store.findAll(Member.class)).containsExactly(new Member(1L, "b", "t1"), new Member(2L, "a", "t2"));
        assertThat(rows("Member").get(0)).containsEntry("mail", "b");
        assertThatThrownBy(() -> store.save(new Member(3L, "c", null)))
                .isInstanceOf(DataIntegrityViolationException.class);
        assertThat(rows("Member")).hasSize(2);
    }

    @Entity(name = "Contract")
    static class Contract {
        @Id
        Long id = 1L;

        @Column(nullable = false)
        String party = "Ann";

        @Column(updatable = false)
        String place = "Oslo";

        @Version
        Instant changedAt;
    }

    @Test
    void aQuerysUpdateFollowsTheRulesAndRaisesATimeVersion() {
        ModelStore store = strictWithJpa();
        store.save(new Contract());
        jdbc().update("update contract set changed_at = '2100-01-01T00:00:00.000000000Z'");
        ModelQuery<Contract> contracts = store.table(Contract.class).query();

        contracts.update(Map.of("party", "Bo"));
        assertThatThrownBy(() -> contracts.update(Map.of("place", "Bodø")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("not updatable");
        assertThatThrownBy(() -> contracts.update(Collections.singletonMap("party", null)))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("forbid null");

        assertThat(contracts.first().orElseThrow())
                .extracting("party", "place", "changedAt")
                .containsExactly("Bo", "Oslo", Instant.parse("2100-01-01T00:00:00.001Z"));
    }

    @Entity(name = "Depot")
    static class Depot {
        @Id
        Integer id = 7;

        @Version
        LocalDateTime changedAt;

        String name;
    }

    @Embeddable
    static class Route {
        @ManyToOne
        @JoinColumn(name = "depot_no")
        Depot depot;
    }

    @Entity(name = "Parcel")
    static class Parcel {
        @Id
        Integer id = 1;

        @Column(name = "depot_no", insertable = false, updatable = false)
        Integer depotNumber;

        Route route;

        @Version
        Instant changedAt;
    }

    @Test
    void aReferenceInAnEmbeddedObjectShowsInAReadOnlyPropertyAndTimesAreVersions() {
        try (HibernateFile file = new HibernateFile(folder, Depot.class, Parcel.class)) {
            file.persist(new Depot(), new Parcel());
            ModelStore store =
                    file.store(StoreSettings.defaults().jpaAnnotations(true).strict(true));
            Parcel parcel = store.findById(Parcel.class, 1).orElseThrow();
            Depot depot = store.save(store.findById(Depot.class, 7).orElseThrow());
            assertThat(parcel.route).isNull();

            parcel.route = new Route();
            parcel.route.depot = depot;
            store.save(store.save(parcel));

            assertThat(store.findById(Parcel.class, 1).orElseThrow().depotNumber)
                    .isEqualTo(7);
            assertThat(file.find(Parcel.class, 1).changedAt).isEqualTo(parcel.changedAt);
            assertThat(file.find(Parcel.class, 1).route.depot.changedAt).isEqualTo(depot.changedAt);

            file.inHibernate(manager -> manager.find(Depot.class, 7).name = "North");
            assertThatThrownBy(() -> store.save(depot)).isInstanceOf(OptimisticLockingFailureException.class);
            assertThat(file.find(Depot.class, 7).name).isEqualTo("North");
        }
    }
}
