package io.modelstore.benchmarks;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.runner.RunnerException;

/**
 * Calls a second from 1, 4 and 16 threads on a server. They draw on one stock of calls, as the {@link Writers} do.
 * Hand-written JDBC has a connection for each thread, and ModelStore a pool of as many.
 */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class Clients extends Turns {

    static final int CALLS = 500;
    static final int MOST_CLIENTS = 16;
    private static final List<Integer> COUNTS = List.of(1, 4, MOST_CLIENTS);

    enum Work {
        FIND("find by id"),
        SAVE("save one model, one commit"),
        CHANGE("read, then save, in one transaction");

        final String title;

        Work(String title) {
            this.title = title;
        }
    }

    /** The JDBC URL of the server to run on. */
    @Param("")
    public String server;

    private final ExecutorService threads = Executors.newFixedThreadPool(MOST_CLIENTS);
    private final AtomicLong calls = new AtomicLong();
    private final List<Contender> connections = new ArrayList<>();
    private int members;
    Workspace ours;
    Workspace handWritten;

    private Work work;
    private List<Contender> clients;

    static void print(String server, Race.Length length) throws RunnerException {
        List<String> entrants = new ArrayList<>();
        for (Work work : Work.values()) {
            for (int count : COUNTS) {
                entrants.add(entrant(Contender.JDBC, work, count));
                entrants.add(entrant(Contender.MODELSTORE, work, count));
            }
        }
        Race race = new Race(server, "manyClients", entrants, length);

        Report.header("Calls a second", "Clients", "Hand-written", "ModelStore", "Time, ours ÷ hand-written");
        for (Work work : Work.values()) {
            for (int count : COUNTS) {
                String jdbc = entrant(Contender.JDBC, work, count);
                String store = entrant(Contender.MODELSTORE, work, count);
                Report.line(
                        "| %s | %d | %.0f | %.0f | %s |",
                        work.title, count, 1e6 / race.time(jdbc), 1e6 / race.time(store), race.ratio(store, jdbc));
            }
        }
    }

    static String entrant(String contender, Work work, int clients) {
        return contender + "/" + work + "/" + clients;
    }

    @Setup
    public void open() throws IOException, SQLException {
        openWith(Data.MEMBERS);
    }

    void openWith(int memberCount) throws IOException, SQLException {
        members = memberCount;
        ours = new Workspace(server, Contender.MODELSTORE, List.of());
        ours.fillMembers(Data.members(members));
        handWritten = new Workspace(server, Contender.JDBC, List.of());
        handWritten.fillMembers(Data.members(members));
        while (connections.size() < MOST_CLIENTS) {
            connections.add(Contender.open(Contender.JDBC, handWritten.storage));
        }
    }

    @TearDown
    public void close() throws IOException, SQLException {
        threads.shutdown();
        for (Contender connection : connections) {
            connection.close();
        }
        handWritten.close();
        ours.close();
    }

    @Override
    void begin(String entrant) {
        String[] parts = entrant.split("/", -1);
        work = Work.valueOf(parts[1]);
        int count = Integer.parseInt(parts[2]);
        if (parts[0].equals(Contender.JDBC)) {
            clients = connections.subList(0, count);
        } else {
            clients = Collections.nCopies(count, ours.contender);
        }
    }

    @Benchmark
    @OperationsPerInvocation(CALLS)
    public void manyClients() throws InterruptedException, ExecutionException {
        AtomicInteger stock = new AtomicInteger(CALLS);
        List<Callable<Contender>> tasks = new ArrayList<>();
        for (Contender client : clients) {
            tasks.add(() -> {
                while (stock.getAndDecrement() > 0) {
                    call(client, calls.incrementAndGet());
                }
                return client;
            });
        }
        for (Future<Contender> done : threads.invokeAll(tasks)) {
            done.get();
        }
    }

    private void call(Contender client, long number) throws SQLException {
        // Strides through the table, so that clients seldom want the same row.
        long existingId = 1 + number * 7919 % members;
        switch (work) {
            case FIND -> client.findMember(existingId);
            case SAVE -> client.saveMember(Data.member(members + number, members));
            case CHANGE -> client.growOlder(existingId);
        }
    }
}
