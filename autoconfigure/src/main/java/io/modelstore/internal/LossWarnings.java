package io.modelstore.internal;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Reports what may lose data, although a program may mean it: once in the log or, if the store is strict, by refusing. */
public final class LossWarnings {

    private static final Log LOG = LogFactory.getLog("io.modelstore.mapping");

    private final boolean strict;
    private final Set<String> reported = ConcurrentHashMap.newKeySet();

    public LossWarnings(boolean strict) {
        this.strict = strict;
    }

    /** The topic tells repeats apart, and names the risk and the property. The message ends with the remedy. */
    public void report(String topic, String message) {
        report(topic, message, InvalidDataAccessApiUsageException::new);
    }

    /** The same, with the exception that a strict store throws. */
    public void report(String topic, String message, Function<String, ? extends RuntimeException> refusal) {
        if (strict) {
            throw refusal.apply(message + " Refused, because modelstore.strict is on.");
        }
        if (reported.add(topic)) {
            LOG.warn(message);
        }
    }

    /** Logs, once, a difference that loses nothing, and that a strict store therefore accepts too. */
    public void note(String topic, String message) {
        if (reported.add(topic)) {
            LOG.warn(message);
        }
    }

    /** False once a report on the topic would say nothing, so that a costly check can be left out. */
    public boolean hears(String topic) {
        return strict || !reported.contains(topic);
    }
}
