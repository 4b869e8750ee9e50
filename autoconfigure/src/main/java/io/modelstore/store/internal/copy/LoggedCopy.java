package io.modelstore.store.internal.copy;

import io.modelstore.internal.LossWarnings;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Tells the log how a copy goes. A strict store refuses a copy that would leave something out. */
public final class LoggedCopy implements CopyListener {

    private static final Log LOG = LogFactory.getLog("io.modelstore.copy");
    private static final long NANOS_BETWEEN_LINES = TimeUnit.SECONDS.toNanos(5);

    private final LossWarnings warnings;
    private long lastLine = System.nanoTime();

    public LoggedCopy(boolean strict) {
        this.warnings = new LossWarnings(strict);
    }

    @Override
    public void omitted(String what) {
        warnings.report(
                what,
                "A copy between SQLite and PostgreSQL leaves out " + what
                        + ". Create it in the copy, in that engine's SQL, if you need it there.");
    }

    @Override
    public void leftBehind(String what) {
        warnings.note(
                what, "A copy between SQLite and PostgreSQL leaves out " + what + ". Its rows lose nothing by that.");
    }

    @Override
    public void dropped(String what) {
        warnings.report(
                "dropped " + what,
                "Replacing the server's tables drops " + what + ". Create it again afterwards, if you need it.");
    }

    @Override
    public void kept(String table) {
        LOG.warn("Table " + table + " is neither a model's nor in the file, and stays as it is.");
    }

    @Override
    public void advanced(long rows, double fraction) {
        if (System.nanoTime() - lastLine > NANOS_BETWEEN_LINES) {
            lastLine = System.nanoTime();
            LOG.info(String.format(Locale.ROOT, "The copy is at %.0f%%, with %,d rows written", 100 * fraction, rows));
        }
    }
}
