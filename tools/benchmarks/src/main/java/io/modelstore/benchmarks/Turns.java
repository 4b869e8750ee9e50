package io.modelstore.benchmarks;

import java.util.List;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Gives each JMH iteration to the next entrant. A shared machine changes speed within seconds, so only times taken
 * right after one another make a ratio.
 */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public abstract class Turns {

    /** The names of those who take turns, with spaces between. */
    @Param(Contender.MODELSTORE)
    public String entrants;

    private int turn;

    List<String> entrants() {
        return List.of(entrants.split(" "));
    }

    @Setup(Level.Iteration)
    public void nextTurn() {
        begin(entrants().get(turn++ % entrants().size()));
    }

    abstract void begin(String entrant);
}
