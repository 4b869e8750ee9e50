package io.modelstore.internal;

import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Checks what callers pass to the public API. */
public final class Arguments {

    private Arguments() {}

    /** Refuses null, naming the parameter and what to pass instead. */
    public static <A> A required(@Nullable A argument, String name, String instead) {
        if (argument == null) {
            throw new InvalidDataAccessApiUsageException("The argument '" + name + "' is null. Pass " + instead + ".");
        }
        return argument;
    }
}
