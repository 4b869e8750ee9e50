package io.modelstore.benchmarks.queries;

import io.modelstore.Indexed;
import io.modelstore.Ref;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The models, and the data of a shop with so many items. The size must be a multiple of 200. */
record Shop(int size) {

    /** Not in the order of their names. */
    enum State {
        NEW,
        USED,
        BROKEN,
        SOLD
    }

    record Maker(Long id, @Indexed String name) {}

    record Item(
            Long id,
            @Indexed long rank,
            @Indexed String sku,
            @Indexed int stars,
            @Indexed OffsetDateTime at,
            @Indexed BigDecimal price,
            @Indexed State state,
            Maker maker) {}

    record Song(Long id, String title, int seconds) {}

    record Album(Long id, String name, List<Song> songs) {

        Album withLongerSong(int position) {
            List<Song> changed = new ArrayList<>(songs);
            Song song = songs.get(position);
            changed.set(position, new Song(song.id, song.title, song.seconds + 1));
            return new Album(id, name, changed);
        }
    }

    record Name(String name) {}

    record WishList(Long id, List<Ref<Item>> items) {

        WishList with(long item) {
            List<Ref<Item>> longer = new ArrayList<>(items);
            longer.add(Ref.to(Item.class, item));
            return new WishList(id, longer);
        }
    }

    static final long LARGE_ALBUM = 1;
    static final long EDITED_ALBUM = 2;
    static final long WISH_LIST = 1;

    private static final int ITEMS_A_MAKER = 20;
    private static final long PRIME = 7919;
    private static final Instant OPENING = Instant.parse("2024-01-01T00:00:00Z");

    List<Item> items() {
        return LongStream.rangeClosed(1, size).mapToObj(this::item).toList();
    }

    /** The rank rises with the id. The sku, time and price are unique, and scattered over the table. */
    Item item(long id) {
        long scattered = id * PRIME % size;
        return new Item(
                id,
                id * 10,
                "Sku-" + (10_000_000 + scattered),
                (int) (id % 5) + 1,
                OPENING.plusSeconds(scattered * 60).atOffset(ZoneOffset.ofHours((int) (id % 7) - 3)),
                BigDecimal.valueOf(scattered + 1, 2),
                State.values()[(int) (id % 4)],
                maker(id % (size / ITEMS_A_MAKER) + 1));
    }

    private Maker maker(long id) {
        return new Maker(id, "Maker " + (id * PRIME % (size / ITEMS_A_MAKER)));
    }

    /** The large album grows with the shop, and the edited one stops at 1,000 songs. */
    List<Album> albums() {
        int large = size / 20;
        return List.of(
                new Album(LARGE_ALBUM, "Complete works", songs(0, large)),
                new Album(EDITED_ALBUM, "Best of", songs(large, Math.min(large, 1_000))));
    }

    private static List<Song> songs(int after, int count) {
        return IntStream.rangeClosed(after + 1, after + count)
                .mapToObj(id -> new Song((long) id, "Song " + id, 100 + id % 200))
                .toList();
    }

    int wishListLength() {
        return Math.min(size / 2, 10_000);
    }

    WishList wishList() {
        List<Ref<Item>> items = LongStream.rangeClosed(1, wishListLength())
                .mapToObj(id -> Ref.to(Item.class, id))
                .toList();
        return new WishList(WISH_LIST, items);
    }

    /** Arguments for a few calls, all about items that lie 90% through the table. */
    List<Arguments> arguments() {
        return IntStream.range(0, 16)
                .mapToObj(i -> Arguments.about(item(size * 9L / 10 - i), this))
                .toList();
    }
}
