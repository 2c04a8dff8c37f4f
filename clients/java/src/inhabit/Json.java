package inhabit;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A JSON value: a map, a list, or the text of anything else. The JDK has none, and the plugin brings no jars. */
record Json(Object value) {
    boolean has(String key) {
        return get(key).value != null;
    }

    Json get(String key) {
        return new Json(value instanceof Map<?, ?> members ? members.get(key) : null);
    }

    /** An absent list has no items. */
    List<Json> items() {
        return value instanceof List<?> items ? items.stream().map(Json::new).toList() : List.of();
    }

    String text() {
        return String.valueOf(value);
    }

    /** Writes maps, lists, strings and booleans, on one line. */
    static String write(Object value) {
        return switch (value) {
            case Map<?, ?> members -> members.entrySet().stream()
                    .map(member -> write(member.getKey()) + ":" + write(member.getValue()))
                    .collect(joining(",", "{", "}"));
            case List<?> items -> items.stream().map(Json::write).collect(joining(",", "[", "]"));
            case String text -> text.chars().mapToObj(Json::escape).collect(joining("", "\"", "\""));
            default -> value.toString();
        };
    }

    private static String escape(int c) {
        return c < ' ' || c == '"' || c == '\\' ? "\\u%04x".formatted(c) : Character.toString(c);
    }

    static Json read(String line) throws IOException {
        return new Json(new Parser(line).value());
    }

    /** Reads JSON as inhabit writes it, with no space between tokens. */
    private static final class Parser {
        private final String line;
        private int at;

        Parser(String line) {
            this.line = line;
        }

        Object value() throws IOException {
            if (take('{')) {
                Map<Object, Object> members = new HashMap<>();
                while (!take('}')) {
                    Object key = value();
                    take(':');
                    members.put(key, value());
                    take(',');
                }
                return members;
            }
            if (take('[')) {
                List<Object> items = new ArrayList<>();
                while (!take(']')) {
                    items.add(value());
                    take(',');
                }
                return items;
            }
            return take('"') ? restOfString() : word();
        }

        private String restOfString() throws IOException {
            StringBuilder text = new StringBuilder();
            while (!take('"')) {
                text.append(take('\\') ? escaped() : next());
            }
            return text.toString();
        }

        private char escaped() throws IOException {
            char c = next();
            return switch (c) {
                case 'u' -> (char) Integer.parseInt("" + next() + next() + next() + next(), 16);
                case 'b', 'f', 'n', 'r', 't' -> ("\\" + c).translateEscapes().charAt(0);
                default -> c;
            };
        }

        private String word() throws IOException {
            StringBuilder word = new StringBuilder().append(next());
            while (",]}".indexOf(peek()) < 0) {
                word.append(next());
            }
            return word.toString();
        }

        private boolean take(char expected) throws IOException {
            boolean isNext = peek() == expected;
            if (isNext) {
                at++;
            }
            return isNext;
        }

        private char next() throws IOException {
            char c = peek();
            at++;
            return c;
        }

        private char peek() throws IOException {
            if (at == line.length()) {
                throw new IOException("what it wrote is not JSON");
            }
            return line.charAt(at);
        }
    }
}
