package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.jpa.Harbour.Berth;
import io.modelstore.jpa.Harbour.BerthKey;
import io.modelstore.jpa.Harbour.Cargo;
import io.modelstore.jpa.Harbour.Licence;
import io.modelstore.jpa.Harbour.Port;
import io.modelstore.jpa.Harbour.Position;
import io.modelstore.jpa.Harbour.Rig;
import io.modelstore.jpa.Harbour.Ship;
import io.modelstore.jpa.Harbour.Voyage;
import io.modelstore.store.StoreSettings;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.dao.OptimisticLockingFailureException;

/** Hibernate creates and fills a file, the store reads and changes it, and Hibernate reads it back. */
class HibernateOracleTest {

    private static final LocalDateTime NOON = LocalDateTime.of(2024, 5, 1, 12, 0);

    @Test
    void hibernateAndTheStoreTakeTurnsOnOneFile(@TempDir Path folder) {
        try (HibernateFile file = new HibernateFile(folder, Harbour.ENTITIES)) {
            fill(file);
            List<String> schema = file.schema();
            ModelStore store =
                    file.store(StoreSettings.defaults().jpaAnnotations(true).strict(true));
            List<Ship> ships = store.findAll(Ship.class);
            assertThat(describe(ships)).isEqualTo(hibernateSees(file)).hasSize(2);
            assertThat(ships.get(0).label).isEqualTo("Tern #1");

            Harbour.HEARD.clear();
            Ship tern = edit(ships.get(0), store);
            Ship skua = store.save(ship("Skua", tern.berth));
            store.table(Ship.class).delete(ships.get(1));
            assertThat(Harbour.HEARD)
                    .containsExactly(
                            "PreUpdate Arctic Tern",
                            "PostUpdate Arctic Tern",
                            "PrePersist Skua",
                            "PostPersist Skua",
                            "PreRemove Auk",
                            "PostRemove Auk");

            tern.registeredAs = "Tern";
            assertThat(hibernateSees(file)).isEqualTo(describe(List.of(tern, skua)));
            assertThat(List.of("licence", "voyage", "cargo", "port_permits", "port"))
                    .map(table -> file.jdbc().queryForObject("select count(*) from " + table, Integer.class))
                    .containsExactly(2, 4, 8, 1, 2);

            // Hibernate goes on from there: its ids are free, and its change makes the store's copy stale.
            file.inHibernate(manager -> {
                Ship found = manager.find(Ship.class, tern.id);
                found.insured = true;
                found.voyages.add(0, voyage(found, 20));
            });
            assertThatThrownBy(() -> store.save(tern)).isInstanceOf(OptimisticLockingFailureException.class);
            assertThat(describe(store.findAll(Ship.class))).isEqualTo(hibernateSees(file));
            assertThat(file.schema()).isEqualTo(schema);
        }
    }

    private static void fill(HibernateFile file) {
        Port bergen = new Port();
        bergen.code = "BGO";
        Port leith = new Port();
        leith.code = "LEI";
        Berth north = berth("North", 1, bergen);
        Ship tern = ship("Tern", north);
        Ship auk = ship("Auk", north);
        tern.permits.addAll(List.of(bergen, leith));
        auk.permits.add(leith);
        file.persist(bergen, leith, north, berth("South", 2, leith), tern, auk);
    }

    private static Ship edit(Ship ship, ModelStore store) {
        ship.name = "Arctic Tern";
        ship.registeredAs = "never written";
        ship.rig = Rig.SCHOONER;
        ship.formerRig = Rig.KETCH;
        ship.launchedOn = LocalDate.of(1999, 12, 31);
        ship.insured = false;
        ship.flags = List.of("NO", "GB");
        ship.lastSeen = null;
        ship.licence = licence();
        ship.berth = store.findById(Berth.class, new BerthKey("South", 2)).orElseThrow();
        ship.permits.removeIf(port -> port.code.equals("LEI"));
        ship.voyages.remove(1);
        ship.voyages.get(0).hold.set(0, cargo("0.75"));
        ship.voyages.add(0, voyage(ship, 9));
        return store.save(ship);
    }

    private static Ship ship(String name, Berth berth) {
        Ship ship = new Ship();
        ship.name = name;
        ship.rig = Rig.KETCH;
        ship.formerRig = Rig.SLOOP;
        ship.launchedOn = LocalDate.of(1987, 3, 14);
        ship.insured = true;
        ship.lastSeen = new Position(60.39, 5.32);
        ship.licence = licence();
        ship.berth = berth;
        ship.voyages.addAll(List.of(voyage(ship, 2), voyage(ship, 1)));
        return ship;
    }

    private static Licence licence() {
        Licence licence = new Licence();
        licence.issuedAt = Instant.parse("2023-07-01T08:15:30.250Z");
        return licence;
    }

    private static Berth berth(String quay, long number, Port port) {
        Berth berth = new Berth();
        berth.key = new BerthKey(quay, number);
        berth.port = port;
        return berth;
    }

    private static Voyage voyage(Ship ship, int day) {
        Voyage voyage = new Voyage();
        voyage.ship = ship;
        voyage.sailedAt = NOON.plusDays(day);
        voyage.boundFor = ship.berth;
        voyage.hold.addAll(List.of(cargo("9.25"), cargo("100.75")));
        return voyage;
    }

    private static Cargo cargo(String worth) {
        Cargo cargo = new Cargo();
        cargo.worth = new BigDecimal(worth);
        return cargo;
    }

    private static List<List<Object>> hibernateSees(HibernateFile file) {
        return file.fromHibernate(manager -> describe(
                manager.createQuery("from Ship order by id", Ship.class).getResultList()));
    }

    /** Every stored value that the ships lead to. */
    private static List<List<Object>> describe(List<Ship> ships) {
        return ships.stream()
                .map(ship -> Arrays.<Object>asList(
                        ship.id,
                        ship.name,
                        ship.revision,
                        ship.registeredAs,
                        ship.rig,
                        ship.formerRig,
                        ship.launchedOn,
                        ship.insured,
                        ship.flags,
                        ship.lastSeen,
                        ship.licence.id,
                        ship.licence.issuedAt,
                        ship.berth.key,
                        ship.berth.port.code,
                        ship.permits.stream().map(port -> port.code).toList(),
                        ship.voyages.stream().map(HibernateOracleTest::describe).toList()))
                .toList();
    }

    private static List<Object> describe(Voyage voyage) {
        return List.of(
                voyage.id,
                voyage.sailedAt,
                voyage.ship.id,
                voyage.boundFor.key,
                voyage.hold.stream()
                        .map(cargo -> List.of(cargo.id, cargo.worth))
                        .toList());
    }
}
