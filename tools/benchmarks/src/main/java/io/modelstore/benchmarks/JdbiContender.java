package io.modelstore.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.benchmarks.Data.Member;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jdbi.v3.core.statement.PreparedBatch;

/** Jdbi on a pool, with its own binding and mapping of records. */
final class JdbiContender implements Contender {

    private static final String INSERT =
            "INSERT INTO Member (id, name, email, city, age, score, active, joined) VALUES (:id, :name, :email, :city, :age, :score, :active, :joined)";

    private final HikariDataSource pool;
    private final Jdbi jdbi;

    JdbiContender(Storage storage) {
        this.pool = storage.pool();
        this.jdbi = Jdbi.create(pool).registerRowMapper(ConstructorMapper.factory(Member.class));
    }

    @Override
    public void saveMembers(List<?> members) {
        jdbi.useTransaction(handle -> {
            PreparedBatch batch = handle.prepareBatch(INSERT);
            members.forEach(member -> batch.bindMethods(member).add());
            batch.execute();
        });
    }

    @Override
    public void saveMember(Object member) {
        jdbi.useHandle(handle -> handle.createUpdate(INSERT).bindMethods(member).execute());
    }

    @Override
    public List<?> findMembers() {
        return jdbi.withHandle(handle ->
                handle.createQuery(JdbcContender.MEMBER).mapTo(Member.class).list());
    }

    @Override
    public Optional<?> findMember(long id) {
        return jdbi.withHandle(handle -> handle.createQuery(JdbcContender.MEMBER + " WHERE id = ?")
                .bind(0, id)
                .mapTo(Member.class)
                .findOne());
    }

    @Override
    public List<?> findMembersIn(String city) {
        return jdbi.withHandle(handle -> handle.createQuery(JdbcContender.MEMBER + " WHERE city = ?")
                .bind(0, city)
                .mapTo(Member.class)
                .list());
    }

    @Override
    public void close() {
        pool.close();
    }
}
