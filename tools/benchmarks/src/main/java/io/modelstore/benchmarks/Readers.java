package io.modelstore.benchmarks;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/** ModelStore's 20-row finder on one thread, on two, and beside a writer. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class Readers {

    private final List<Data.Member> members = Data.members(Data.MEMBERS);
    private Workspace workspace;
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

    @Benchmark
    public Object oneReader() throws SQLException {
        return workspace.contender.findMembersIn(
                members.get(ThreadLocalRandom.current().nextInt(members.size())).city());
    }

    @Benchmark
    @Threads(2)
    public Object twoReaders() throws SQLException {
        return oneReader();
    }

    @Benchmark
    @Group("besideWriter")
    public Object reader() throws SQLException {
        return oneReader();
    }

    @Benchmark
    @Group("besideWriter")
    public void writer() throws SQLException {
        Data.Member old = members.get(saves++ % members.size());
        workspace.contender.saveMember(new Data.Member(
                old.id(), old.name(), old.email(), old.city(), old.age(), old.score(), old.active(), saves));
    }
}
