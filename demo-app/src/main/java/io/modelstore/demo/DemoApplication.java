package io.modelstore.demo;

import io.modelstore.console.ModelStoreConsole;
import java.util.List;
import java.util.Map;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Runs the {@link Tour} and exits, or with {@code --console} leaves the console open. The starter needs no configuration class. */
@SpringBootApplication
public class DemoApplication {

    public static void main(String[] arguments) {
        ConfigurableApplicationContext context = start(arguments);
        if (context.getBeanNamesForType(ModelStoreConsole.class).length == 0) {
            context.close();
        }
    }

    static ConfigurableApplicationContext start(String... arguments) {
        SpringApplication application = new SpringApplication(DemoApplication.class);
        application.setDefaultProperties(
                Map.of("modelstore.console.enabled", List.of(arguments).contains("--console")));
        return application.run(arguments);
    }
}
