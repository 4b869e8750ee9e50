package io.modelstore.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import org.springframework.util.FileSystemUtils;
import org.sqlite.SQLiteConfig;

/** A temporary database with the tables, keys and indexes that ModelStore makes, so that all contenders share them. */
final class Workspace implements AutoCloseable {

    private final Path folder = Files.createTempDirectory("modelstore-benchmark");
    private final Path file = folder.resolve("data.db");
    final Contender contender;

    Workspace(String contenderName) throws IOException, SQLException {
        try (Contender schemaMaker = new ModelStoreContender(file)) {
            schemaMaker.saveMembers(Data.members(1));
            schemaMaker.saveCars(Data.cars(1));
        }
        this.contender = Contender.open(contenderName, file);
        empty();
    }

    /** A connection with ModelStore's default pragmas. */
    static Connection connect(Path file) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.enforceForeignKeys(true);
        config.setCacheSize(-16_384);
        config.setJournalSizeLimit(64 << 20);
        config.setGetGeneratedKeys(false);
        return config.createConnection("jdbc:sqlite:" + file);
    }

    void empty() throws SQLException {
        try (Connection connection = connect(file);
                Statement statement = connection.createStatement()) {
            statement.execute("PRAGMA foreign_keys = off");
            for (String table : List.of("Car_wheels", "Car", "Wheel", "Engine", "Member", "sqlite_sequence")) {
                statement.execute("DELETE FROM " + table);
            }
            statement.execute("PRAGMA wal_checkpoint(RESTART)");
        }
    }

    /** Saves the data and throws unless the contender reads exactly that back. */
    void fillAndCheck(List<Data.Member> members, List<Data.Car> cars) throws SQLException {
        contender.saveMembers(members);
        contender.saveCars(cars);
        if (!contender.findMembers().equals(members)
                || !contender.findCars().equals(cars)
                || !contender.findMember(members.get(1).id()).equals(Optional.of(members.get(1)))) {
            throw new IllegalStateException(contender + " does not read back what it saved");
        }
    }

    @Override
    public void close() throws IOException, SQLException {
        contender.close();
        FileSystemUtils.deleteRecursively(folder);
    }
}
