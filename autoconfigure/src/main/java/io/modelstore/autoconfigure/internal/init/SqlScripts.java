package io.modelstore.autoconfigure.internal.init;

import io.modelstore.DatabaseFileException;
import io.modelstore.database.Database;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.core.io.Resource;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;

/** The scripts that Boot's {@code spring.sql.init} properties name. Boot itself runs them only on a DataSource bean. */
final class SqlScripts {

    static final String NOT_RUN = "ModelStore does not run the application's schema and data scripts. Set"
            + " spring.sql.init.mode=always to run them at every start, or spring.sql.init.mode=never to silence this.";

    private static final String PREFIX = "spring.sql.init.";
    private static final String OPTIONAL = "optional:";

    enum Mode {
        ALWAYS,
        EMBEDDED,
        NEVER
    }

    private final ApplicationContext context;
    private final Binder binder;

    SqlScripts(ApplicationContext context) {
        this.context = context;
        this.binder = Binder.get(context.getEnvironment());
    }

    Mode mode() {
        return binder.bind(PREFIX + "mode", Mode.class).orElseGet(() -> Mode.EMBEDDED);
    }

    /** Whether a property asks for scripts. A file that merely has the usual name may be one that the program runs. */
    boolean areAskedFor() {
        return binder.bind(PREFIX + "mode", Mode.class).isBound() || haveLocations();
    }

    /** Whether there may be any. A location that is set is not looked up yet, since a wrong one is an error. */
    boolean mayExist() {
        return haveLocations() || !schema().isEmpty() || !data().isEmpty();
    }

    private boolean haveLocations() {
        return locations("schema") != null || locations("data") != null;
    }

    private List<Resource> schema() {
        return find("schema");
    }

    private List<Resource> data() {
        return find("data");
    }

    /** Whether they need the tables that the store makes: they bring none, or are deferred as they are for Hibernate. */
    boolean needModelTables() {
        if (schema().isEmpty()) {
            return !data().isEmpty();
        }
        return isOn("spring.jpa.defer-datasource-initialization");
    }

    private boolean isOn(String property) {
        return binder.bind(property, Boolean.class).orElseGet(() -> false);
    }

    void runOn(Database database) {
        for (Resource script : Stream.concat(schema().stream(), data().stream()).toList()) {
            try {
                run(script, database);
            } catch (DatabaseFileException explained) {
                throw explained;
            } catch (DataAccessException e) {
                throw new DatabaseFileException(
                        "The script " + script.getDescription() + " failed: " + e.getMessage(), remedyFor(e), e);
            }
        }
    }

    /** As Boot would run them. */
    void runOn(DataSource dataSource) {
        Stream.concat(schema().stream(), data().stream()).forEach(script -> populate(script, dataSource));
    }

    private static String remedyFor(DataAccessException failure) {
        if (String.valueOf(failure.getMostSpecificCause().getMessage()).contains("no such table")) {
            return "If that is a model's table, give the model a repository or name it in @RegisterModels. With a schema"
                    + " script, also set spring.jpa.defer-datasource-initialization=true.";
        }
        return "Correct it. Scripts run at every start, so write CREATE TABLE IF NOT EXISTS and INSERT OR IGNORE.";
    }

    private void run(Resource script, Database database) {
        String text = read(script, encoding());
        if (separator().equals(";") && !continuesOnError()) {
            // Unlike Spring's runner, this is all or nothing, and knows the semicolons inside a trigger.
            database.executeScript(text);
        } else {
            populate(script, database.dataSource());
        }
    }

    private void populate(Resource script, DataSource dataSource) {
        ResourceDatabasePopulator populator = new ResourceDatabasePopulator(script);
        populator.setSqlScriptEncoding(encoding().name());
        populator.setSeparator(separator());
        populator.setContinueOnError(continuesOnError());
        populator.execute(dataSource);
    }

    private Charset encoding() {
        return binder.bind(PREFIX + "encoding", Charset.class).orElseGet(() -> StandardCharsets.UTF_8);
    }

    private String separator() {
        return binder.bind(PREFIX + "separator", String.class).orElseGet(() -> ";");
    }

    private boolean continuesOnError() {
        return isOn(PREFIX + "continue-on-error");
    }

    private static String read(Resource script, Charset encoding) {
        try {
            // A decoder refuses the bytes for which a reader would silently put a replacement character.
            String text = encoding.newDecoder()
                    .decode(ByteBuffer.wrap(script.getContentAsByteArray()))
                    .toString();
            return text.replaceFirst("^\uFEFF", "");
        } catch (IOException e) {
            throw new DatabaseFileException(
                    "The script " + script.getDescription() + " cannot be read as " + encoding + ".",
                    "Set " + PREFIX + "encoding to the encoding that it has.",
                    e);
        }
    }

    private @Nullable List<String> locations(String kind) {
        return binder.bind(PREFIX + kind + "-locations", Bindable.listOf(String.class))
                .orElse(null);
    }

    private List<Resource> find(String kind) {
        List<String> locations = locations(kind);
        if (locations == null) {
            String platform = binder.bind(PREFIX + "platform", String.class).orElseGet(() -> "all");
            String stem = OPTIONAL + "classpath*:" + kind;
            locations = List.of(stem + "-" + platform + ".sql", stem + ".sql");
        }
        List<Resource> scripts = new ArrayList<>();
        for (String location : locations) {
            List<Resource> found = resolve(location.replaceFirst("^" + OPTIONAL, ""));
            if (found.isEmpty() && !location.startsWith(OPTIONAL)) {
                throw new DatabaseFileException(
                        "There is no script at " + location + ".",
                        "Correct " + PREFIX + kind + "-locations, or put " + OPTIONAL + " before the location.",
                        null);
            }
            scripts.addAll(found);
        }
        return scripts;
    }

    private List<Resource> resolve(String pattern) {
        try {
            return Stream.of(context.getResources(pattern))
                    .filter(Resource::isReadable)
                    .sorted(Comparator.comparing(Resource::getDescription))
                    .toList();
        } catch (IOException e) {
            throw new DatabaseFileException(
                    "The scripts at " + pattern + " cannot be listed.", "Check that location.", e);
        }
    }
}
