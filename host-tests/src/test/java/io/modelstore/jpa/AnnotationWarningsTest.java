package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.SchemaMismatchException;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.SecondaryTable;
import java.util.List;
import org.hibernate.annotations.BatchSize;
import org.hibernate.annotations.SoftDelete;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** No annotation of JPA's or Hibernate's is passed over in silence. */
@ExtendWith(OutputCaptureExtension.class)
class AnnotationWarningsTest extends OwnFile {

    @Entity(name = "Product")
    @BatchSize(size = 10)
    static class Product {
        @Id
        @Column(length = 8)
        public String code = "a";

        public String uuid;

        static Product withUuid(String uuid) {
            Product product = new Product();
            product.uuid = uuid;
            return product;
        }
    }

    @Test
    void withoutThePropertyTheOldIdStaysAndOneWarningNamesWhatIsIgnored(CapturedOutput log) {
        ModelStore store = withoutJpa();
        store.save(Product.withUuid("u1"));
        store.save(Product.withUuid("u2"));

        assertThat(rows("Product")).hasSize(2);
        assertThat(log.getAll())
                .containsOnlyOnce("ignored: @BatchSize, @Column, @Entity, @Id.")
                .contains("modelstore.jpa-annotations=true");
    }

    @Test
    void aStrictStoreRefusesWhatItWouldIgnore() {
        assertThatThrownBy(() -> open(StoreSettings.defaults().strict(true)).save(Product.withUuid("u1")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("modelstore.jpa-annotations");
        assertThat(tables()).isEmpty();
    }

    @Test
    void aHintStaysAWarningInAStrictStore(CapturedOutput log) {
        ModelStore store = strictWithJpa();
        store.save(Product.withUuid("u1"));
        store.save(Product.withUuid("u2"));

        assertThat(rows("product")).hasSize(1);
        assertThat(log.getAll()).containsOnlyOnce("does not apply: @BatchSize, @Column(length) on code.");
    }

    @Entity(name = "Article")
    static class Article {
        @Id
        Integer id = 1;

        @ElementCollection
        List<String> tags = List.of("news");
    }

    @Test
    void inANewFileAnElementCollectionIsJsonUnlessTheStoreIsStrict(CapturedOutput log) {
        assertThatThrownBy(() -> strictWithJpa().save(new Article()))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("@ElementCollection on tags");
        assertThat(tables()).isEmpty();

        withJpa().save(new Article());

        assertThat(rows("article").get(0)).containsEntry("tags", "[\"news\"]");
        assertThat(log.getAll()).contains("@ElementCollection on tags");
    }

    @Entity(name = "Animal")
    static class Animal {
        @Id
        Integer id = 1;
    }

    @Entity(name = "Dog")
    static class Dog extends Animal {
        String breed = "collie";
    }

    @Entity(name = "Profile")
    @SecondaryTable(name = "profile_text")
    static class Profile {
        @Id
        Integer id = 1;

        @Column(table = "profile_text")
        String story = "long";
    }

    @Test
    void dataThatHibernateKeepsElsewhereStopsTheStore() {
        try (HibernateFile file = new HibernateFile(folder, Article.class, Animal.class, Dog.class, Profile.class)) {
            file.persist(new Article(), new Dog(), new Profile());
            List<String> schema = file.schema();
            ModelStore store = file.store(StoreSettings.defaults().jpaAnnotations(true));

            for (Class<?> type : List.of(Article.class, Animal.class, Dog.class, Profile.class)) {
                assertThatThrownBy(() -> store.findAll(type)).isInstanceOf(SchemaMismatchException.class);
            }
            assertThat(file.schema()).isEqualTo(schema);
        }
    }

    @Entity
    @SoftDelete
    static class Archived {
        @Id
        Integer id;
    }

    record Corner(int left, int right) {}

    @Entity
    @IdClass(Corner.class)
    static class Cell {
        @Id
        int left;

        @Id
        int right;
    }

    @Test
    void whatWouldDestroyRowsIsAlwaysRefused() {
        assertThatThrownBy(() -> withJpa().save(new Archived()))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("@SoftDelete");
        assertThatThrownBy(() -> withJpa().save(new Cell()))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("@IdClass");
        assertThat(tables()).isEmpty();
    }

    static class Trimming implements AttributeConverter<String, String> {
        @Override
        public String convertToDatabaseColumn(String text) {
            return text.strip();
        }

        @Override
        public String convertToEntityAttribute(String text) {
            return text;
        }
    }

    record Label(
            Long id, @Convert(converter = Trimming.class) String text) {}

    @Test
    void aConverterThatAltersAValueIsReported(CapturedOutput log) {
        ModelStore strict = strictWithJpa();
        strict.save(new Label(1L, null));
        assertThatThrownBy(() -> strict.save(new Label(1L, " a ")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("Trimming");
        assertThat(strict.findAll(Label.class)).containsExactly(new Label(1L, null));

        withJpa().save(new Label(1L, " a "));

        assertThat(log.getAll()).contains("Label.text has a value that Trimming does not give back");
    }
}
