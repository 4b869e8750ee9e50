package io.modelstore.console.internal.edit;

import io.modelstore.console.internal.http.Refusal;

/** The reasons for which a write of rows is refused, each with the status that tells it from the others. */
public final class Refusals {

    public static final int BAD_INPUT = 400;
    /** The table takes no writes at all, as a view does not. */
    public static final int NOT_WRITABLE = 403;
    /** There is no such table or row. */
    public static final int MISSING = 404;

    public static final int BROKEN_CONSTRAINT = 409;
    /** The row has changed since it was read. */
    public static final int STALE = 412;

    private Refusals() {}

    static Refusal badValue(String column, String reason) {
        return new Refusal(BAD_INPUT, "'" + column + "' " + reason + ".");
    }

    public static Refusal stale() {
        return new Refusal(STALE, "The row has changed since it was read. Read it again, and repeat the change.");
    }
}
