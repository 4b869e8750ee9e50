package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.modelstore.ModelStore;
import io.modelstore.testing.Prerequisites;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.data.repository.query.parser.Part;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Fails when something that users can write is missing from the manual. */
class CoverageTest {

    static String manual() throws IOException {
        StringBuilder text = new StringBuilder();
        for (Path page : DocsTest.pages()) {
            text.append(Files.readString(page));
        }
        return text.toString();
    }

    @Test
    void everyPropertyHasMetadataAndIsDocumented() throws IOException {
        URL classes = ModelStore.class.getProtectionDomain().getCodeSource().getLocation();
        JsonNode metadata = JsonMapper.shared()
                .readTree(new URL(classes, "META-INF/spring-configuration-metadata.json").openStream());

        assertThat(metadata.path("properties"))
                .hasSizeGreaterThan(10)
                .allMatch(property -> property.hasNonNull("description"));
        assertThat(manual())
                .contains(metadata.path("properties")
                        .valueStream()
                        .map(property -> "`" + property.path("name").asString())
                        .toList());
    }

    @Test
    void everyAnnotationIsDocumented() throws IOException {
        List<String> annotations = new ClassFileImporter()
                        .importUrl(ModelStore.class
                                .getProtectionDomain()
                                .getCodeSource()
                                .getLocation())
                        .stream()
                        .filter(type -> type.isAnnotation() && type.isTopLevelClass())
                        .map(JavaClass::getSimpleName)
                        .toList();

        assertThat(annotations).contains("Owned");
        for (String annotation : annotations) {
            assertThat(manual()).as(annotation).containsPattern("`@" + annotation + "\\b");
        }
    }

    @ParameterizedTest
    @EnumSource(Part.Type.class)
    void everyKeywordIsDocumented(Part.Type keyword) throws IOException {
        String page = Files.readString(Prerequisites.projectRoot().resolve("docs/repositories.md"));

        assertThat(keyword.getKeywords()).anyMatch(spelling -> page.contains("`" + spelling + "`"));
    }
}
