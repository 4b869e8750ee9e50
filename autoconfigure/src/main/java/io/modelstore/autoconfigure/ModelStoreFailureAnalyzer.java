package io.modelstore.autoconfigure;

import io.modelstore.DatabaseFileException;
import io.modelstore.SchemaMismatchException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.Ordered;

/** Prints a schema stop or a file problem as a short description and action, in place of a stack trace. */
final class ModelStoreFailureAnalyzer implements FailureAnalyzer, Ordered {

    @Override
    public @Nullable FailureAnalysis analyze(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SchemaMismatchException stop) {
                return new FailureAnalysis(stop.getDescription(), stop.getAction(), stop);
            }
            if (cause instanceof DatabaseFileException problem) {
                return new FailureAnalysis(problem.getDescription(), problem.getAction(), problem);
            }
        }
        return null;
    }

    @Override
    public int getOrder() {
        return 0;
    }
}
