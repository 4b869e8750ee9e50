package io.modelstore.benchmarks;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;

/** Has the server make up the cars and insert them, with no client work and no upsert: the least that a save can take. */
final class ServerAlone extends JdbcContender {

    /** The rows of {@link Data#cars}. Statements that come together are one transaction. */
    private static final String INSERT_CARS = """
            INSERT INTO "Engine" (id, fuel, kilowatts)
            SELECT id, CASE id % 2 WHEN 0 THEN 'petrol' ELSE 'electric' END, 40 + id % 200 FROM generate_series(1, ?) AS id;
            INSERT INTO "Wheel" (id, brand, inches)
            SELECT id, 'Brand ' || id % 20, 15 + id / 4 % 5 FROM generate_series(4, 4 * ? + 3) AS id;
            INSERT INTO "Car" (id, model, built, engine, wheels)
            SELECT id, 'Model ' || id % 300, 1990 + id % 35, id, 4 FROM generate_series(1, ?) AS id;
            INSERT INTO "Car_wheels" (holder, position, target)
            SELECT id / 4, id % 4, id FROM generate_series(4, 4 * ? + 3) AS id""";

    private static final int STATEMENTS = 4;

    ServerAlone(Storage storage) throws SQLException {
        super(storage);
    }

    @Override
    public void saveCars(List<?> cars) throws SQLException {
        PreparedStatement insert = prepared(INSERT_CARS);
        for (int parameter = 1; parameter <= STATEMENTS; parameter++) {
            insert.setInt(parameter, cars.size());
        }
        insert.execute();
    }
}
