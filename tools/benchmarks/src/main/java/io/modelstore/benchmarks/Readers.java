package io.modelstore.benchmarks;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/** ModelStore's 20-row finder beside a second thread that rests, reads or writes. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class Readers extends Turns {

    static final String ALONE = "alone";
    static final String BESIDE_READER = "reader";
    static final String BESIDE_WRITER = "writer";

    private final List<Data.Member> members = Data.members(Data.MEMBERS);
    private Workspace workspace;
    private String neighbour;
    private int saves;

    @Setup
    public void open() throws IOException, SQLException {
        workspace = new Workspace(Contender.MODELSTORE, List.of());
        workspace.fillMembers(members);
    }

    @TearDown
    public void close() throws IOException, SQLException {
        workspace.close();
    }

    @Override
    void begin(String entrant) {
        neighbour = entrant;
    }

    @Benchmark
    @Group("twoThreads")
    public Object timed() throws SQLException {
        return workspace.contender.findMembersIn(
                members.get(ThreadLocalRandom.current().nextInt(members.size())).city());
    }

    @Benchmark
    @Group("twoThreads")
    public void neighbour(Blackhole results) throws SQLException {
        switch (neighbour) {
            case BESIDE_READER -> results.consume(timed());
            case BESIDE_WRITER -> write();
            default -> LockSupport.parkNanos(5_000_000);
        }
    }

    private void write() throws SQLException {
        Data.Member old = members.get(saves++ % members.size());
        workspace.contender.saveMember(new Data.Member(
                old.id(), old.name(), old.email(), old.city(), old.age(), old.score(), old.active(), saves));
    }
}
