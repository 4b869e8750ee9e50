package io.modelstore.console.internal.http;

/** A request that the console will not or cannot answer. The message is shown on the page. */
public final class Refusal extends RuntimeException {

    private static final long serialVersionUID = 1L;

    public final int status;

    public Refusal(int status, String message) {
        super(message);
        this.status = status;
    }
}
