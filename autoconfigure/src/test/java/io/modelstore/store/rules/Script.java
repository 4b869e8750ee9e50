package io.modelstore.store.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.ModelStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** One random history of loads, edits, saves and deletes, played against a store and against a reference. */
abstract class Script {

    final Random random;
    final ModelStore store;
    private final List<String> history = new ArrayList<>();
    private int names;

    Script(long seed, ModelStore store) {
        this.random = new Random(seed);
        this.store = store;
    }

    abstract Map<String, Runnable> steps();

    abstract Object stored();

    abstract Object expected();

    void play(int length) {
        Map<String, Runnable> steps = new TreeMap<>(steps());
        for (int i = 0; i < length; i++) {
            String step = any(List.copyOf(steps.keySet()));
            history.add("\n" + step);
            steps.get(step).run();
            assertThat(stored()).as(() -> String.join(" ", history)).isEqualTo(expected());
        }
    }

    <T> T any(List<T> choices) {
        T choice = choices.get(random.nextInt(choices.size()));
        history.add(String.valueOf(choice));
        return choice;
    }

    <T> void withAny(List<T> choices, Consumer<T> step) {
        if (!choices.isEmpty()) {
            // Recent copies are picked most, so that an edit is often followed by its save.
            step.accept(any(
                    choices.subList(random.nextBoolean() ? 0 : Math.max(0, choices.size() - 3), choices.size())));
        }
    }

    String id(String prefix, int count) {
        return prefix + any(IntStream.range(0, count).boxed().toList());
    }

    String newName() {
        return "n" + names++;
    }

    /** Runs a call that the reference has allowed or refused. */
    void expect(boolean allowed, Class<? extends Throwable> refusal, Runnable call) {
        Throwable thrown = catchThrowable(call::run);
        if (allowed) {
            assertThat(thrown).as(() -> String.join(" ", history)).isNull();
        } else {
            assertThat(thrown).as(() -> String.join(" ", history)).isInstanceOf(refusal);
        }
    }
}
