package inhabit;

import com.sun.source.util.JavacTask;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.UnionType;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Translates the types of one switch, and declares each class that they reach. */
final class Declarations {
    /** Whether a record's component can be null. */
    enum Nulls { ABSENT, PRESENT }

    private static final String NULL = "null";
    private static final String ARRAY = "[]";
    /** Variables that all bound each other would otherwise expand in every order. A lost bound only adds values. */
    private static final int MAX_NESTED_BOUNDS = 4;

    private final Types types;
    private final Elements elements;
    /** The class or enum constant that each name stands for. */
    private final Map<String, Element> meanings = new HashMap<>();
    private final Deque<TypeElement> pending = new ArrayDeque<>();
    private final Map<String, Object> declared = new LinkedHashMap<>();

    Declarations(JavacTask task) {
        this.types = task.getTypes();
        this.elements = task.getElements();
    }

    /** A pair: the selector, and a value of each type variable, for the reason that {@link #hiddenFields} gives. */
    Object scrutinee(TypeMirror type) {
        List<TypeVariable> variables = new ArrayList<>();
        Scope scope = new Scope(variables, true);
        Object selector = scope.type(type);
        List<Object> values = List.copyOf(variables).stream().map(scope::orNull).toList();
        return Wire.tuple(List.of(selector, Wire.tuple(values)));
    }

    String name(TypeMirror type) {
        if (type.getKind() != TypeKind.DECLARED) {
            throw unresolved(type);
        }
        return name((TypeElement) types.asElement(type));
    }

    String nameOfConstant(Element constant) {
        String name = name((TypeElement) constant.getEnclosingElement()) + "#" + constant.getSimpleName();
        meanings.put(name, constant);
        return name;
    }

    /** The class or enum constant of this name, and null for any other. */
    Element meaning(String name) {
        return meanings.get(name);
    }

    /**
     * Each type parameter of a sealed class's child is also a field, after any components. inhabit lets a variable be
     * the empty type, which is within all bounds at once, so that a {@code Sum<N extends Number>} could be an
     * {@code Expr<? extends String>}. Java has no such type, and a field that cannot be null rules it out.
     */
    List<? extends Element> hiddenFields(TypeElement element) {
        boolean hasSealedParent = types.directSupertypes(element.asType()).stream()
                .anyMatch(parent -> types.asElement(parent).getModifiers().contains(Modifier.SEALED));
        return hasSealedParent ? element.getTypeParameters() : List.of();
    }

    /** All that the types and names so far need. An abstract final class has no values, which switches null off. */
    List<Object> all(Nulls nulls) {
        while (!pending.isEmpty()) {
            declare(pending.remove());
        }
        List<Object> all = new ArrayList<>(declared.values());
        all.add(Map.of("kind", "class", "name", NULL, "permits", List.of(), "abstract", nulls == Nulls.ABSENT));
        return all;
    }

    private String name(TypeElement element) {
        String name = elements.getModuleOf(element) + "/" + elements.getBinaryName(element);
        if (meanings.putIfAbsent(name, element) == null) {
            pending.add(element);
        }
        return name;
    }

    private void declare(TypeElement element) {
        List<TypeVariable> parameters = arguments(element.asType()).stream().map(TypeVariable.class::cast).toList();
        Scope scope = new Scope(parameters, false);
        Set<Modifier> modifiers = element.getModifiers();
        boolean isEnum = element.getKind() == ElementKind.ENUM;

        Map<String, Object> declaration = new HashMap<>(Map.of(
                "kind", "class",
                "name", name(element),
                "params", parameters.stream().map(scope::nameOf).toList(),
                "extends", scope.all(types.directSupertypes(element.asType())),
                "abstract", isEnum || modifiers.contains(Modifier.ABSTRACT),
                "exclusive", element.getKind().isClass(),
                "fields", fields(element).stream().map(scope::field).toList()));
        if (isEnum) {
            declaration.put("permits", declareConstants(element));
        } else if (modifiers.contains(Modifier.SEALED) || modifiers.contains(Modifier.FINAL)) {
            declaration.put("permits", element.getPermittedSubclasses().stream().map(this::name).toList());
        }
        declared.put(name(element), declaration);
    }

    private List<TypeMirror> fields(TypeElement element) {
        return Stream.concat(element.getRecordComponents().stream(), hiddenFields(element).stream())
                .map(Element::asType)
                .toList();
    }

    private List<String> declareConstants(TypeElement enumeration) {
        List<Object> parents = List.of(Wire.named(name(enumeration), List.of()));
        List<String> names = enumeration.getEnclosedElements().stream()
                .filter(member -> member.getKind() == ElementKind.ENUM_CONSTANT)
                .map(this::nameOfConstant)
                .toList();
        for (String name : names) {
            declared.put(name, Map.of("kind", "class", "name", name, "extends", parents, "permits", List.of()));
        }
        return names;
    }

