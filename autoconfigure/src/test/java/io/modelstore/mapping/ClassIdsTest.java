package io.modelstore.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.modelstore.GeneratedId;
import io.modelstore.ModelTable;
import io.modelstore.Ref;
import io.modelstore.ValueConverter;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.Sort;

/** A class or record around one value, or several, as the id of a model. */
class ClassIdsTest extends StoreFixture {

    /** Immutable, and without equals. */
    public static final class Serial {
        private final long number;

        public Serial(long number) {
            this.number = number;
        }

        public long getNumber() {
            return number;
        }
    }

    /** Mutable, and without equals. */
    public static class Place {
        public String aisle;
        public int shelf;

        static Place of(String aisle, int shelf) {
            Place place = new Place();
            place.aisle = aisle;
            place.shelf = shelf;
            return place;
        }
    }

    public static class FloorPlace extends Place {
        public int floor;
    }

    record Machine(Serial id, String name) {}

    record Bin(Place id, String content) {}

    record Room(String id, Machine machine, List<Bin> bins, Ref<Bin> spare) {}

    @Test
    void aClassAroundOneValueIsOneColumn() {
        store.save(new Machine(new Serial(7), "lathe"));
        store.save(new Machine(new Serial(7), "drill"));
        reopen();

        assertThat(column("select id from \"Machine\"")).containsExactly(7L);
        assertThat(load(Machine.class, new Serial(7)).id().getNumber()).isEqualTo(7);
        assertThat(store.table(Machine.class).where("id = ?", new Serial(7)).list())
                .extracting(Machine::name)
                .containsExactly("drill");
        assertThat(store.table(Machine.class).deleteById(new Serial(7))).isTrue();
    }

    @Test
    void aClassOfSeveralValuesIsACompoundKeyThatOthersReferTo() {
        List<Bin> bins = List.of(new Bin(Place.of("B", 2), "nuts"), new Bin(Place.of("A", 1), "bolts"));
        Room room = new Room("r", new Machine(new Serial(7), "lathe"), bins, Ref.to(Bin.class, Place.of("A", 1)));

        Room loaded = reloaded(room);

        assertThat(loaded.bins()).usingRecursiveComparison().isEqualTo(bins);
        assertThat(store.resolve(loaded.spare()).orElseThrow().content()).isEqualTo("bolts");
        assertThat(column("select aisle from \"Bin\" order by shelf")).containsExactly("A", "B");
    }

    @Test
    void changingAMutableIdMakesAnotherRow() {
        store.save(new Room("r", null, List.of(new Bin(Place.of("A", 1), "bolts")), null));
        Room room = load(Room.class, "r");

        room.bins().get(0).id().shelf = 2;
        store.save(room);

        assertThat(store.findAll(Bin.class)).extracting(bin -> bin.id().shelf).containsExactlyInAnyOrder(1, 2);
        assertThat(load(Room.class, "r").bins().get(0).id().shelf).isEqualTo(2);
    }

    record Trolley(String id, Bin bin) {}

    record Yard(String id, Trolley trolley) {}

    @Test
    void aChangedIdIsSeenThroughRecordsThatWereLoaded() {
        store.save(new Yard("y", new Trolley("t", new Bin(Place.of("A", 1), "bolts"))));
        Yard yard = load(Yard.class, "y");

        yard.trolley().bin().id().shelf = 2;
        store.save(yard);

        assertThat(load(Yard.class, "y").trolley().bin().id().shelf).isEqualTo(2);
    }

    record Chain(Chain next, int link) {}

    record Anchor(Chain id) {}

    @Test
    void anIdThatWouldNotComeBackIsRefused() {
        FloorPlace subclass = new FloorPlace();
        subclass.aisle = "A";

        assertRefused(new Bin(subclass, "nuts"), "FloorPlace", "exact type");
        assertRefused(new Bin(Place.of(null, 1), "nuts"), "'aisle'", "null");
        assertRefused(new Anchor(new Chain(null, 1)), "cannot be an id");
    }

    record Region(String code) {}

    record Batch(Region region, Serial serial) {}

    record Piece(Batch batch, int position) {}

    record Part(Piece id, String name) {}

    record Kit(String id, Part part) {}

    @Test
    void thePartsOfACompoundIdMayBeTypedIdsThemselves() {
        Piece first = new Piece(new Batch(new Region("no"), new Serial(1)), 1);
        store.save(new Kit("k", new Part(first, "cog")));
        store.save(new Part(new Piece(new Batch(new Region("se"), new Serial(1)), 1), "pin"));
        reopen();

        ModelTable<Part> parts = store.table(Part.class);
        assertThat(load(Kit.class, "k").part().id()).usingRecursiveComparison().isEqualTo(first);
        assertThat(parts.where("batch_region = ? and batch_serial = ?", new Region("se"), new Serial(1))
                        .list())
                .extracting(Part::name)
                .containsExactly("pin");
        for (String path : List.of("id.batch.region", "id.batch.region.code", "batch_region")) {
            assertThat(parts.where("position = 1")
                            .orderBy(Sort.by(path).descending())
                            .list())
                    .extracting(Part::name)
                    .containsExactly("pin", "cog");
        }
    }

    record Ticket(@GeneratedId Serial id, String guest) {}

    @Test
    void aWrappedIdIsGeneratedOnlyWhereTheClassAsksForIt() {
        assertThat(store.save(new Ticket(null, "Ann")).id().getNumber()).isEqualTo(1);
        assertThat(store.save(new Ticket(new Serial(0), "Bo")).id().getNumber()).isEqualTo(2);

        assertRefused(new Machine(null, "lathe"), "@GeneratedId");
    }

    static final class Handle {
        private final UUID value;

        @JsonCreator
        Handle(UUID value) {
            this.value = value;
        }

        @JsonValue
        UUID value() {
            return value;
        }
    }

    record Code(char letter, int number) {}

    record Pair(Handle handle, Code code) {}

    record Door(Handle id, String name) {}

    record Lock(Code id, String name) {}

    record Fitting(Pair id, String name) {}

    @Test
    void anIdMayHaveAJsonValueOrAConverter() {
        reopen(settings.converter(ValueConverter.of(
                Code.class,
                code -> code.letter() + "-" + code.number(),
                text -> new Code(text.charAt(0), Integer.parseInt(text.substring(2))))));
        UUID uuid = UUID.randomUUID();
        Code code = new Code('k', 4);

        store.save(new Door(new Handle(uuid), "front"));
        store.save(new Lock(code, "brass"));
        store.save(new Fitting(new Pair(new Handle(uuid), code), "top"));

        assertThat(store.table(Door.class).where("id = ?", new Handle(uuid)).count())
                .isOne();
        assertThat(store.table(Lock.class).where("id = ?", code).count()).isOne();
        assertThat(load(Fitting.class, new Pair(new Handle(uuid), code)).name()).isEqualTo("top");
        assertThat(
                        column(
                                "select f.code from \"Fitting\" f join \"Door\" d on d.id = f.handle join \"Lock\" l on l.id = f.code"))
                .containsExactly("k-4");
    }
}
