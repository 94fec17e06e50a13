import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.lucene.queries.intervals.Intervals;
import org.apache.lucene.queries.intervals.IntervalsSource;

/** Reads words, quoted phrases, and the functions that mean the same in Lucene. */
final class QueryParser {
  private static final Pattern TOKEN = Pattern.compile("[(),\"]|[^(),\"\\s]+");
  private static final Pattern WORD = Pattern.compile("[A-Za-z0-9\\x80-\\xff]+");

  private final Deque<String> tokens = new ArrayDeque<>();
  private final Function<String, IntervalsSource> term;

  private QueryParser(String query, Function<String, IntervalsSource> term) {
    TOKEN.matcher(query).results().forEach(token -> tokens.add(token.group()));
    this.term = term;
  }

  static IntervalsSource parse(String query, Function<String, IntervalsSource> term) {
    QueryParser parser = new QueryParser(query, term);
    IntervalsSource source = parser.expression();
    if (!parser.tokens.isEmpty()) {
      throw new IllegalArgumentException(
          "unexpected `" + parser.tokens.peek() + "`: write operators as functions, as in meet(a, b)");
    }
    return source;
  }

  private IntervalsSource expression() {
    if (accept("\"")) {
      List<IntervalsSource> words = new ArrayList<>();
      do {
        words.add(word(next()));
      } while (!accept("\""));
      return Intervals.phrase(words.toArray(IntervalsSource[]::new));
    }
    String name = next();
    if (!accept("(")) {
      return word(name);
    }
    return switch (name) {
      // By default Lucene rewrites the operators above a disjunction, which changes their results.
      case "join" -> Intervals.or(false, operands());
      case "meet" -> Intervals.unordered(operands());
      case "ordered" -> Intervals.ordered(operands());
      case "block" -> Intervals.phrase(operands());
      case "containing" -> binary(Intervals::containing);
      case "not_containing" -> binary(Intervals::notContaining);
      case "contained_in" -> binary(Intervals::containedBy);
      case "not_contained_in" -> binary(Intervals::notContainedBy);
      case "overlapping" -> binary(Intervals::overlapping);
      case "not_overlapping" -> binary(Intervals::nonOverlapping);
      case "maxwidth" -> {
        int width = Integer.parseInt(next());
        expect(",");
        IntervalsSource operand = expression();
        expect(")");
        yield Intervals.maxwidth(width, operand);
      }
      default -> throw new IllegalArgumentException("Lucene has no operator that equals `" + name + "`");
    };
  }

  private IntervalsSource word(String token) {
    if (!WORD.matcher(token).matches()) {
      throw new IllegalArgumentException("expected a plain word, found `" + token + "`");
    }
    return term.apply(token);
  }

  private IntervalsSource binary(BinaryOperator<IntervalsSource> operator) {
    IntervalsSource first = expression();
    expect(",");
    IntervalsSource second = expression();
    expect(")");
    return operator.apply(first, second);
  }

  private IntervalsSource[] operands() {
    List<IntervalsSource> operands = new ArrayList<>();
    do {
      operands.add(expression());
    } while (accept(","));
    expect(")");
    return operands.toArray(IntervalsSource[]::new);
  }

  private String next() {
    if (tokens.isEmpty()) {
      throw new IllegalArgumentException("the query ends too soon");
    }
    return tokens.remove();
  }

  private boolean accept(String token) {
    boolean found = token.equals(tokens.peek());
    if (found) {
      tokens.remove();
    }
    return found;
  }

  private void expect(String token) {
    if (!accept(token)) {
      throw new IllegalArgumentException("expected `" + token + "`, found `" + next() + "`");
    }
  }
}
