package io.modelstore.transfer.internal.parquet;

import io.modelstore.transfer.internal.source.BadFileException;

/** Refusals of a Parquet file whose parts do not fit together. */
final class Damage {

    private Damage() {}

    static void require(boolean sound, String otherwise) {
        if (!sound) {
            throw found(otherwise);
        }
    }

    static BadFileException found(String detail) {
        return new BadFileException("The Parquet file is damaged: " + detail + ". Fetch or write it again.");
    }

    /** The decoders trust the file, so that a damaged one makes them fail in any way, even by asking for gigabytes. */
    static BadFileException causing(Throwable failure) {
        if (failure instanceof BadFileException explained) {
            return explained;
        }
        BadFileException refusal = found("a part of it cannot be decoded");
        if (failure instanceof OutOfMemoryError) {
            refusal = new BadFileException("The Parquet file is damaged, or needs more memory than there is."
                    + " Write it again with smaller row groups, or give Java more (-Xmx).");
        }
        refusal.addSuppressed(failure);
        return refusal;
    }
}
