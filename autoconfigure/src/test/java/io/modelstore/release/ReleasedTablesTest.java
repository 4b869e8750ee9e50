package io.modelstore.release;

import static io.modelstore.release.TableSamples.EMPTY_PROFILE;
import static io.modelstore.release.TableSamples.FULL_PROFILE;
import static io.modelstore.release.TableSamples.PHONE;
import static io.modelstore.release.TableSamples.WATCH;
import static io.modelstore.release.TableSamples.appending;
import static io.modelstore.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.database.Table;
import io.modelstore.database.WriteOptions;
import io.modelstore.release.TableSamples.Account;
import io.modelstore.release.TableSamples.Address;
import io.modelstore.release.TableSamples.Album;
import io.modelstore.release.TableSamples.Artist;
import io.modelstore.release.TableSamples.Cat;
import io.modelstore.release.TableSamples.Contact;
import io.modelstore.release.TableSamples.Country;
import io.modelstore.release.TableSamples.Device;
import io.modelstore.release.TableSamples.Dog;
import io.modelstore.release.TableSamples.Note;
import io.modelstore.release.TableSamples.Pet;
import io.modelstore.release.TableSamples.Place;
import io.modelstore.release.TableSamples.Price;
import io.modelstore.release.TableSamples.Profile;
import io.modelstore.release.TableSamples.Seat;
import io.modelstore.release.TableSamples.Shop;
import io.modelstore.release.TableSamples.Size;
import io.modelstore.store.StoreSettings;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.dao.OptimisticLockingFailureException;

/** Each kind of table that the release wrote is read whole and takes writes. */
class ReleasedTablesTest extends ReleasedFileFixture {

