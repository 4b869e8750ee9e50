package io.modelstore.store.internal.load;

import io.modelstore.store.internal.graph.Node;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The nodes of one table by key. A load makes very many, so they are chained through themselves and need no map entries. */
final class NodeTable {

    private @Nullable Node[] buckets = new Node[4];
    private int size;

    /** Growing step by step would cost more than filling it. */
    void expect(int more) {
        if (size + more > buckets.length) {
            resize(Integer.highestOneBit(size + more) * 2);
        }
    }

    @Nullable
    Node get(@Nullable Object key) {
        Node node = buckets[bucketOf(key)];
        while (node != null && !Objects.equals(node.key, key)) {
            node = node.nextInBucket;
        }
        return node;
    }

    void add(Node node) {
        if (size++ == buckets.length) {
            resize(2 * buckets.length);
        }
        chain(node);
    }

    private void resize(int length) {
        @Nullable Node[] old = buckets;
        buckets = new Node[length];
        for (Node first : old) {
            Node node = first;
            while (node != null) {
                Node next = node.nextInBucket;
                chain(node);
                node = next;
            }
        }
    }

    private void chain(Node node) {
        int bucket = bucketOf(node.key);
        node.nextInBucket = buckets[bucket];
        buckets[bucket] = node;
    }

    private int bucketOf(@Nullable Object key) {
        int hash = Objects.hashCode(key);
        return (hash ^ (hash >>> 16)) & (buckets.length - 1);
    }
}
