package io.modelstore.testing.shop;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** An application with nothing but the starter. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import(Till.class)
public class ShopApplication {

    public static ApplicationContextRunner runner() {
        return new ApplicationContextRunner().withUserConfiguration(ShopApplication.class);
    }
}
