import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.StringTokenizer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;

/** {@code Indexer CORPUS FOLDER} writes an index of one segment, with Lucene's default codec. */
final class Indexer {
  static final String FIELD = "text";

  private Indexer() {}

  public static void main(String[] arguments) throws IOException {
    IndexWriterConfig config = new IndexWriterConfig().setOpenMode(IndexWriterConfig.OpenMode.CREATE);
    try (Directory directory = FSDirectory.open(Path.of(arguments[1]));
        IndexWriter writer = new IndexWriter(directory, config)) {
      for (String line : Words.lines(Path.of(arguments[0]))) {
        writer.addDocument(List.of(new TextField(FIELD, new WordStream(Words.of(line)))));
      }
      writer.forceMerge(1);
    }
  }

  private static final class WordStream extends TokenStream {
    private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
    private final StringTokenizer words;

    WordStream(StringTokenizer words) {
      this.words = words;
    }

    @Override
    public boolean incrementToken() {
      if (!words.hasMoreTokens()) {
        return false;
      }
      clearAttributes();
      term.append(words.nextToken());
      return true;
    }
  }
}
