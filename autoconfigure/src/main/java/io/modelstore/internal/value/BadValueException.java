package io.modelstore.internal.value;

import org.jspecify.annotations.Nullable;

/** A value cannot be stored or read. The store adds the model and property. The message never holds the value. */
public final class BadValueException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    public BadValueException(String reason) {
        super(reason);
    }

    public BadValueException(String reason, @Nullable Throwable cause) {
        super(reason, cause);
    }

    /** Keeps where a failure happened but drops its message, since parsers quote their input. */
    public static BadValueException redacted(String reason, Throwable cause) {
        Throwable trace = new Throwable(cause.getClass().getName());
        trace.setStackTrace(cause.getStackTrace());
        return new BadValueException(reason, trace);
    }
}
