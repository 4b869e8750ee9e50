package io.modelstore.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The operations on which the contenders meet. Each state first checks its contender's results. */
@SuppressWarnings("NullAway.Init")
public class Operations {

    /** The entrant that is ModelStore with ten times the models. */
    static final String TENFOLD = "tenfold";

    /** A workspace for each entrant. */
    @State(Scope.Benchmark)
    public abstract static class Opened extends Turns {
        private final Map<String, Workspace> workspaces = new HashMap<>();

        private final List<Workspace> created = new ArrayList<>();

        /** The JDBC URL of the server to run on. */
        @Param(Storage.SQLITE)
        public String server;

        Workspace workspace;

        abstract Workspace open(String contender, int scale) throws IOException, SQLException;

        Workspace newWorkspace(String contender, List<Chinook.Invoice> invoices) throws IOException, SQLException {
            Workspace opened = new Workspace(server, contender, invoices);
            created.add(opened);
            return opened;
        }

        @Setup
        public void openAll() throws IOException, SQLException {
            try {
                for (String entrant : entrants()) {
                    workspaces.put(
                            entrant, entrant.equals(TENFOLD) ? open(Contender.MODELSTORE, 10) : open(entrant, 1));
                }
            } catch (IOException | SQLException | RuntimeException e) {
                // JMH tears down only what was set up, and no schema may stay on the server.
                closeAll();
                throw e;
            }
        }

        @Override
        void begin(String entrant) {
            workspace = requireNonNull(workspaces.get(entrant));
        }

        @TearDown
        public void closeAll() throws IOException, SQLException {
            for (Workspace each : created) {
                each.close();
            }
        }
    }

    /** A table of members. */
    @State(Scope.Benchmark)
    public static class Members extends Opened {
        long calls;

        @Override
        Workspace open(String contender, int scale) throws IOException, SQLException {
            Workspace opened = newWorkspace(contender, List.of());
            opened.fillMembers(Data.members(Data.MEMBERS * scale));
            return opened;
        }

        /** Strides through the table, so that no two calls in a row meet the same page. */
        Data.Member next() {
            return (Data.Member) workspace.filled.get((int) (calls++ * 7919 % Data.MEMBERS));
        }
    }

    /** The table, emptied before each call. */
    @State(Scope.Benchmark)
    public static class NoMembers extends Members {
        List<?> own;

        @Setup(Level.Invocation)
        public void empty() throws SQLException {
            workspace.empty();
            own = workspace.own(workspace.filled);
        }
    }

    /** Tables of cars, engines and wheels. */
    @State(Scope.Benchmark)
    public static class Cars extends Opened {
        @Override
        Workspace open(String contender, int scale) throws IOException, SQLException {
            Workspace opened = newWorkspace(contender, List.of());
            opened.fillCars(Data.cars(Data.CARS * scale));
            return opened;
        }
    }

    /** Those tables, emptied before each call. */
    @State(Scope.Benchmark)
    public static class NoCars extends Cars {
        List<?> own;

        @Setup(Level.Invocation)
        public void empty() throws SQLException {
            workspace.empty();
            own = workspace.own(workspace.filled);
        }
    }

    /** Chinook. */
    @State(Scope.Benchmark)
    public static class Invoices extends Opened {
        @Override
        Workspace open(String contender, int scale) throws IOException, SQLException {
            List<Chinook.Invoice> invoices = Chinook.invoices();
            Workspace opened = newWorkspace(contender, invoices);
            opened.storage.settle();
            opened.require(invoices, opened.contender.findInvoices());
            return opened;
        }
    }

    @Benchmark
    public void saveAll(NoMembers state) throws SQLException {
        state.workspace.contender.saveMembers(state.own);
    }

    @Benchmark
    public Object readAll(Members state) throws SQLException {
        return state.workspace.contender.findMembers();
    }

    @Benchmark
    public Object findById(Members state) throws SQLException {
        return state.workspace.contender.findMember(state.next().id());
    }

    @Benchmark
    public Object finder(Members state) throws SQLException {
        return state.workspace.contender.findMembersIn(state.next().city());
    }

    @Benchmark
    public void saveOne(Members state) throws SQLException {
        Contender contender = state.workspace.contender;
        contender.saveMember(contender.toOwn(Data.member(Data.MEMBERS + ++state.calls, Data.MEMBERS)));
    }

    @Benchmark
    public void saveGraphs(NoCars state) throws SQLException {
        state.workspace.contender.saveCars(state.own);
    }

    @Benchmark
    public Object readGraphs(Cars state) throws SQLException {
        return state.workspace.contender.findCars();
    }

    @Benchmark
    public Object readChinook(Invoices state) throws SQLException {
        return state.workspace.contender.findInvoices();
    }
}
