package io.modelstore.benchmarks;

import io.modelstore.benchmarks.Data.Car;
import io.modelstore.benchmarks.Data.Member;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.sqlite.JDBC;

/** One way to do the measured operations. Each write is an upsert in one transaction. */
interface Contender extends AutoCloseable {

    String JDBC = "jdbc";
    String MODELSTORE = "modelstore";

    static Contender open(String name, Path file) throws SQLException {
        return name.equals(JDBC) ? new JdbcContender(file) : new ModelStoreContender(file);
    }

    void saveMembers(List<Member> members) throws SQLException;

    List<Member> findMembers() throws SQLException;

    Optional<Member> findMember(long id) throws SQLException;

    void saveCars(List<Car> cars) throws SQLException;

    List<Car> findCars() throws SQLException;

    @Override
    void close() throws SQLException;
}
