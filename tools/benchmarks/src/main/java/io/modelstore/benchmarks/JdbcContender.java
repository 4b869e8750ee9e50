package io.modelstore.benchmarks;

import io.modelstore.benchmarks.Data.Car;
import io.modelstore.benchmarks.Data.Engine;
import io.modelstore.benchmarks.Data.Member;
import io.modelstore.benchmarks.Data.Wheel;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The baseline: hand-written JDBC with reused statements and batches. */
class JdbcContender implements Contender {

    static final String MEMBER = "SELECT id, name, email, city, age, score, active, joined FROM \"Member\"";

    final boolean onServer;
    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    JdbcContender(Storage storage) throws SQLException {
        this.connection = storage.connect();
        this.onServer = storage.isServer();
    }

    PreparedStatement prepared(String sql) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            statements.put(sql, statement);
        }
        return statement;
    }

    private PreparedStatement upsert(Member member) throws SQLException {
        PreparedStatement upsert = prepared("""
                INSERT INTO "Member" (id, name, email, city, age, score, active, joined) VALUES (?, ?, ?, ?, ?, ?, ?, ?)
                ON CONFLICT (id) DO UPDATE SET name = excluded.name, email = excluded.email, city = excluded.city,
                age = excluded.age, score = excluded.score, active = excluded.active, joined = excluded.joined""");
        return bind(upsert, member);
    }

    private static PreparedStatement bind(PreparedStatement upsert, Member member) throws SQLException {
        upsert.setLong(1, member.id());
        upsert.setString(2, member.name());
        upsert.setString(3, member.email());
        upsert.setString(4, member.city());
        upsert.setInt(5, member.age());
        upsert.setDouble(6, member.score());
        upsert.setBoolean(7, member.active());
        upsert.setLong(8, member.joined());
        return upsert;
    }

    @Override
    public void saveMembers(List<?> members) throws SQLException {
        connection.setAutoCommit(false);
        PreparedStatement upsert = upsert((Member) members.get(0));
        upsert.addBatch();
        for (Object member : members.subList(1, members.size())) {
            bind(upsert, (Member) member).addBatch();
        }
        upsert.executeBatch();
        connection.setAutoCommit(true);
    }

    @Override
    public void saveMember(Object member) throws SQLException {
        upsert((Member) member).executeUpdate();
    }

    @Override
    public void growOlder(long id) throws SQLException {
        connection.setAutoCommit(false);
        PreparedStatement select = prepared(MEMBER + " WHERE id = ? FOR UPDATE");
        select.setLong(1, id);
        saveMember(Data.older(members(select).get(0)));
        connection.setAutoCommit(true);
    }

    @Override
    public List<?> findInvoices() throws SQLException {
        connection.setAutoCommit(false);
        List<?> invoices = new JdbcInvoices(this).read();
        connection.setAutoCommit(true);
        return invoices;
    }

    @Override
    public List<Member> findMembersIn(String city) throws SQLException {
        PreparedStatement select = prepared(MEMBER + " WHERE city = ?");
        select.setString(1, city);
        return members(select);
    }

    @Override
    public List<Member> findMembers() throws SQLException {
        return members(prepared(MEMBER));
    }

    private static List<Member> members(PreparedStatement select) throws SQLException {
        List<Member> members = new ArrayList<>();
        try (ResultSet rows = select.executeQuery()) {
            while (rows.next()) {
                members.add(member(rows));
            }
        }
        return members;
    }

    @Override
    public Optional<Member> findMember(long id) throws SQLException {
        PreparedStatement select = prepared(MEMBER + " WHERE id = ?");
        select.setLong(1, id);
        try (ResultSet rows = select.executeQuery()) {
            return rows.next() ? Optional.of(member(rows)) : Optional.empty();
        }
    }

    private static Member member(ResultSet row) throws SQLException {
        return new Member(
                row.getLong(1),
                row.getString(2),
                row.getString(3),
                row.getString(4),
                row.getInt(5),
                row.getDouble(6),
                row.getBoolean(7),
                row.getLong(8));
    }

    @Override
    public void saveCars(List<?> cars) throws SQLException {
        PreparedStatement engines = prepared("INSERT INTO \"Engine\" (id, fuel, kilowatts) VALUES (?, ?, ?)"
                + " ON CONFLICT (id) DO UPDATE SET fuel = excluded.fuel, kilowatts = excluded.kilowatts");
        PreparedStatement wheels = prepared("INSERT INTO \"Wheel\" (id, brand, inches) VALUES (?, ?, ?)"
                + " ON CONFLICT (id) DO UPDATE SET brand = excluded.brand, inches = excluded.inches");
        PreparedStatement holders =
                prepared("INSERT INTO \"Car\" (id, model, built, engine, wheels) VALUES (?, ?, ?, ?, ?)"
                        + " ON CONFLICT (id) DO UPDATE SET model = excluded.model, built = excluded.built,"
                        + " engine = excluded.engine, wheels = excluded.wheels");
        PreparedStatement trim = prepared("DELETE FROM \"Car_wheels\" WHERE holder = ? AND position >= ?");
        PreparedStatement links = prepared("INSERT INTO \"Car_wheels\" (holder, position, target) VALUES (?, ?, ?)"
                + " ON CONFLICT (holder, position) DO UPDATE SET target = excluded.target");
        connection.setAutoCommit(false);
        for (Object element : cars) {
            Car car = (Car) element;
            batch(engines, car.engine().id(), car.engine().fuel(), car.engine().kilowatts());
            batch(
                    holders,
                    car.id(),
                    car.model(),
                    car.built(),
                    car.engine().id(),
                    car.wheels().size());
            batch(trim, car.id(), car.wheels().size());
            int position = 0;
            for (Wheel wheel : car.wheels()) {
                batch(wheels, wheel.id(), wheel.brand(), wheel.inches());
                batch(links, car.id(), position++, wheel.id());
            }
        }
        for (PreparedStatement statement : List.of(engines, wheels, holders, trim, links)) {
            statement.executeBatch();
        }
        connection.setAutoCommit(true);
    }

    private static void batch(PreparedStatement statement, Object... values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        statement.addBatch();
    }

    @Override
    public List<Car> findCars() throws SQLException {
        Map<Long, List<Wheel>> wheels = new HashMap<>();
        List<Car> cars = new ArrayList<>();
        connection.setAutoCommit(false);
        try (ResultSet rows = prepared("SELECT l.holder, w.id, w.brand, w.inches FROM \"Car_wheels\" l"
                        + " JOIN \"Wheel\" w ON w.id = l.target ORDER BY l.holder, l.position")
                .executeQuery()) {
            while (rows.next()) {
                wheels.computeIfAbsent(rows.getLong(1), car -> new ArrayList<>(4))
                        .add(new Wheel(rows.getLong(2), rows.getString(3), rows.getInt(4)));
            }
        }
        try (ResultSet rows = prepared("SELECT c.id, c.model, c.built, e.id, e.fuel, e.kilowatts FROM \"Car\" c"
                        + " JOIN \"Engine\" e ON e.id = c.engine ORDER BY c.id")
                .executeQuery()) {
            while (rows.next()) {
                long id = rows.getLong(1);
                Engine engine = new Engine(rows.getLong(4), rows.getString(5), rows.getInt(6));
                cars.add(new Car(id, rows.getString(2), rows.getInt(3), engine, wheels.getOrDefault(id, List.of())));
            }
        }
        connection.setAutoCommit(true);
        return cars;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
