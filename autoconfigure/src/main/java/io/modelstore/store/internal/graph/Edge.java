package io.modelstore.store.internal.graph;

import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.sql.Link;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The models that one property of one {@link Node} holds. */
public final class Edge {

    public final int slot;
    public final Relation relation;
    /** In order; null stands for a null element. */
    public final List<@Nullable Node> targets;
    /** A map's stored keys, beside the targets. */
    public final List<@Nullable Object> mapKeys;

    /** Whether it closes a cycle, and so gets its value only after its holder is built. */
    public boolean late;

    /** Whether a save has given it another target than its object has. */
    public boolean redirected;

    private @Nullable Set<Object> keys;

    public Edge(int slot, Relation relation) {
        this.slot = slot;
        this.relation = relation;
        this.targets = new ArrayList<>(relation.isMany() ? 4 : 1);
        this.mapKeys = relation.mapKey() == null ? List.of() : new ArrayList<>();
    }

    public @Nullable Object targetKey(int position) {
        if (position >= targets.size()) {
            return null;
        }
        Node target = targets.get(position);
        return target == null ? null : target.key;
    }

    @Nullable
    Object mapKey(int position) {
        return mapKeys.isEmpty() ? null : mapKeys.get(position);
    }

    /** The keys of its targets. To be asked only once they all have one. */
    public Set<Object> keys() {
        if (keys == null) {
            keys = Link.targetsOf(links());
        }
        return keys;
    }

    /** What it holds, in stored form. A single property that is null holds nothing. */
    public List<Link> links() {
        List<Link> links = new ArrayList<>(targets.size());
        for (int position = 0; position < targets.size(); position++) {
            if (relation.isMany() || targets.get(position) != null) {
                links.add(new Link(targetKey(position), mapKey(position)));
            }
        }
        return links;
    }

    /** Makes a single property hold another target. */
    public void pointTo(@Nullable Node target) {
        targets.clear();
        targets.add(target);
        keys = null;
    }

    /** The property's value, made of what stands for each target. */
    public @Nullable Object assemble(Function<Node, @Nullable Object> element) {
        if (!relation.isMany()) {
            return relation.container().wrap(elementAt(0, element));
        }
        List<@Nullable Object> elements = new ArrayList<>(targets.size());
        for (int position = 0; position < targets.size(); position++) {
            elements.add(elementAt(position, element));
        }
        return relation.container().assemble(elements, decodedMapKeys());
    }

    private @Nullable Object elementAt(int position, Function<Node, @Nullable Object> element) {
        if (position >= targets.size()) {
            return null;
        }
        Node target = targets.get(position);
        return target == null ? null : element.apply(target);
    }

    /** Null unless the property is a map. */
    private @Nullable List<@Nullable Object> decodedMapKeys() {
        Codec keyCodec = relation.mapKey();
        if (keyCodec == null) {
            return null;
        }
        return mapKeys.stream().<@Nullable Object>map(keyCodec::decode).toList();
    }
}
