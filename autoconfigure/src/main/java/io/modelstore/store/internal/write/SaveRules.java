package io.modelstore.store.internal.write;

import io.modelstore.SharedSaves;
import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.internal.Models;
import io.modelstore.store.internal.check.RecentOrphans;
import io.modelstore.store.internal.delete.Owners;
import java.util.function.Consumer;

/**
 * What all saves of a store go by.
 *
 * @param ids makes ids
 * @param maxDepth the longest chain of models
 * @param validator sees each model before it is written
 * @param sharedSaves which shared models are written
 * @param warnings hears of what may lose data
 * @param owners tells who holds a child
 * @param recentOrphans the children that saves have lately deleted
 */
public record SaveRules(
        Ids ids,
        int maxDepth,
        Consumer<Object> validator,
        SharedSaves sharedSaves,
        LossWarnings warnings,
        Owners owners,
        RecentOrphans recentOrphans) {

    public SaveRules(Models models, Consumer<Object> validator, SharedSaves sharedSaves) {
        this(
                new Ids(),
                models.maxDepth(),
                validator,
                sharedSaves,
                models.warnings(),
                new Owners(),
                new RecentOrphans());
    }
}
