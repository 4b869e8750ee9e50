package io.modelstore.demo;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;

/** Prints a failure's message in place of its stack trace. */
class DemoFailureAnalyzer implements FailureAnalyzer {

    @Override
    public @Nullable FailureAnalysis analyze(Throwable failure) {
        Throwable reason = failure;
        while (reason instanceof BeansException && reason.getCause() != null) {
            reason = reason.getCause();
        }
        if (reason instanceof BindException) {
            return null; // Boot's own analysis lists the values that are allowed.
        }
        return new FailureAnalysis(
                reason.getMessage(), "See --help for the options, or add --debug for the stack trace.", reason);
    }
}
