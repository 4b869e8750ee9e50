package io.modelstore.benchmarks;

import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.sqlite.JDBC;

/**
 * One way to do the measured operations. Each save is one transaction. A contender with classes of its own converts to
 * and from them outside the timing.
 */
interface Contender extends AutoCloseable {

    String JDBC = "jdbc";
    String MODELSTORE = "modelstore";
    String JPA = "jpa";
    String DATA_JDBC = "data-jdbc";
    String JDBI = "jdbi";
    String SERVER_ALONE = "server-alone";

    static Contender open(String name, Storage storage) throws SQLException {
        return switch (name) {
            case JDBC -> new JdbcContender(storage);
            case MODELSTORE -> new ModelStoreContender(storage);
            case JPA -> new JpaContender(storage);
            case DATA_JDBC -> new DataJdbcContender(storage);
            case JDBI -> new JdbiContender(storage);
            case SERVER_ALONE -> new ServerAlone(storage);
            default -> throw new IllegalArgumentException("No contender is named " + name);
        };
    }

    default Object toOwn(Object record) {
        return record;
    }

    default Object toRecord(Object own) {
        return own;
    }

    void saveMembers(List<?> members) throws SQLException;

    void saveMember(Object member) throws SQLException;

    List<?> findMembers() throws SQLException;

    Optional<?> findMember(long id) throws SQLException;

    List<?> findMembersIn(String city) throws SQLException;

    /** Reads a member and saves it a year older, in one transaction that loses no other client's update. */
    default void growOlder(long id) throws SQLException {
        throw new UnsupportedOperationException("Not measured with several clients");
    }

    default void saveCars(List<?> cars) throws SQLException {
        throw new UnsupportedOperationException("Flat operations only");
    }

    default List<?> findCars() throws SQLException {
        throw new UnsupportedOperationException("Flat operations only");
    }

    default List<?> findInvoices() throws SQLException {
        throw new UnsupportedOperationException("Not measured on Chinook");
    }

    @Override
    void close() throws SQLException;
}
