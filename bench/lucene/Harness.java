import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.queries.intervals.IntervalIterator;
import org.apache.lucene.queries.intervals.Intervals;
import org.apache.lucene.queries.intervals.IntervalsSource;
import org.apache.lucene.store.MMapDirectory;

/**
 * {@code Harness decoded CORPUS QUERY_FILE SECONDS} or {@code Harness index FOLDER QUERY_FILE SECONDS}
 * times one query, and prints its documents, witnesses, checksum and best time in milliseconds.
 *
 * <p>One query to a JVM keeps the call sites as monomorphic as they can be, which is Lucene's best case.
 */
final class Harness {
  private static final int LEAST_RUNS = 20;

  private record Totals(long documents, long witnesses, long checksum) {}

  private Harness() {}

  public static void main(String[] arguments) throws IOException {
    Path input = Path.of(arguments[1]);
    String query = Words.lines(Path.of(arguments[2])).get(0);
    long nanoseconds = (long) (Double.parseDouble(arguments[3]) * 1e9);
    try {
      if (arguments[0].equals("index")) {
        try (DirectoryReader reader = DirectoryReader.open(new MMapDirectory(input))) {
          time(QueryParser.parse(query, Intervals::term), reader.leaves().get(0), nanoseconds);
        }
      } else {
        List<String> corpus = Words.lines(input);
        time(QueryParser.parse(query, word -> new DecodedTerm(word, corpus)), null, nanoseconds);
      }
    } catch (IllegalArgumentException error) {
      System.err.println(query + ": " + error.getMessage());
      System.exit(2);
    }
  }

  /** Runs for the given time, and then until a third of it has passed with no gain of 2%. */
  private static void time(IntervalsSource source, LeafReaderContext segment, long nanoseconds)
      throws IOException {
    Totals totals = run(source, segment);
    System.gc();
    long best = Long.MAX_VALUE;
    long deadline = System.nanoTime() + nanoseconds;
    for (int runs = 0; runs < LEAST_RUNS || System.nanoTime() < deadline; runs++) {
      long start = System.nanoTime();
      Totals again = run(source, segment);
      long end = System.nanoTime();
      if (!again.equals(totals)) {
        throw new IllegalStateException("two runs disagree: " + totals + " and " + again);
      }
      if (end - start < 0.98 * best) {
        deadline = Math.max(deadline, end + nanoseconds / 3);
      }
      best = Math.min(best, end - start);
    }
    System.out.printf(
        Locale.ROOT, "%d\t%d\t%d\t%.6f%n", totals.documents, totals.witnesses, totals.checksum, best / 1e6);
  }

  private static Totals run(IntervalsSource source, LeafReaderContext segment) throws IOException {
    long documents = 0;
    long witnesses = 0;
    long checksum = 0;
    IntervalIterator intervals = source.intervals(Indexer.FIELD, segment);
    while (intervals != null && intervals.nextDoc() != IntervalIterator.NO_MORE_DOCS) {
      long before = witnesses;
      while (intervals.nextInterval() != IntervalIterator.NO_MORE_INTERVALS) {
        witnesses++;
        checksum += 3L * intervals.start() + intervals.end();
      }
      if (witnesses > before) {
        documents++;
      }
    }
    return new Totals(documents, witnesses, checksum);
  }
}
