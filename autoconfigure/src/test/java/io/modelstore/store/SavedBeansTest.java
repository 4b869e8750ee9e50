package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.Inline;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SavedBeansTest extends StoreFixture {

    record Tag(Long id, String label) {}

    static class Photo {
        public Long id;

        @Override
        public boolean equals(Object other) {
            return this == other || (id != null && other instanceof Photo photo && id.equals(photo.id));
        }

        @Override
        public int hashCode() {
            return Objects.hashCode(id);
        }
    }

    static class Album {
        public Long id;
        public final Set<Photo> photos = new HashSet<>();
        public final Set<Tag> tags = new LinkedHashSet<>();
        public final Map<String, Tag> byName = new HashMap<>();
        public final Tag cover;
        private List<Tag> list = new ArrayList<>();

        Album() {
            cover = new Tag(null, "cover");
        }

        public List<Tag> getList() {
            return Collections.unmodifiableList(list);
        }

        public void setList(List<Tag> list) {
            this.list = list;
        }

        void add(Tag tag) {
            list.add(tag);
        }
    }

    private static Album album() {
        Album album = new Album();
        album.photos.add(new Photo());
        album.tags.add(new Tag(null, "set"));
        album.byName.put("k", new Tag(null, "map"));
        album.add(new Tag(null, "list"));
        return album;
    }

    @Test
    void aBeanWithFinalCollectionsGetsItsIdsInPlace() {
        Album album = album();
        Set<Tag> tags = album.tags;

        assertThat(store.save(album)).isSameAs(album);
        store.save(album);

        assertThat(album.tags).isSameAs(tags).allMatch(tag -> tag.id() != null);
        assertThat(album.photos.contains(album.photos.iterator().next())).isTrue();
        assertThat(store.findAll(Tag.class)).hasSize(4);
        assertThat(store.findAll(Album.class))
                .singleElement()
                .usingRecursiveComparison()
                .isEqualTo(album);
    }

    @Test
    void aViewNeverEndsUpInTheField() {
        Album album = album();
        List<Tag> view = album.getList();
        store.save(album);
        album.add(new Tag(null, "more"));
        store.save(album);

        assertThat(load(Album.class, album.id).getList()).hasSize(2).isEqualTo(view);
    }

    @Test
    void aRollbackLeavesTheBeanAsItWas() {
        Album album = album();
        catchThrowable(() -> store.inTransaction(() -> {
            store.save(album);
            throw new IllegalStateException();
        }));

        assertThat(album)
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Objects.equals(a.id, b.id), Photo.class)
                .isEqualTo(album());
        assertThat(album.photos.contains(album.photos.iterator().next())).isTrue();
        album.add(new Tag(null, "still mutable"));
        assertThat(store.save(album).getList()).hasSize(2);
    }

    static class Folder {
        public Long id;

        @JsonManagedReference
        public Set<Sheet> sheets = new HashSet<>();

        @JsonManagedReference("remarks")
        public Set<Remark> remarks = new HashSet<>();
    }

    static class Sheet {
        public Long id;

        @JsonBackReference
        public Folder folder;

        @Override
        public boolean equals(Object other) {
            return other instanceof Sheet sheet && Objects.equals(id, sheet.id) && folder == sheet.folder;
        }

        @Override
        public int hashCode() {
            return Objects.hash(id, folder, folder == null ? null : folder.id);
        }
    }

    static class Remark {
        public String text = "r";

        @JsonBackReference("remarks")
        public Folder folder;

        @Override
        public boolean equals(Object other) {
            return other instanceof Remark remark && text.equals(remark.text) && folder == remark.folder;
        }

        @Override
        public int hashCode() {
            return Objects.hash(text, folder);
        }
    }

    @Test
    void aSetContainsElementsThatHashOnTheirWayBack() {
        record Cabinet(long id, @Inline Folder folder) {}
        Folder folder = new Folder();
        folder.sheets.add(new Sheet());
        folder.remarks.add(new Remark());
        store.save(folder);
        store.save(new Cabinet(1, folder));
        Folder viaChild = store.findAll(Sheet.class).get(0).folder;

        for (Folder copy : List.of(
                folder,
                load(Folder.class, folder.id),
                viaChild,
                load(Cabinet.class, 1).folder())) {
            assertThat(copy.sheets)
                    .singleElement()
                    .matches(copy.sheets::contains)
                    .matches(sheet -> sheet.folder == copy);
            assertThat(copy.remarks).singleElement().matches(copy.remarks::contains);
        }
    }
}
