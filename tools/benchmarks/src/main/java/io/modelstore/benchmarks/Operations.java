package io.modelstore.benchmarks;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The measured operations. Scores are for one model or one graph. */
@SuppressWarnings("NullAway.Init")
public class Operations {

    /** A database that holds the data. */
    @State(Scope.Benchmark)
    public static class Filled {
        @Param({Contender.JDBC, Contender.MODELSTORE})
        public String contender;

        final List<Data.Member> members = Data.members(Data.MEMBERS);
        final List<Data.Car> cars = Data.cars(Data.CARS);
        Workspace workspace;
        long lookups;

        @Setup
        public void open() throws IOException, SQLException {
            workspace = new Workspace(contender);
            workspace.fillAndCheck(members, cars);
        }

        @TearDown
        public void close() throws IOException, SQLException {
            workspace.close();
        }
    }

    /** A database that is emptied before each call. */
    @State(Scope.Benchmark)
    public static class Emptied extends Filled {
        @Setup(Level.Invocation)
        public void empty() throws SQLException {
            workspace.empty();
        }
    }

    @Benchmark
    @OperationsPerInvocation(Data.MEMBERS)
    public void bulkSave(Emptied state) throws SQLException {
        state.workspace.contender.saveMembers(state.members);
    }

    @Benchmark
    @OperationsPerInvocation(Data.MEMBERS)
    public Object scan(Filled state) throws SQLException {
        return state.workspace.contender.findMembers();
    }

    @Benchmark
    public Object findById(Filled state) throws SQLException {
        return state.workspace.contender.findMember(1 + state.lookups++ * 7919 % Data.MEMBERS);
    }

    @Benchmark
    @OperationsPerInvocation(Data.CARS)
    public void graphSave(Emptied state) throws SQLException {
        state.workspace.contender.saveCars(state.cars);
    }

    @Benchmark
    @OperationsPerInvocation(Data.CARS)
    public Object graphRead(Filled state) throws SQLException {
        return state.workspace.contender.findCars();
    }
}
