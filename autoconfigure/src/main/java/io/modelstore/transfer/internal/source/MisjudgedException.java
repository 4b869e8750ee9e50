package io.modelstore.transfer.internal.source;

/** The start of a file was not enough to go by. The import is undone and done again, so users never see this. */
public final class MisjudgedException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    public MisjudgedException() {
        super("The file must be read through before its rows are written", null, false, false);
    }
}
