package io.modelstore.benchmarks.queries;

import static io.modelstore.benchmarks.queries.HandWrittenTables.cents;

import io.modelstore.Ref;
import io.modelstore.benchmarks.queries.Shop.Album;
import io.modelstore.benchmarks.queries.Shop.Item;
import io.modelstore.benchmarks.queries.Shop.Maker;
import io.modelstore.benchmarks.queries.Shop.Name;
import io.modelstore.benchmarks.queries.Shop.Song;
import io.modelstore.benchmarks.queries.Shop.State;
import io.modelstore.benchmarks.queries.Shop.WishList;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;

/** The baseline: one statement for each query. A write reads what is stored, compares, and writes the difference. */
final class JdbcEntrant implements Entrant {

    private static final String SELECT =
            "SELECT i.id, rank, sku, stars, at, utc_offset, cents, state, m.id, m.name FROM ";
    // CROSS JOIN makes SQLite start with the table on its left.
    private static final String ITEMS = SELECT + "item i CROSS JOIN maker m ON m.id = i.maker ";
    private static final String ITEMS_OF_MAKERS = SELECT + "maker m CROSS JOIN item i ON i.maker = m.id ";
    private static final String TWENTY_SKUS = ITEMS + "WHERE sku IN (" + "?, ".repeat(19) + "?)";
    private static final State[] STATES = State.values();

    private final HandWrittenTables tables;
    private final WishList wishList;
    private Album album;

    JdbcEntrant(Path file, Shop shop) throws SQLException {
        this.tables = new HandWrittenTables(file, shop);
        this.album = readAlbum(Shop.EDITED_ALBUM);
        this.wishList = readWishList();
    }

    @Override
    public List<?> run(Call call, Arguments arguments) throws SQLException {
        Item item = arguments.item();
        return switch (call) {
            case KEYSET ->
                items(
                        ITEMS + "WHERE (rank, i.id) < (?, ?) ORDER BY rank DESC, i.id DESC LIMIT 20",
                        arguments.scrolledTo().rank(),
                        arguments.scrolledTo().id());
            case STARTING_WITH ->
                items(ITEMS + "WHERE sku >= ?1 AND sku < ?1 || char(0x10FFFF)", arguments.skuPrefix());
            case IGNORE_CASE -> items(ITEMS + "WHERE sku = ? COLLATE NOCASE", arguments.skuInUpperCase());
            case TOP_STARS -> items(ITEMS + "ORDER BY stars DESC, i.id LIMIT 20");
            case GREATER_THAN -> items(ITEMS + "WHERE rank > ? LIMIT 20", item.rank());
            case TOP_MAKER_NAME -> items(ITEMS_OF_MAKERS + "ORDER BY m.name DESC, i.id LIMIT 20");
            case BY_AT -> items(ITEMS + "WHERE at = ?", item.at().toEpochSecond());
            case TOP_AT -> items(ITEMS + "ORDER BY at DESC LIMIT 20");
            case BY_PRICE -> items(ITEMS + "WHERE cents = ?", cents(item.price()));
            case TOP_PRICE -> items(ITEMS + "ORDER BY cents LIMIT 20");
            case TOP_STATE -> items(ITEMS + "ORDER BY state DESC, i.id LIMIT 20");
            case BETWEEN ->
                items(ITEMS + "WHERE cents BETWEEN ? AND ?", cents(item.price()), cents(arguments.highestPrice()));
            case IN -> items(TWENTY_SKUS, arguments.skus().toArray());
            case BY_MAKER_NAME ->
                items(ITEMS_OF_MAKERS + "WHERE m.name = ?", item.maker().name());
            case PROJECTION -> List.of(new Name(readAlbumName(Shop.LARGE_ALBUM)));
            case CHANGE_FIELD -> {
                album = album.withLongerSong(album.songs().size() / 2);
                saveChangedSongs();
                yield List.of();
            }
            case APPEND_REF -> {
                saveChangedWishes(wishList.with(item.id()));
                yield List.of();
            }
        };
    }

    private List<Item> items(String sql, Object... values) throws SQLException {
        List<Item> items = new ArrayList<>();
        try (ResultSet row = tables.query(sql, values)) {
            while (row.next()) {
                items.add(new Item(
                        row.getLong(1),
                        row.getLong(2),
                        row.getString(3),
                        row.getInt(4),
                        Instant.ofEpochSecond(row.getLong(5)).atOffset(ZoneOffset.ofTotalSeconds(row.getInt(6))),
                        BigDecimal.valueOf(row.getLong(7), 2),
                        STATES[row.getInt(8)],
                        new Maker(row.getLong(9), row.getString(10))));
            }
        }
        return items;
    }

    private String readAlbumName(long id) throws SQLException {
        try (ResultSet row = tables.query("SELECT name FROM album WHERE id = ?", id)) {
            row.next();
            return row.getString(1);
        }
    }

    private Album readAlbum(long id) throws SQLException {
        List<Song> songs = new ArrayList<>();
        try (ResultSet row = tables.query(
                "SELECT id, title, seconds FROM album_song JOIN song ON id = song WHERE album = ? ORDER BY position",
                id)) {
            while (row.next()) {
                songs.add(new Song(row.getLong(1), row.getString(2), row.getInt(3)));
            }
        }
        return new Album(id, readAlbumName(id), songs);
    }

    private void saveChangedSongs() throws SQLException {
        tables.update("BEGIN IMMEDIATE");
        List<Song> stored = readAlbum(album.id()).songs();
        for (int position = 0; position < stored.size(); position++) {
            Song song = album.songs().get(position);
            if (!song.equals(stored.get(position))) {
                tables.update(
                        "UPDATE song SET title = ?, seconds = ? WHERE id = ?", song.title(), song.seconds(), song.id());
            }
        }
        tables.update("COMMIT");
    }

    private List<Long> readWishes() throws SQLException {
        List<Long> items = new ArrayList<>();
        try (ResultSet row = tables.query("SELECT item FROM wish WHERE list = ? ORDER BY position", Shop.WISH_LIST)) {
            while (row.next()) {
                items.add(row.getLong(1));
            }
        }
        return items;
    }

    @Override
    public WishList readWishList() throws SQLException {
        return new WishList(
                Shop.WISH_LIST,
                readWishes().stream().map(id -> Ref.to(Item.class, id)).toList());
    }

    private void saveChangedWishes(WishList list) throws SQLException {
        tables.update("BEGIN IMMEDIATE");
        List<Long> stored = readWishes();
        for (int position = 0; position < list.items().size(); position++) {
            Object item = list.items().get(position).id();
            if (position >= stored.size() || !item.equals(stored.get(position))) {
                tables.update("INSERT OR REPLACE INTO wish VALUES (?, ?, ?)", list.id(), position, item);
            }
        }
        tables.update("COMMIT");
    }

    @Override
    public void removeAppendedRef() throws SQLException {
        tables.update(
                "DELETE FROM wish WHERE list = ? AND position >= ?",
                Shop.WISH_LIST,
                wishList.items().size());
    }

    @Override
    public Album readEditedAlbum() throws SQLException {
        return readAlbum(Shop.EDITED_ALBUM);
    }

    @Override
    public void close() throws SQLException {
        tables.close();
    }
}
