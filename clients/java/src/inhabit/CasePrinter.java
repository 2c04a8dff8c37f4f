package inhabit;

import static java.util.stream.Collectors.joining;

import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;

/** Writes the pattern of a missing case as a Java label. */
final class CasePrinter {
    private static final String WILDCARD = "_";

    private final Declarations declarations;

    CasePrinter(Declarations declarations) {
        this.declarations = declarations;
    }

    String label(Json pattern) {
        String text = pattern(pattern);
        return text.equals(WILDCARD) ? "default" : "case " + text;
    }

    private String pattern(Json pattern) {
        return switch (pattern.get("kind").text()) {
            case "is" -> test(declarations.meaning(pattern.get("type").text()), pattern.get("args").items());
            case "tuple" -> pattern(pattern.get("items").items().getFirst());
            // Java cannot make two tests at once, and either one takes all of the case.
            case "and" -> pattern.get("patterns").items().stream()
                    .map(this::pattern)
                    .filter(part -> !part.equals(WILDCARD))
                    .findFirst()
                    .orElse(WILDCARD);
            default -> WILDCARD;
        };
    }

    private String test(Element meaning, List<Json> args) {
        return switch (meaning) {
            case TypeElement type -> instance(type, args);
            case VariableElement constant -> name(constant);
            case null, default -> WILDCARD;
        };
    }

    private String instance(TypeElement type, List<Json> args) {
        List<String> components = args.stream().limit(type.getRecordComponents().size()).map(this::pattern).toList();
        if (!components.stream().allMatch(WILDCARD::equals)) {
            return name(type) + "(" + String.join(", ", components) + ")";
        }
        String arguments = type.getTypeParameters().stream().map(_ -> "?").collect(joining(", "));
        return name(type) + (arguments.isEmpty() ? "" : "<" + arguments + ">") + " _";
    }

    /** With the classes around it, but not its package. */
    private static String name(Element element) {
        return element.getEnclosingElement() instanceof TypeElement outer && !outer.getSimpleName().isEmpty()
                ? name(outer) + "." + element.getSimpleName()
                : element.getSimpleName().toString();
    }
}
