package io.modelstore.benchmarks;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.runner.RunnerException;

/**
 * Sixteen threads that each commit single saves. They draw on one stock of saves, since JMH's own threads would average
 * their times, and so misjudge a lock that lets one of them do all the work.
 */
@State(Scope.Benchmark)
public class Writers extends Operations.Opened {

    private static final int THREADS = 16;
    private static final int SAVES = 1000;

    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    private final AtomicLong ids = new AtomicLong(Data.MEMBERS);

    static void print(Race.Length length) throws RunnerException {
        Race race = new Race("sixteenWriters", List.of(Contender.JDBC, Contender.MODELSTORE), length);
        Report.line(
                "| Single saves a second from 16 threads, ours ÷ hand-written | %s: %.0f against %.0f |",
                race.ratio(Contender.JDBC, Contender.MODELSTORE),
                1e6 / race.time(Contender.MODELSTORE),
                1e6 / race.time(Contender.JDBC));
    }

    @Override
    Workspace open(String contender, int scale) throws IOException, SQLException {
        Workspace opened = newWorkspace(contender, List.of());
        opened.fillMembers(Data.members(Data.MEMBERS));
        return opened;
    }

    @TearDown
    public void stop() {
        threads.shutdown();
    }

    @Benchmark
    @OperationsPerInvocation(SAVES)
    public void sixteenWriters() throws InterruptedException, ExecutionException {
        long last = ids.get() + SAVES;
        Callable<Long> writer = () -> saveUpTo(last);
        for (Future<Long> done : threads.invokeAll(Collections.nCopies(THREADS, writer))) {
            done.get();
        }
    }

    private long saveUpTo(long last) throws SQLException {
        long id = ids.incrementAndGet();
        while (id <= last) {
            save(Data.member(id, Data.MEMBERS));
            id = ids.incrementAndGet();
        }
        return id;
    }

    private void save(Data.Member member) throws SQLException {
        Contender contender = workspace.contender;
        if (contender instanceof JdbcContender) {
            // One connection behind a lock. With one each, threads would sleep in SQLite's busy handler.
            synchronized (contender) {
                contender.saveMember(member);
            }
        } else {
            contender.saveMember(member);
        }
    }
}
