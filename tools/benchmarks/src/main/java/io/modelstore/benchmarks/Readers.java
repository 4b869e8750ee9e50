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
import org.openjdk.jmh.runner.RunnerException;

/** The 20-row finder beside a second thread that rests, reads or writes. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class Readers extends Turns {

    private static final String ALONE = "alone";
    private static final String BESIDE_READER = "reader";
    private static final String BESIDE_WRITER = "writer";
    private static final String JDBC_ALONE = "jdbc-alone";
    private static final String JDBC_BESIDE_WRITER = "jdbc-writer";

    private final List<Data.Member> members = Data.members(Data.MEMBERS);
    private Workspace ours;
    private Workspace handWritten;
    /** Hand-written JDBC has a connection for each thread. */
    private Contender handWrittenReader;

    private Contender reader;
    private String neighbour;
    private int saves;

    static void print(Race.Length length) throws RunnerException {
        Race race = new Race(
                "twoThreads", List.of(BESIDE_READER, ALONE, BESIDE_WRITER, JDBC_BESIDE_WRITER, JDBC_ALONE), length);
        Report.line(
                "| Reads a second, two threads against one | %s |",
                race.ratio(ALONE, BESIDE_READER).times(2));
        Report.line("| Reads a second beside a busy writer, against alone | %s |", race.ratio(ALONE, BESIDE_WRITER));
        Report.line("| The same for hand-written JDBC | %s |", race.ratio(JDBC_ALONE, JDBC_BESIDE_WRITER));
        Report.line(
                "| Time a read beside a busy writer, ours ÷ hand-written | %s |",
                race.ratio(BESIDE_WRITER, JDBC_BESIDE_WRITER));
    }

    @Setup
    public void open() throws IOException, SQLException {
        ours = new Workspace(Contender.MODELSTORE, List.of());
        ours.fillMembers(members);
        handWritten = new Workspace(Contender.JDBC, List.of());
        handWritten.fillMembers(members);
        handWrittenReader = Contender.open(Contender.JDBC, handWritten.storage);
    }

    @TearDown
    public void close() throws IOException, SQLException {
        handWrittenReader.close();
        handWritten.close();
        ours.close();
    }

    @Override
    void begin(String entrant) {
        neighbour = entrant;
        reader = entrant.startsWith(Contender.JDBC) ? handWrittenReader : ours.contender;
    }

    @Benchmark
    @Group("twoThreads")
    public Object timed() throws SQLException {
        return reader.findMembersIn(
                members.get(ThreadLocalRandom.current().nextInt(members.size())).city());
    }

    @Benchmark
    @Group("twoThreads")
    public void neighbour(Blackhole results) throws SQLException {
        switch (neighbour) {
            case BESIDE_READER -> results.consume(timed());
            case BESIDE_WRITER -> write(ours.contender);
            case JDBC_BESIDE_WRITER -> write(handWritten.contender);
            default -> LockSupport.parkNanos(5_000_000);
        }
    }

    private void write(Contender writer) throws SQLException {
        Data.Member old = members.get(saves++ % members.size());
        writer.saveMember(new Data.Member(
                old.id(), old.name(), old.email(), old.city(), old.age(), old.score(), old.active(), saves));
    }
}
