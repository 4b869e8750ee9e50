package io.modelstore.demo;

import io.modelstore.console.ModelStoreConsole;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Runs the {@link Tour} and exits, or with {@code --console} leaves the console open. The starter needs no configuration class. */
@SpringBootApplication
public class DemoApplication {

    public static void main(String[] arguments) {
        int status = run(arguments);
        if (status != 0) {
            System.exit(status);
        }
    }

    /** Returns the exit status. */
    static int run(String... arguments) {
        if (Usage.isAskedFor(arguments)) {
            System.out.print(Usage.TEXT);
            return 0;
        }
        Optional<String> mistake = Usage.mistakeIn(arguments);
        if (mistake.isPresent()) {
            System.err.println("Error: " + mistake.get() + " See --help.");
            return 2;
        }
        ConfigurableApplicationContext context;
        try {
            context = start(arguments);
        } catch (RuntimeException reportedByBoot) {
            return 1;
        }
        if (context.getBeanNamesForType(ModelStoreConsole.class).length == 0) {
            context.close();
        }
        return 0;
    }

    static ConfigurableApplicationContext start(String... arguments) {
        SpringApplication application = new SpringApplication(DemoApplication.class);
        application.setDefaultProperties(
                Map.of("modelstore.console.enabled", List.of(arguments).contains("--console")));
        return application.run(withoutTheDefaultPath(arguments));
    }

    /** A URL takes the place of the path in application.properties, with which ModelStore would refuse it. */
    private static String[] withoutTheDefaultPath(String... arguments) {
        List<String> all = new ArrayList<>(List.of(arguments));
        if (sets(all, "modelstore.url") && !sets(all, "modelstore.path")) {
            all.add("--modelstore.path=");
        }
        return all.toArray(String[]::new);
    }

    private static boolean sets(List<String> arguments, String property) {
        return arguments.stream().anyMatch(argument -> argument.startsWith("--" + property + "="));
    }
}
