package bohm.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.XmlStreamReader;

/** Turns the bytes of a user's file into text: UTF-8, or what a byte-order mark says. */
public final class TextDecoder {
  /**
   * Stands for bytes that are not UTF-8. They do no harm in a comment, and are refused in a value.
   */
  public static final char UNREADABLE = 0xFFFD;

  /** The wide forms of digits and signs, which East Asian keyboards type. */
  private static final Pattern FULL_WIDTH = Pattern.compile("[\\uFF01-\\uFF5E]");

  private TextDecoder() {}

  /**
   * The file as it is. Despite its name, the library's reader takes any text. Its constructor sorts
   * a shared list of the byte-order marks, which two threads at once can spoil for good.
   */
  public static synchronized BufferedReader reader(byte[] bytes, Charset unmarked) {
    try {
      return new BufferedReader(
          XmlStreamReader.builder().setByteArray(bytes).setCharset(unmarked).get());
    } catch (IOException e) {
      throw new TextException("the file is XML in an unknown encoding; export it as plain text");
    }
  }

  /** The whole text, with a line feed at the end of each line. */
  public static String decode(byte[] bytes, Charset unmarked) {
    String text = cleaned(Uncheck.get(() -> IOUtils.toString(reader(bytes, unmarked))));
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
  }

  /** The lines of a table, one at a time since it may be large. */
  public static Stream<String> lines(byte[] bytes) {
    return reader(bytes, StandardCharsets.UTF_8)
        .lines()
        .map(line -> FULL_WIDTH.matcher(cleaned(line)).replaceAll(sign -> narrow(sign.group())));
  }

  private static String narrow(String sign) {
    return Matcher.quoteReplacement(Normalizer.normalize(sign, Normalizer.Form.NFKC));
  }

  /** Drops invisible marks, and makes non-breaking spaces ordinary ones. */
  private static String cleaned(String text) {
    return text.replace("\uFEFF", "")
        .replace("\u200B", "")
        .replace("\u001A", "")
        .replace('\u00A0', ' ')
        .replace('\u202F', ' ');
  }
}
