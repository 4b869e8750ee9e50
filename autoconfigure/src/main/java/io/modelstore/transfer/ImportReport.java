package io.modelstore.transfer;

import java.nio.charset.Charset;
import java.util.List;

/**
 * What an import did.
 *
 * @param rows the number of rows written
 * @param format the file's format
 * @param encoding the file's encoding
 * @param notices what was assumed or passed over, such as a legacy encoding or a title line; each is one sentence
 */
public record ImportReport(long rows, FileFormat format, Charset encoding, List<String> notices) {}
