package io.modelstore.benchmarks;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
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

    /** What all states share. */
    @State(Scope.Benchmark)
    public abstract static class Opened {
        /** Multiplies the number of models, to measure growth. */
        @Param("1")
        public int scale;

        Workspace workspace;

        @TearDown
        public void close() throws IOException, SQLException {
            workspace.close();
        }
    }

    /** A table of members. */
    @State(Scope.Benchmark)
    public static class Members extends Opened {
        @Param({Contender.JDBC, Contender.MODELSTORE, Contender.JPA, Contender.DATA_JDBC, Contender.JDBI})
        public String contender;

        List<Data.Member> members;
        long calls;

        @Setup
        public void open() throws IOException, SQLException {
            members = Data.members(Data.MEMBERS * scale);
            workspace = new Workspace(contender, List.of());
            workspace.fillMembers(members);
        }

        /** Strides through the table, so that no two calls in a row meet the same page. */
        Data.Member next() {
            return members.get((int) (calls++ * 7919 % members.size()));
        }
    }

    /** The table, emptied before each call. */
    @State(Scope.Benchmark)
    public static class NoMembers extends Members {
        List<?> own;

        @Setup(Level.Invocation)
        public void empty() throws SQLException {
            workspace.empty();
            own = workspace.own(members);
        }
    }

    /** Tables of cars, engines and wheels. */
    @State(Scope.Benchmark)
    public static class Cars extends Opened {
        @Param({Contender.JDBC, Contender.MODELSTORE, Contender.JPA, Contender.DATA_JDBC})
        public String contender;

        List<Data.Car> cars;

        @Setup
        public void open() throws IOException, SQLException {
            cars = Data.cars(Data.CARS * scale);
            workspace = new Workspace(contender, List.of());
            workspace.fillCars(cars);
        }
    }

    /** Those tables, emptied before each call. */
    @State(Scope.Benchmark)
    public static class NoCars extends Cars {
        List<?> own;

        @Setup(Level.Invocation)
        public void empty() throws SQLException {
            workspace.empty();
            own = workspace.own(cars);
        }
    }

    /** Chinook. */
    @State(Scope.Benchmark)
    public static class Invoices extends Opened {
        @Param({Contender.JDBC, Contender.MODELSTORE, Contender.JPA})
        public String contender;

        @Setup
        public void open() throws IOException, SQLException {
            List<Chinook.Invoice> invoices = Chinook.invoices();
            workspace = new Workspace(contender, invoices);
            workspace.require(invoices, workspace.contender.findInvoices());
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
        contender.saveMember(contender.toOwn(Data.member(state.members.size() + ++state.calls, state.members.size())));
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
