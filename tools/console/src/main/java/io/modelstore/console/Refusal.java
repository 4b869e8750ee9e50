package io.modelstore.console;

/** A request that the console will not or cannot answer. The message is shown on the page. */
final class Refusal extends RuntimeException {

    private static final long serialVersionUID = 1L;

    final int status;

    Refusal(int status, String message) {
        super(message);
        this.status = status;
    }
}