    /** With those of the classes around it: {@code Outer<A>.Inner<B>} has two. */
    private static List<TypeMirror> arguments(TypeMirror type) {
        List<TypeMirror> arguments = new ArrayList<>();
        if (type instanceof DeclaredType declaredType) {
            arguments.addAll(arguments(declaredType.getEnclosingType()));
            arguments.addAll(declaredType.getTypeArguments());
        }
        return arguments;
    }

    private static Skip unresolved(TypeMirror type) {
        return new Skip("javac could not resolve the type " + type);
    }

    /** Where a type is written: in a class, whose variables are its parameters, or in the scrutinee, which has any. */
    private final class Scope {
        private final List<TypeVariable> variables;
        private final boolean takesNewVariables;
        private final Set<TypeVariable> beingBounded = new HashSet<>();

        Scope(List<TypeVariable> variables, boolean takesNewVariables) {
            this.variables = variables;
            this.takesNewVariables = takesNewVariables;
        }

        Object field(TypeMirror type) {
            return Map.of("type", type.getKind().isPrimitive() ? type(type) : orNull(type));
        }

        Object orNull(TypeMirror type) {
            return Wire.union(List.of(type(type), Wire.named(NULL, List.of())));
        }

        List<Object> all(List<? extends TypeMirror> mirrors) {
            return mirrors.stream().map(this::type).toList();
        }

        Object type(TypeMirror type) {
            return switch (type.getKind()) {
                case DECLARED -> instance((DeclaredType) type);
                case TYPEVAR -> variable((TypeVariable) type);
                case WILDCARD -> wildcard((WildcardType) type);
                case INTERSECTION -> Wire.intersection(all(((IntersectionType) type).getBounds()));
                case UNION -> Wire.union(all(((UnionType) type).getAlternatives()));
                case ARRAY -> array((ArrayType) type);
                case BOOLEAN, BYTE, SHORT, INT, LONG, CHAR, FLOAT, DOUBLE -> primitive(type.getKind());
                default -> throw unresolved(type);
            };
        }

        String nameOf(TypeVariable variable) {
            return "t" + variables.indexOf(variable);
        }

        private Object instance(DeclaredType type) {
            List<TypeMirror> parameters = arguments(type.asElement().asType());
            List<TypeMirror> arguments = arguments(type);
            boolean isRaw = arguments.size() != parameters.size();
            return Wire.named(name(type), isRaw ? parameters.stream().map(_ -> Wire.UNKNOWN).toList() : all(arguments));
        }

        private Object variable(TypeVariable use) {
            // A use with an annotation is another mirror of the same variable.
            TypeVariable variable = (TypeVariable) use.asElement().asType();
            if (takesNewVariables && !variables.contains(variable)) {
                variables.add(variable);
            }
            // A local class can mention a variable of its method, which is not among its parameters.
            Object plain = variables.contains(variable) ? Wire.variable(nameOf(variable)) : Wire.UNKNOWN;
            if (beingBounded.size() == MAX_NESTED_BOUNDS || !beingBounded.add(variable)) {
                return plain;
            }
            Object bounded = between(use.getLowerBound(), plain, use.getUpperBound());
            beingBounded.remove(variable);
            return bounded;
        }

        private Object wildcard(WildcardType type) {
            return between(type.getSuperBound(), Wire.UNKNOWN, type.getExtendsBound());
        }

        private Object between(TypeMirror lower, Object plain, TypeMirror upper) {
            boolean hasUpper = upper != null && !types.isSameType(upper, javaType("java.lang.Object"));
            Object below = hasUpper ? Wire.intersection(List.of(plain, type(upper))) : plain;
            boolean hasLower = lower != null && lower.getKind() != TypeKind.NULL;
            return hasLower ? Wire.union(List.of(type(lower), below)) : below;
        }

        private Object array(ArrayType type) {
            List<Object> parents = all(List.of(javaType("java.io.Serializable"), javaType("java.lang.Cloneable")));
            declared.put(ARRAY, Map.of(
                    "kind", "class",
                    "name", ARRAY,
                    "params", List.of("item"),
                    "variance", List.of("out"),
                    "permits", List.of(),
                    "extends", parents));
            return Wire.named(ARRAY, List.of(type(type.getComponentType())));
        }

        private Object primitive(TypeKind kind) {
            declared.put(kind.name(), Map.of("kind", "opaque", "name", kind.name()));
            return Wire.named(kind.name(), List.of());
        }

        private TypeMirror javaType(String name) {
            return elements.getTypeElement(name).asType();
        }
    }
}
