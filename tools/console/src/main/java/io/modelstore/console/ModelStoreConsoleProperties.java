package io.modelstore.console;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.ConstructorBinding;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The properties of the console.
 *
 * @param enabled Whether to start the console.
 * @param port Its port on the loopback address; 0 takes a free one.
 * @param writable Whether the console may change the data and the tables. Whoever knows its address can then do so.
 */
@ConfigurationProperties("modelstore.console")
public record ModelStoreConsoleProperties(
        @DefaultValue("false") boolean enabled,
        @DefaultValue("0") int port,
        @DefaultValue("false") boolean writable) {

    /** The constructor that Spring Boot binds the properties to. */
    @ConstructorBinding
    public ModelStoreConsoleProperties {}

    /** The properties of a console that only reads. */
    public ModelStoreConsoleProperties(boolean enabled, int port) {
        this(enabled, port, false);
    }
}
