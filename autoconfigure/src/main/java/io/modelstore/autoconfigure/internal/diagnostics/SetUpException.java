package io.modelstore.autoconfigure.internal.diagnostics;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.dao.DataAccessResourceFailureException;

/** The properties lead to no database that the store can use. */
public final class SetUpException extends DataAccessResourceFailureException {

    private static final long serialVersionUID = 1L;

    private final String description;
    private final String action;

    public SetUpException(String description, String action) {
        this(description, action, null);
    }

    public SetUpException(String description, String action, @Nullable Throwable cause) {
        super(description + " " + action, cause);
        this.description = description;
        this.action = action;
    }

    static final class Analyzer extends AbstractFailureAnalyzer<SetUpException> implements Ordered {

        @Override
        protected FailureAnalysis analyze(Throwable rootFailure, SetUpException problem) {
            return new FailureAnalysis(problem.description, problem.action, problem);
        }

        @Override
        public int getOrder() {
            return 0;
        }
    }
}
