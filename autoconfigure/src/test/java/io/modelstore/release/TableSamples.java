package io.modelstore.release;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.Inline;
import io.modelstore.Model;
import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.database.WriteOptions;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

/** The models and rows of the files that hold each kind of table. */
final class TableSamples {

    record Note(Long id, String text) {}

    record Country(@Id String code, String name) {}

    record Device(UUID id, String name) {}

    enum Size {
        SMALL,
        MEDIUM,
        LARGE
    }

    record Price(@Id Size size, int cents) {}

    record Place(String hall, int number) {}

    record Seat(@Id Place place, String guest) {}

    sealed interface Pet {}

    record Cat(Long id, String name, int lives) implements Pet {}

    record Dog(Long id, String name, String breed) implements Pet {}

    record Address(String street, String town) {}

    record Shop(Long id, @JsonUnwrapped(prefix = "at_") Address address) {}

    record Profile(
            Long id,
            Address address,
            List<String> tags,
            Map<String, Integer> scores,
            @Inline Note note) {}

    record Account(Long id, @Version Long version, int balance) {}

    @Model(table = "Contact")
    record EarlierContact(Long id, String mail, String fax, List<Note> remarks) {}

    @Model(retired = "fax")
    record Contact(
            Long id,
            @JsonAlias("mail") String email,
            @JsonAlias("remarks") List<Note> notes) {}

    record Artist(@Id @JsonProperty("ArtistId") Long id, String name) {}

    @Model(retired = "Label")
    record Album(
            @Id @JsonProperty("AlbumId") Long id,
            String title,
            BigDecimal price,
            LocalDateTime released,
            @JsonProperty("ArtistId") Artist artist) {}

    static final Device PHONE = new Device(new UUID(1, 2), "phone");
    static final Device WATCH = new Device(new UUID(3, 4), "watch");
    static final Profile FULL_PROFILE = new Profile(
            1L, new Address("Storgata", "Tromsø"), List.of("b", "a", "b"), Map.of("chess", 3), new Note(7L, "inline"));
    static final Profile EMPTY_PROFILE = new Profile(2L, null, List.of(), null, null);

    private TableSamples() {}

    static void writeAll(SampleWriter files) {
        files.models("table-integer-id", store -> {
            store.saveAll(List.of(new Note(null, "one"), new Note(null, "two"), new Note(null, "three")));
            store.table(Note.class).deleteById(3);
        });
        files.saving("table-text-id", new Country("007", "Digits"), new Country("no", "Norway"));
        files.saving("table-uuid-id", PHONE, WATCH);
        files.saving("table-enum-id", new Price(Size.SMALL, 100), new Price(Size.LARGE, 300));
        files.saving("table-compound-id", new Seat(new Place("a", 1), "Ann"), new Seat(new Place("a", 2), "Bo"));
        files.saving("table-hierarchy", new Cat(1L, "Tom", 9), new Dog(2L, "Rex", "collie"));
        files.saving(
                "table-unwrapped",
                new Shop(1L, new Address("Storgata", "Tromsø")),
                new Shop(2L, new Address(null, null)),
                new Shop(3L, null));
        files.saving("table-json", FULL_PROFILE, EMPTY_PROFILE);
        files.models("table-versioned", store -> {
            Account opened = store.save(new Account(1L, null, 10));
            store.save(new Account(1L, opened.version(), 20));
            store.save(new Account(2L, null, 5));
        });
        files.tables("table-retired-and-renamed", TableSamples::retireAndRename);
        files.tables("table-of-another-program", TableSamples::layModelsOverForeignTables);
        files.tables("table-toolkit", TableSamples::useToolkit);
        files.tables("table-migrations", database -> {
            new SqliteModelStore(database).save(new Note(1L, "one"));
            new SqliteModelStore(database, appending(StoreSettings.defaults(), "exclaim", "!"))
                    .save(new Note(2L, "two"));
        });
    }

    /** Adds a migration that leaves a mark on every note each time it runs. */
    static StoreSettings appending(StoreSettings settings, String name, String mark) {
        return settings.migration(name, database -> database.execute("update Note set text = text || ?", mark));
    }

    private static void retireAndRename(Database database) {
        new SqliteModelStore(database).save(new EarlierContact(1L, "a@x", "555", List.of(new Note(1L, "met"))));
        new SqliteModelStore(database).save(new Contact(2L, "b@x", List.of()));
    }

    private static void layModelsOverForeignTables(Database database) {
        database.executeScript("""
                create table Artist (ArtistId integer primary key, Name nvarchar(120));
                create table Album (
                    AlbumId integer primary key, Title nvarchar(160) not null, Price numeric(10,2),
                    Released datetime, Label text, ArtistId integer references Artist);
                insert into Artist values (1, 'Trio');
                insert into Album values (1, 'First', 10.5, '2021-01-01 00:00:00', 'Polar', 1);
                """);
        ModelStore store = new SqliteModelStore(database);
        store.save(new Album(
                2L, "Second", new BigDecimal("9.99"), LocalDateTime.of(2022, 2, 3, 4, 5), new Artist(1L, "Trio")));
    }

    private static void useToolkit(Database database) {
        Table trees = database.table("trees").with(new WriteOptions().primaryKey("id"));
        // Sorted maps give the columns the same order on every run.
        trees.insert(new TreeMap<>(Map.of("id", 1, "species", "Oak", "height", 14.5, "tags", List.of("old"))));
        trees.insert(Map.of("id", 2, "species", "Elm"));
        trees.extract("species");
        Table parks = database.table("parks").with(new WriteOptions().primaryKey("id"));
        trees.manyToMany(parks).linkRow(1, new TreeMap<>(Map.of("id", 1, "name", "North")));
        trees.enableCounts();
        database.table("visits").with(new WriteOptions().hashId("id")).insert(Map.of("guest", "Ann"));
        database.view("tall").create("select id from trees where height > 10");
    }
}
