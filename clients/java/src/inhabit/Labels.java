package inhabit;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CaseLabelTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ConstantCaseLabelTree;
import com.sun.source.tree.DeconstructionPatternTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.PatternCaseLabelTree;
import com.sun.source.tree.PatternTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/** Translates the labels of one switch into arms. */
final class Labels {
    record Arm(CaseLabelTree label, Object pattern, boolean guard) {
        Object toWire() {
            return Map.of("pattern", Wire.tuple(List.of(pattern, Wire.ANY)), "guard", guard);
        }
    }

    private final Trees trees;
    private final Types types;
    private final TreePath path;
    private final Declarations declarations;

    Labels(JavacTask task, TreePath path, Declarations declarations) {
        this.trees = Trees.instance(task);
        this.types = task.getTypes();
        this.path = path;
        this.declarations = declarations;
    }

    static boolean isNull(CaseLabelTree label) {
        return label instanceof ConstantCaseLabelTree constant
                && constant.getConstantExpression().getKind() == Tree.Kind.NULL_LITERAL;
    }

    /**
     * Two labels get no arm. {@code case null} alone takes a null selector, so it neither covers nor is covered.
     * {@code default} takes nothing from the others, and is never needless: a later release may add a class.
     */
    List<Arm> arms(List<? extends CaseTree> cases, TypeMirror selector) {
        List<Arm> arms = new ArrayList<>();
        for (CaseTree each : cases) {
            // A constant guard is true, since javac refuses a false one, and then the label counts as unguarded.
            boolean guard = each.getGuard() != null && !isConstant(each.getGuard());
            for (CaseLabelTree label : each.getLabels()) {
                if (label instanceof PatternCaseLabelTree test) {
                    arms.add(new Arm(label, pattern(test.getPattern(), selector), guard));
                } else if (label instanceof ConstantCaseLabelTree constant && !isNull(label)) {
                    arms.add(constant(constant));
                }
            }
        }
        return arms;
    }

    private Arm constant(ConstantCaseLabelTree label) {
        Element constant = elementOf(label.getConstantExpression());
        if (constant != null && constant.getKind() == ElementKind.ENUM_CONSTANT) {
            return new Arm(label, Wire.is(declarations.nameOfConstant(constant), List.of()), false);
        }
        if (typeOf(label.getConstantExpression()).getKind() == TypeKind.BOOLEAN) {
            throw new Skip("boolean labels are a preview feature");
        }
        // In Java numbers and strings never exhaust a type, and javac refuses a repeated one. So the value is of no
        // account, and the label is as good as a guard.
        return new Arm(label, Wire.ANY, true);
    }

    /** {@code place} is the type of the selector or component that the pattern looks at. */
    private Object pattern(PatternTree pattern, TypeMirror place) {
        if (pattern.getKind() == Tree.Kind.ANY_PATTERN) {
            return Wire.ANY;
        }
        TypeMirror tested = typeOf(pattern);
        if (pattern instanceof DeconstructionPatternTree record) {
            return Wire.is(declarations.name(tested), components(record, types.capture(tested)));
        }
        if ((tested.getKind().isPrimitive() || place.getKind().isPrimitive()) && tested.getKind() != place.getKind()) {
            throw new Skip("patterns that convert a primitive are a preview feature");
        }
        // A pattern of the place's own type tests nothing, so it takes a null component too.
        if (types.isSubtype(types.erasure(place), types.erasure(tested))) {
            return Wire.ANY;
        }
        // `is` ignores type arguments, so it cannot tell one array type from another.
        return tested.getKind() == TypeKind.ARRAY
                ? Wire.opaqueTest(types.erasure(tested).toString())
                : Wire.is(declarations.name(tested), List.of());
    }

    private List<Object> components(DeconstructionPatternTree pattern, TypeMirror type) {
        if (!(type instanceof DeclaredType record && record.asElement() instanceof TypeElement element)
                || element.getRecordComponents().size() != pattern.getNestedPatterns().size()) {
            throw new Skip("a record pattern does not fit the type " + type);
        }
        List<? extends RecordComponentElement> components = element.getRecordComponents();
        List<Object> patterns = new ArrayList<>();
        for (int i = 0; i < components.size(); i++) {
            ExecutableType accessor = (ExecutableType) types.asMemberOf(record, components.get(i).getAccessor());
            patterns.add(pattern(pattern.getNestedPatterns().get(i), accessor.getReturnType()));
        }
        declarations.hiddenFields(element).forEach(_ -> patterns.add(Wire.ANY));
        return patterns;
    }

    /** A constant expression, as in section 15.29 of the Java Language Specification. */
    private boolean isConstant(Tree tree) {
        return switch (tree) {
            case LiteralTree literal -> literal.getValue() != null;
            case ParenthesizedTree inner -> isConstant(inner.getExpression());
            case UnaryTree unary -> isConstant(unary.getExpression());
            case BinaryTree binary -> isConstant(binary.getLeftOperand()) && isConstant(binary.getRightOperand());
            case ConditionalExpressionTree choice -> isConstant(choice.getCondition())
                    && isConstant(choice.getTrueExpression())
                    && isConstant(choice.getFalseExpression());
            case TypeCastTree cast -> isPrimitiveOrString(typeOf(cast)) && isConstant(cast.getExpression());
            case MemberSelectTree member -> elementOf(member.getExpression()) instanceof TypeElement
                    && namesConstant(member);
            case IdentifierTree name -> namesConstant(name);
            default -> false;
        };
    }

    private boolean namesConstant(Tree name) {
        return elementOf(name) instanceof VariableElement variable && variable.getConstantValue() != null;
    }

    private boolean isPrimitiveOrString(TypeMirror type) {
        return type.getKind().isPrimitive()
                || types.asElement(type) instanceof TypeElement named
                && named.getQualifiedName().contentEquals("java.lang.String");
    }

    TypeMirror typeOf(Tree tree) {
        TypeMirror type = trees.getTypeMirror(new TreePath(path, tree));
        if (type == null || type.getKind() == TypeKind.ERROR) {
            throw new Skip("javac found no type for `" + tree + "`");
        }
        return type;
    }

    private Element elementOf(Tree tree) {
        return trees.getElement(new TreePath(path, tree));
    }
}
