package io.modelstore.console;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The properties of the console.
 *
 * @param enabled Whether to start the read-only console.
 * @param port Its port on the loopback address; 0 takes a free one.
 */
@ConfigurationProperties("modelstore.console")
public record ModelStoreConsoleProperties(
        @DefaultValue("false") boolean enabled,
        @DefaultValue("0") int port) {}
