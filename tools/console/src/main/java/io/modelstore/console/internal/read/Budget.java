package io.modelstore.console.internal.read;

import java.time.Duration;

/** The time that the queries of one page share, from when the budget is made. */
public final class Budget {

    /** Leaves room to render the page within half a second. */
    private static final Duration PAGE = Duration.ofMillis(250);

    private final long deadline;

    private Budget(Duration time) {
        this.deadline = System.nanoTime() + time.toNanos();
    }

    public static Budget forPage() {
        return new Budget(PAGE);
    }

    /** For a user who has chosen to wait. */
    public static Budget forWaiting() {
        return new Budget(Sandbox.WAITING_TIME);
    }

    /** For a filter or search that goes on in the background. */
    public static Budget forScan(Sandbox sandbox) {
        return new Budget(sandbox.sortTime());
    }

    public static Budget of(Duration time) {
        return new Budget(time);
    }

    /** All that is left, for the last query of a page. */
    public Duration rest() {
        return Duration.ofNanos(Math.max(0, deadline - System.nanoTime()));
    }

    /** Half of what is left, so that one slow query does not starve the later ones. */
    public Duration share() {
        return rest().dividedBy(2);
    }
}
