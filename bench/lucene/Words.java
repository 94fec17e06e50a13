import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringTokenizer;

/** The corpus format: a document per line, with ASCII white space between its words. */
final class Words {
  private Words() {}

  /** Latin-1 gives each byte a character of its own, so words compare as bytes in any encoding. */
  static List<String> lines(Path file) throws IOException {
    return List.of(Files.readString(file, StandardCharsets.ISO_8859_1).split("\n"));
  }

  static StringTokenizer of(String line) {
    return new StringTokenizer(line, " \t\r\f");
  }
}
