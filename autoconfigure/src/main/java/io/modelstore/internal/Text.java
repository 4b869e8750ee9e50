package io.modelstore.internal;

/** Checks on text that is about to be stored as UTF-8. */
public final class Text {

    private Text() {}

    /** The index of the first half of a surrogate pair that lacks its other half, or -1. UTF-8 cannot hold one. */
    public static int loneSurrogate(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                if (Character.isBmpCodePoint(text.codePointAt(i))) {
                    return i;
                }
                i++;
            }
        }
        return -1;
    }
}
