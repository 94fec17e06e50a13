import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.StringTokenizer;
import java.util.stream.IntStream;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.queries.intervals.IntervalIterator;
import org.apache.lucene.queries.intervals.IntervalMatchesIterator;
import org.apache.lucene.queries.intervals.IntervalsSource;
import org.apache.lucene.search.QueryVisitor;

/** A word whose postings are plain arrays, so that Lucene's operators are timed without its codec. */
final class DecodedTerm extends IntervalsSource {
  private final String word;
  private final int[] documents;
  /** The positions of documents[i] are those from starts[i] up to starts[i + 1]. */
  private final int[] starts;
  private final int[] positions;

  DecodedTerm(String word, List<String> corpus) {
    IntStream.Builder documents = IntStream.builder();
    IntStream.Builder starts = IntStream.builder().add(0);
    IntStream.Builder positions = IntStream.builder();
    int count = 0;
    for (int document = 0; document < corpus.size(); document++) {
      int before = count;
      StringTokenizer words = Words.of(corpus.get(document));
      for (int position = 0; words.hasMoreTokens(); position++) {
        if (words.nextToken().equals(word)) {
          positions.add(position);
          count++;
        }
      }
      if (count > before) {
        documents.add(document);
        starts.add(count);
      }
    }
    this.word = word;
    this.documents = documents.build().toArray();
    this.starts = starts.build().toArray();
    this.positions = positions.build().toArray();
  }

  @Override
  public IntervalIterator intervals(String field, LeafReaderContext context) {
    return documents.length == 0 ? null : new Postings(documents, starts, positions);
  }

  @Override
  public IntervalMatchesIterator matches(String field, LeafReaderContext context, int document) {
    throw new UnsupportedOperationException("the benchmark reads no offsets");
  }

  @Override
  public void visit(String field, QueryVisitor visitor) {}

  @Override
  public int minExtent() {
    return 1;
  }

  @Override
  public Collection<IntervalsSource> pullUpDisjunctions() {
    return List.of(this);
  }

  @Override
  public int hashCode() {
    return word.hashCode();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof DecodedTerm term && word.equals(term.word);
  }

  @Override
  public String toString() {
    return word;
  }

  private static final class Postings extends IntervalIterator {
    private final int[] documents;
    private final int[] starts;
    private final int[] positions;
    private int index = -1;
    private int document = -1;
    private int next;
    private int limit;
    private int position = -1;

    Postings(int[] documents, int[] starts, int[] positions) {
      this.documents = documents;
      this.starts = starts;
      this.positions = positions;
    }

    @Override
    public int nextDoc() {
      return moveTo(index + 1);
    }

    /** Gallops, so that a rare word skips through a common one. */
    @Override
    public int advance(int target) {
      int low = index + 1;
      int high = low;
      for (int step = 1; high < documents.length && documents[high] < target; step *= 2) {
        low = high + 1;
        high = Math.min(high + step, documents.length);
      }
      int found = Arrays.binarySearch(documents, low, high, target);
      return moveTo(found < 0 ? -found - 1 : found);
    }

    private int moveTo(int index) {
      if (index >= documents.length) {
        return document = NO_MORE_DOCS;
      }
      this.index = index;
      next = starts[index];
      limit = starts[index + 1];
      position = -1;
      return document = documents[index];
    }

    @Override
    public int nextInterval() {
      return position = next < limit ? positions[next++] : NO_MORE_INTERVALS;
    }

    @Override
    public int docID() {
      return document;
    }

    @Override
    public int start() {
      return position;
    }

    @Override
    public int end() {
      return position;
    }

    @Override
    public int gaps() {
      return 0;
    }

    @Override
    public long cost() {
      return documents.length;
    }

    @Override
    public float matchCost() {
      return (float) positions.length / documents.length;
    }
  }
}
