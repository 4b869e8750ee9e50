package io.modelstore.benchmarks;

import io.modelstore.ModelStore;
import io.modelstore.benchmarks.Data.Car;
import io.modelstore.benchmarks.Data.Member;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** ModelStore through its public API, with default settings. */
final class ModelStoreContender implements Contender {

    private final Database database;
    private final ModelStore store;

    ModelStoreContender(Path file) {
        this.database = Database.open(file);
        this.store = new SqliteModelStore(database);
    }

    @Override
    public void saveMembers(List<Member> members) {
        store.saveAll(members);
    }

    @Override
    public List<Member> findMembers() {
        return store.findAll(Member.class);
    }

    @Override
    public Optional<Member> findMember(long id) {
        return store.findById(Member.class, id);
    }

    @Override
    public void saveCars(List<Car> cars) {
        store.saveAll(cars);
    }

    @Override
    public List<Car> findCars() {
        return store.findAll(Car.class);
    }

    @Override
    public void close() {
        database.close();
    }
}
