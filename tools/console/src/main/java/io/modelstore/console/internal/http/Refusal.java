package io.modelstore.console.internal.http;

import org.apache.commons.logging.LogFactory;

/** A request that the console will not or cannot answer. The message is shown on the page. */
public final class Refusal extends RuntimeException {

    private static final long serialVersionUID = 1L;

    public final int status;

    public Refusal(int status, String message) {
        super(message);
        this.status = status;
    }

    /** Logs a failure that nothing foresaw, and gives what to answer instead of dropping the connection. */
    public static Refusal unexpected(Throwable failure) {
        LogFactory.getLog(Refusal.class).error("The console could not answer a request", failure);
        return new Refusal(500, "The console failed unexpectedly, with " + failure);
    }
}
