package io.modelstore.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteOpenMode;
import org.sqlite.jdbc4.JDBC4Connection;

/** A temporary database with the tables, keys and indexes that ModelStore makes, so that all contenders share them. */
public final class Workspace implements AutoCloseable {

    final Storage storage;
    final Contender contender;
    /** The members or cars that were saved. */
    List<?> filled = List.of();

    Workspace(String contenderName, List<Chinook.Invoice> invoices) throws IOException, SQLException {
        this(Storage.SQLITE, contenderName, invoices);
    }

    Workspace(String server, String contenderName, List<Chinook.Invoice> invoices) throws IOException, SQLException {
        this.storage = Storage.create(server);
        try {
            storage.seed(Stream.of(Data.members(20), Data.cars(1), invoices)
                    .flatMap(List::stream)
                    .toList());
            this.contender = Contender.open(contenderName, storage);
            storage.empty();
        } catch (SQLException | RuntimeException e) {
            storage.close();
            throw e;
        }
    }

    public static ConfigurableApplicationContext start(Class<?> setup, Path file, String... properties) {
        return application(setup, "modelstore.path=" + file)
                .properties(properties)
                .run();
    }

    /** The setup's beans may ask for the storage. */
    static ConfigurableApplicationContext start(Class<?> setup, Storage storage, String... properties) {
        return application(setup, storage.properties().toArray(String[]::new))
                .initializers(context -> context.getBeanFactory().registerSingleton("storage", storage))
                .properties(properties)
                .run();
    }

    private static SpringApplicationBuilder application(Class<?> setup, String... location) {
        return new SpringApplicationBuilder(setup)
                .properties(location)
                .properties("logging.level.root=warn", "spring.main.banner-mode=off");
    }

    /** A connection with ModelStore's default pragmas and driver settings. */
    public static Connection connect(Path file) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.enforceForeignKeys(true);
        config.setCacheSize(-16_384);
        config.setJournalSizeLimit(64 << 20);
        config.setBusyTimeout(5000);
        config.setGetGeneratedKeys(false);
        config.setOpenMode(SQLiteOpenMode.NOMUTEX);
        return new JDBC4Connection("jdbc:sqlite:" + file, file.toString(), config.toProperties()) {
            // The driver throws here, and Spring would pay for that exception in each read-only transaction.
            @Override
            public void setReadOnly(boolean readOnly) {}
        };
    }

    void empty() throws SQLException {
        storage.empty();
    }

    List<?> own(List<?> records) {
        return records.stream().map(contender::toOwn).toList();
    }

    /** Saves members, the last one alone, and throws unless every way of reading gives exactly them. */
    void fillMembers(List<Data.Member> members) throws SQLException {
        filled = members;
        Data.Member last = members.get(members.size() - 1);
        contender.saveMembers(own(members.subList(0, members.size() - 1)));
        contender.saveMember(contender.toOwn(last));
        storage.settle();
        require(members, contender.findMembers());
        require(List.of(last), contender.findMember(last.id()).stream().toList());
        require(
                members.stream()
                        .filter(member -> member.city().equals(last.city()))
                        .toList(),
                contender.findMembersIn(last.city()));
    }

    void fillCars(List<Data.Car> cars) throws SQLException {
        filled = cars;
        contender.saveCars(own(cars));
        storage.settle();
        require(cars, contender.findCars());
    }

    void require(List<?> expected, List<?> found) {
        if (found.size() != expected.size()
                || !new HashSet<>(expected)
                        .equals(found.stream().map(contender::toRecord).collect(Collectors.toSet()))) {
            throw new IllegalStateException(
                    contender.getClass().getSimpleName() + " does not give the same result as the others");
        }
    }

    @Override
    public void close() throws IOException, SQLException {
        contender.close();
        storage.close();
    }
}