    @Test
    void integerIds() {
        openCopyOf("table-integer-id");
        assertHolds(Note.class, new Note(1L, "one"), new Note(2L, "two"));

        assertThat(store.save(new Note(null, "new")).id())
                .as("3 was given out and deleted")
                .isEqualTo(4);
        store.save(new Note(1L, "changed"));
        delete(Note.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(Note.class, new Note(1L, "changed"), new Note(4L, "new"));
    }

    @Test
    void textIds() {
        openCopyOf("table-text-id");
        assertHolds(Country.class, new Country("007", "Digits"), new Country("no", "Norway"));

        store.save(new Country("7", "Another"));
        store.save(new Country("007", "Changed"));
        delete(Country.class, "no");

        reopenAndCheckIntegrity();
        assertHolds(Country.class, new Country("007", "Changed"), new Country("7", "Another"));
    }

    @Test
    void uuidIds() {
        openCopyOf("table-uuid-id");
        assertHolds(Device.class, PHONE, WATCH);

        Device tablet = store.save(new Device(null, "tablet"));
        store.save(new Device(PHONE.id(), "old phone"));
        delete(Device.class, WATCH.id());

        reopenAndCheckIntegrity();
        assertHolds(Device.class, new Device(PHONE.id(), "old phone"), tablet);
    }

    @Test
    void enumIds() {
        openCopyOf("table-enum-id");
        assertHolds(Price.class, new Price(Size.SMALL, 100), new Price(Size.LARGE, 300));

        store.save(new Price(Size.MEDIUM, 200));
        store.save(new Price(Size.SMALL, 150));
        delete(Price.class, Size.LARGE);

        reopenAndCheckIntegrity();
        assertHolds(Price.class, new Price(Size.SMALL, 150), new Price(Size.MEDIUM, 200));
    }

    @Test
    void compoundIds() {
        openCopyOf("table-compound-id");
        assertHolds(Seat.class, new Seat(new Place("a", 1), "Ann"), new Seat(new Place("a", 2), "Bo"));

        store.save(new Seat(new Place("b", 1), "Cy"));
        store.save(new Seat(new Place("a", 1), "Di"));
        delete(Seat.class, new Place("a", 2));

        reopenAndCheckIntegrity();
        assertHolds(Seat.class, new Seat(new Place("a", 1), "Di"), new Seat(new Place("b", 1), "Cy"));
    }

    @Test
    void aHierarchy() {
        openCopyOf("table-hierarchy");
        assertThat(store.findAll(Pet.class)).containsExactly(new Cat(1L, "Tom", 9), new Dog(2L, "Rex", "collie"));

        store.save(new Dog(null, "Fido", "pug"));
        store.save(new Cat(1L, "Tom", 8));
        delete(Pet.class, 2);

        reopenAndCheckIntegrity();
        assertThat(store.findAll(Pet.class)).containsExactly(new Cat(1L, "Tom", 8), new Dog(3L, "Fido", "pug"));
    }

    @Test
    void anUnwrappedObject() {
        openCopyOf("table-unwrapped");
        Shop blank = new Shop(2L, new Address(null, null));
        assertHolds(Shop.class, new Shop(1L, new Address("Storgata", "Tromsø")), blank, new Shop(3L, null));

        Shop added = store.save(new Shop(4L, new Address("Kaia", "Bodø")));
        store.save(new Shop(1L, null));
        delete(Shop.class, 3);

        reopenAndCheckIntegrity();
        assertHolds(Shop.class, new Shop(1L, null), blank, added);
    }

    @Test
    void jsonColumns() {
        openCopyOf("table-json");
        assertHolds(Profile.class, FULL_PROFILE, EMPTY_PROFILE);

        Profile added = store.save(new Profile(3L, null, null, Map.of("go", 1), null));
        Profile changed =
                store.save(new Profile(1L, new Address("Kaia", "Bodø"), List.of("c"), Map.of(), new Note(8L, "x")));
        delete(Profile.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(Profile.class, changed, added);
    }

    @Test
    void versions() {
        openCopyOf("table-versioned");
        assertHolds(Account.class, new Account(1L, 1L, 20), new Account(2L, 0L, 5));

        assertThatThrownBy(() -> store.save(new Account(1L, 0L, 99)))
                .isInstanceOf(OptimisticLockingFailureException.class);
        store.save(new Account(3L, null, 1));
        store.save(new Account(1L, 1L, 30));
        delete(Account.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(Account.class, new Account(1L, 2L, 30), new Account(3L, 0L, 1));
    }

    @Test
    void retiredAndRenamedColumns() {
        openCopyOf("table-retired-and-renamed");
        Note met = new Note(1L, "met");
        assertHolds(Contact.class, new Contact(1L, "a@x", List.of(met)), new Contact(2L, "b@x", List.of()));

        Contact added = store.save(new Contact(3L, "c@x", List.of(met)));
        Contact changed = store.save(new Contact(1L, "new@x", List.of(new Note(2L, "called"), met)));
        delete(Contact.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(Contact.class, changed, added);
        assertThat(column("select fax from Contact order by id")).containsExactly("555", null);
    }

    @Test
    void tablesOfAnotherProgram() {
        openCopyOf("table-of-another-program");
        String definition = database.table("Album").schema();
        Artist trio = new Artist(1L, "Trio");
        LocalDateTime newYear = LocalDateTime.of(2021, 1, 1, 0, 0);
        assertHolds(
                Album.class,
                new Album(1L, "First", new BigDecimal("10.50"), newYear, trio),
                new Album(2L, "Second", new BigDecimal("9.99"), LocalDateTime.of(2022, 2, 3, 4, 5), trio));

        Album added = store.save(new Album(null, "Third", new BigDecimal("1.25"), newYear, new Artist(null, "Duo")));
        Album changed = store.save(new Album(1L, "First again", new BigDecimal("5.00"), newYear, trio));
        delete(Album.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(Album.class, changed, added);
        assertHolds(Artist.class, trio, new Artist(2L, "Duo"));
        assertThat(column("select Label from Album order by AlbumId")).containsExactly("Polar", null);
        assertThat(database.table("Album").schema()).isEqualTo(definition);
    }

    @Test
    void tablesOfTheToolkit() {
        openCopyOf("table-toolkit");
        Table trees = database.table("trees");
        assertThat(trees.rows().list())
                .containsExactly(
                        row("id", 1L, "species_id", 1L, "height", 14.5, "tags", "[\"old\"]"),
                        row("id", 2L, "species_id", 2L, "height", null, "tags", null));
        assertThat(column("select species from species order by id")).containsExactly("Oak", "Elm");
        assertThat(database.query("select * from parks")).containsExactly(row("id", 1L, "name", "North"));
        assertThat(database.query("select * from parks_trees")).containsExactly(row("parks_id", 1L, "trees_id", 1L));
        assertThat(column("select id from tall")).containsExactly(1L);
        assertThat(database.cachedCounts()).containsEntry("trees", 2L);

        Object oak = database.table("species").lookup(Map.of("species", "Oak"));
        trees.insertAll(List.of(row("id", 3, "species_id", oak, "height", 20), row("id", 4)));
        trees.update(1, Map.of("height", 9));
        trees.delete(2);
        trees.manyToMany(database.table("parks")).link(3, 1);
        // The same row must hash to the same id as before, and so be skipped.
        database.table("visits").with(new WriteOptions().hashId("id").ignore()).insert(Map.of("guest", "Ann"));

        reopenAndCheckIntegrity();
        assertThat(column("select species_id from trees order by id")).containsExactly(1L, 1L, null);
        assertThat(column("select trees_id from parks_trees order by 1")).containsExactly(1L, 3L);
        assertThat(column("select id from tall")).containsExactly(3L);
        assertThat(column("select guest from visits")).containsExactly("Ann");
        assertThat(database.cachedCounts()).containsEntry("trees", 3L);
    }

    @Test
    void aRecordedMigrationDoesNotRunAgain() {
        settings = appending(settings, "exclaim", "!");
        openCopyOf("table-migrations");
        assertHolds(Note.class, new Note(1L, "one!"), new Note(2L, "two"));

        // Only a store that may change the schema runs a new migration.
        reopen(appending(appending(StoreSettings.defaults(), "exclaim", "!"), "ask", "?"));
        store.save(new Note(3L, "three"));
        delete(Note.class, 2);

        reopenAndCheckIntegrity();
        assertHolds(Note.class, new Note(1L, "one!?"), new Note(3L, "three"));
        assertThat(column("select name from _modelstore_migrations")).containsExactlyInAnyOrder("exclaim", "ask");
    }
}
