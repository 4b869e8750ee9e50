package io.modelstore.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.shop.Item;
import io.modelstore.testing.shop.Items;
import io.modelstore.testing.shop.ShopApplication;
import io.modelstore.testing.shop.Till;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class HomeFolderTest {

    @TempDir
    Path home;

    @TempDir
    Path workingFolder;

    static ApplicationContextRunner withHome(Object home) {
        return ShopApplication.runner().withSystemProperties("user.home=" + home);
    }

    @Test
    void aTildeIsTheHomeFolderInEveryPathProperty() {
        withHome(home)
                .withPropertyValues("modelstore.path=~/data/shop.db", "modelstore.fail-safe.directory=~/evidence")
                .run(context -> catchThrowable(
                        () -> context.getBean(Till.class).checkout(new Item("a", 1), new IllegalStateException())));
        withHome(home)
                .withPropertyValues("modelstore.extensions=~/missing")
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasStackTraceContaining(home.resolve("missing").toString()));

        assertThat(home.resolve("data/shop.db")).exists();
        assertThat(home.resolve("evidence/shop_snapshot.db")).exists();
        assertThat(Path.of("~")).doesNotExist();
    }

    /** A JVM cannot change its working folder. */
    static class CountsItems {
        public static void main(String[] arguments) {
            for (String name : new String[] {"old.db", "new.db"}) {
                withHome(arguments[0])
                        .withPropertyValues("modelstore.path=~/" + name)
                        .run(context -> System.out.println(
                                name + " has " + context.getBean(Items.class).count()));
            }
        }
    }

    @Test
    void dataInAFolderNamedTildeIsStillFound() {
        try (Database database = Database.open(workingFolder.resolve("~/old.db"))) {
            new SqliteModelStore(database).save(new Item("a", 1));
        }

        String output = Prerequisites.finish(
                ChildJvm.builder("256m", CountsItems.class, home).directory(workingFolder.toFile()));

        assertThat(output).contains("old.db has 1", "new.db has 0").containsOnlyOnce("in a folder named ~");
        assertThat(home.resolve("old.db")).doesNotExist();
        assertThat(home.resolve("new.db")).exists();
    }
}
