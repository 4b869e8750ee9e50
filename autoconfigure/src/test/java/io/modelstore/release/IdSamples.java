package io.modelstore.release;

import io.modelstore.Indexed;
import io.modelstore.Ref;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** The models and rows of the files that hold typed ids, which the release kept as JSON or in tables of their own. */
final class IdSamples {

    record BuyerKey(UUID value) {}

    record ShopKey(long number) {}

    record NameKey(String text) {}

    /** The release wrote it as a map's key by its toString, and read it by its valueOf. */
    public static final class TillKey {
        public String code;

        public static TillKey valueOf(String text) {
            TillKey key = new TillKey();
            key.code = text.substring("till-".length());
            return key;
        }

        @Override
        public String toString() {
            return "till-" + code;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof TillKey key && code.equals(key.code);
        }

        @Override
        public int hashCode() {
            return code.hashCode();
        }
    }

    record Email(String value) {}

    record Buyer(BuyerKey id, String name) {}

    record Delivery(BuyerKey receiver, Ref<Buyer> payer, String note) {}

    record Sale(
            Long id,
            @Indexed BuyerKey buyer,
            ShopKey shop,
            Optional<NameKey> clerk,
            List<ShopKey> stops,
            Map<NameKey, ShopKey> shares,
            Map<TillKey, Integer> tills,
            Map<NameKey, Buyer> guests,
            Delivery delivery,
            Email contact) {}

    record GuestId(UUID id) {}

    record RoomId(long id) {}

    record Topic(String id) {}

    record Guest(GuestId id, String name) {}

    record Stay(
            Long id,
            GuestId guest,
            Optional<RoomId> room,
            List<RoomId> wished,
            Set<GuestId> friends,
            Map<String, RoomId> byNight,
            Topic topic) {}

    static final BuyerKey ANN = new BuyerKey(UUID.fromString("00000000-0000-7000-8000-00000000000a"));
    static final BuyerKey BO = new BuyerKey(UUID.fromString("00000000-0000-7000-8000-00000000000b"));
    static final GuestId CY = new GuestId(UUID.fromString("00000000-0000-7000-8000-00000000000c"));

    static final Sale FULL_SALE = new Sale(
            1L,
            ANN,
            new ShopKey(7),
            Optional.of(new NameKey("Dag")),
            List.of(new ShopKey(8), new ShopKey(7)),
            Map.of(new NameKey("{north}"), new ShopKey(9)),
            Map.of(TillKey.valueOf("till-3"), 2),
            Map.of(new NameKey("host"), new Buyer(BO, "Bo")),
            new Delivery(BO, Ref.to(Buyer.class, ANN), "back door"),
            new Email("ann@example.org"));
    static final Sale EMPTY_SALE = new Sale(2L, null, null, Optional.empty(), null, Map.of(), null, null, null, null);

    static final Stay FULL_STAY = new Stay(
            1L,
            CY,
            Optional.of(new RoomId(12)),
            Arrays.asList(new RoomId(14), null, new RoomId(14)),
            Set.of(CY),
            Map.of("monday", new RoomId(12)),
            new Topic("golf"));
    static final Stay EMPTY_STAY = new Stay(2L, null, Optional.empty(), List.of(), null, Map.of(), null);

    private IdSamples() {}

    static void writeAll(SampleWriter files) {
        files.saving("id-as-json", new Buyer(ANN, "Ann"), FULL_SALE, EMPTY_SALE);
        files.saving("id-with-a-table", new Guest(CY, "Cy"), FULL_STAY, EMPTY_STAY);
    }
}
