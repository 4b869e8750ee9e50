package io.modelstore.mapping.internal.kotlin;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A message in the wire format of Protocol Buffers, in which Kotlin writes its metadata. Fields go by their number. */
final class Message {

    private static final int NUMBER = 0;
    private static final int BYTES = 2;

    private final Map<Integer, Integer> numbers = new HashMap<>();
    private final Map<Integer, List<ByteBuffer>> blocks = new HashMap<>();

    Message(ByteBuffer bytes) {
        while (bytes.hasRemaining()) {
            int tag = readNumber(bytes);
            int field = tag >>> 3;
            switch (tag & 7) {
                case NUMBER -> numbers.put(field, readNumber(bytes));
                case BYTES ->
                    blocks.computeIfAbsent(field, key -> new ArrayList<>()).add(readBlock(bytes));
                default -> throw new IllegalArgumentException("Kotlin's metadata has a field of an unknown kind");
            }
        }
    }

    /** Seven bits a byte, the lowest first. The top bit says that more follow. */
    private static int readNumber(ByteBuffer bytes) {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes.get();
            value |= (long) (next & 0x7F) << shift;
            if (next >= 0) {
                return (int) value;
            }
        }
    }

    /** Reads a length, and takes so many bytes. */
    static ByteBuffer readBlock(ByteBuffer bytes) {
        int length = readNumber(bytes);
        ByteBuffer block = bytes.slice(bytes.position(), length);
        bytes.position(bytes.position() + length);
        return block;
    }

    boolean has(int field) {
        return numbers.containsKey(field) || blocks.containsKey(field);
    }

    /** Zero if it is absent. */
    int number(int field) {
        return numbers.getOrDefault(field, 0);
    }

    boolean isBitSet(int field, int bit) {
        return (number(field) >>> bit & 1) == 1;
    }

    /** The numbers of a packed, repeated field. */
    List<Integer> numbers(int field) {
        List<Integer> found = new ArrayList<>();
        for (ByteBuffer block : blocks.getOrDefault(field, List.of())) {
            for (ByteBuffer bytes = block.duplicate(); bytes.hasRemaining(); ) {
                found.add(readNumber(bytes));
            }
        }
        return found;
    }

    List<Message> messages(int field) {
        return blocks.getOrDefault(field, List.of()).stream()
                .map(block -> new Message(block.duplicate()))
                .toList();
    }

    /** The last message in the field, or an empty one. */
    Message message(int field) {
        List<Message> found = messages(field);
        return found.isEmpty() ? new Message(ByteBuffer.allocate(0)) : found.get(found.size() - 1);
    }
}
