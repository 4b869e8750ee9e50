package io.modelstore.autoconfigure.internal.diagnostics;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/** Stops an application on Boot 3 or older before any bean is made. It may use only what those versions have too. */
final class BootVersionCheck implements ApplicationContextInitializer<ConfigurableApplicationContext> {

    @Override
    public void initialize(ConfigurableApplicationContext context) {
        String version = String.valueOf(SpringBootVersion.getVersion());
        if (version.matches("[123]\\..*")) {
            throw new OldBootException(version);
        }
    }

    static final class OldBootException extends IllegalStateException {

        private static final long serialVersionUID = 1L;

        OldBootException(String version) {
            super("ModelStore needs Spring Boot 4.0 or later, and this application runs on Spring Boot " + version
                    + ".");
        }
    }

    static final class Analyzer extends AbstractFailureAnalyzer<OldBootException> {

        @Override
        protected @Nullable FailureAnalysis analyze(Throwable failure, OldBootException cause) {
            return new FailureAnalysis(
                    cause.getMessage(),
                    "Upgrade Spring Boot, or remove the ModelStore starter. No database was opened.",
                    cause);
        }
    }
}
