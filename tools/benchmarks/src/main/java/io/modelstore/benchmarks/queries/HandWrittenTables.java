package io.modelstore.benchmarks.queries;

import io.modelstore.benchmarks.Workspace;
import io.modelstore.benchmarks.queries.Shop.Album;
import io.modelstore.benchmarks.queries.Shop.Item;
import io.modelstore.benchmarks.queries.Shop.Song;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tables as one would design them for these very queries, with statements that are prepared once. Times, prices and
 * states are integers, and each index has the direction and collation that its query needs.
 */
final class HandWrittenTables implements AutoCloseable {

    private static final String TABLES = """
            CREATE TABLE maker (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
            CREATE TABLE item (id INTEGER PRIMARY KEY, rank INTEGER, sku TEXT, stars INTEGER, at INTEGER,
                utc_offset INTEGER, cents INTEGER, state INTEGER, maker INTEGER REFERENCES maker);
            CREATE TABLE album (id INTEGER PRIMARY KEY, name TEXT);
            CREATE TABLE song (id INTEGER PRIMARY KEY, title TEXT, seconds INTEGER);
            CREATE TABLE album_song (album INTEGER REFERENCES album, position INTEGER, song INTEGER REFERENCES song,
                PRIMARY KEY (album, position)) WITHOUT ROWID;
            CREATE TABLE wish (list INTEGER, position INTEGER, item INTEGER REFERENCES item,
                PRIMARY KEY (list, position)) WITHOUT ROWID;
            """;
    private static final String INDEXES = """
            CREATE INDEX item_rank ON item (rank);
            CREATE INDEX item_sku ON item (sku);
            CREATE INDEX item_sku_nocase ON item (sku COLLATE NOCASE);
            CREATE INDEX item_stars ON item (stars DESC);
            CREATE INDEX item_at ON item (at);
            CREATE INDEX item_cents ON item (cents);
            CREATE INDEX item_state ON item (state DESC);
            CREATE INDEX item_maker ON item (maker);
            CREATE INDEX wish_item ON wish (item);
            """;

    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    HandWrittenTables(Path file, Shop shop) throws SQLException {
        this.connection = Workspace.connect(file);
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate("BEGIN;" + TABLES);
            insertItems(shop.items());
            insertAlbums(shop.albums());
            for (int position = 0; position < shop.wishListLength(); position++) {
                update("INSERT INTO wish VALUES (?, ?, ?)", Shop.WISH_LIST, position, position + 1);
            }
            statement.executeUpdate(INDEXES + "COMMIT; PRAGMA wal_checkpoint(TRUNCATE)");
        }
    }

    @SuppressWarnings("EnumOrdinal")
    private void insertItems(List<Item> items) throws SQLException {
        for (Item item : items) {
            update(
                    "INSERT OR IGNORE INTO maker VALUES (?, ?)",
                    item.maker().id(),
                    item.maker().name());
            update(
                    "INSERT INTO item VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    item.id(),
                    item.rank(),
                    item.sku(),
                    item.stars(),
                    item.at().toEpochSecond(),
                    item.at().getOffset().getTotalSeconds(),
                    cents(item.price()),
                    item.state().ordinal(),
                    item.maker().id());
        }
    }

    private void insertAlbums(List<Album> albums) throws SQLException {
        for (Album album : albums) {
            update("INSERT INTO album VALUES (?, ?)", album.id(), album.name());
            int position = 0;
            for (Song song : album.songs()) {
                update("INSERT INTO song VALUES (?, ?, ?)", song.id(), song.title(), song.seconds());
                update("INSERT INTO album_song VALUES (?, ?, ?)", album.id(), position++, song.id());
            }
        }
    }

    static long cents(BigDecimal price) {
        return price.movePointRight(2).longValueExact();
    }

    ResultSet query(String sql, Object... values) throws SQLException {
        return bind(sql, values).executeQuery();
    }

    void update(String sql, Object... values) throws SQLException {
        bind(sql, values).executeUpdate();
    }

    private PreparedStatement bind(String sql, Object... values) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            statements.put(sql, statement);
        }
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
