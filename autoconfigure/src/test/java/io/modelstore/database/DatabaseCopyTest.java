package io.modelstore.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.DatabaseFileException;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

@SqliteOnly
class DatabaseCopyTest extends StoreFixture {

    @Test
    void aCopyStandsAloneAndCanBeLoadedBack() {
        Path copy = folder.resolve("copies/first.db");
        database.table("dogs").insert(Map.of("name", "Cleo"));

        database.saveTo(copy);
        database.table("dogs").insert(Map.of("name", "Pancakes"));
        database.table("cats").insert(Map.of("name", "Tom"));
        database.loadFrom(copy);

        assertThat(database.query("select name from dogs")).containsExactly(Map.of("name", "Cleo"));
        assertThat(database.table("cats").exists()).isFalse();
        try (Database other = Database.open(copy)) {
            assertThat(other.query("select name from dogs")).containsExactly(Map.of("name", "Cleo"));
        }
    }

    @Test
    void aFileThatIsMissingOrNoDatabaseChangesNothing() throws IOException {
        database.table("dogs").insert(Map.of("name", "Cleo"));
        Path text = Files.writeString(folder.resolve("notes.txt"), "These are notes.".repeat(100));

        assertFails(DatabaseFileException.class, () -> database.loadFrom(folder.resolve("none.db")), "does not exist");
        assertFails(DatabaseFileException.class, () -> database.loadFrom(text), "notes.txt");
    }
}
