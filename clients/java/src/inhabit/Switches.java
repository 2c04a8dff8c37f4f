package inhabit;

import static java.util.stream.Collectors.joining;

import com.sun.source.tree.CaseLabelTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.DefaultCaseLabelTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.PatternCaseLabelTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import inhabit.Declarations.Nulls;
import inhabit.Labels.Arm;
import inhabit.Tally.Outcome;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;

/** Finds the switches of a class, asks about each, and reports the answers. */
final class Switches extends TreePathScanner<Void, Void> {
    private final JavacTask task;
    private final Trees trees;
    private final Child child;
    private final Tally tally;

    Switches(JavacTask task, Child child, Tally tally) {
        this.task = task;
        this.trees = Trees.instance(task);
        this.child = child;
        this.tally = tally;
    }

    @Override
    public Void visitSwitch(SwitchTree tree, Void unused) {
        tally.add(check(tree.getExpression(), tree.getCases()));
        return super.visitSwitch(tree, unused);
    }

    @Override
    public Void visitSwitchExpression(SwitchExpressionTree tree, Void unused) {
        tally.add(check(tree.getExpression(), tree.getCases()));
        return super.visitSwitchExpression(tree, unused);
    }

    private Outcome check(ExpressionTree selector, List<? extends CaseTree> cases) {
        List<CaseLabelTree> all = cases.stream().<CaseLabelTree>flatMap(each -> each.getLabels().stream()).toList();
        Declarations declarations = new Declarations(task);
        Labels labels = new Labels(task, getCurrentPath(), declarations);
        try {
            TypeMirror type = labels.typeOf(selector);
            if (isOldStyle(type, all)) {
                return Outcome.OLD_STYLE;
            }
            List<Arm> arms = labels.arms(cases, type);
            Object match = Map.of(
                    "scrutinee", declarations.scrutinee(type), "arms", arms.stream().map(Arm::toWire).toList());

            // Java asks no switch to cover a null component, yet a label that only such a value reaches is not dead.
            if (all.stream().noneMatch(DefaultCaseLabelTree.class::isInstance)) {
                reportMissing(ask(match, declarations.all(Nulls.ABSENT)), new CasePrinter(declarations));
            }
            reportDead(ask(match, declarations.all(Nulls.PRESENT)), arms);
            return Outcome.CHECKED;
        } catch (Skip skip) {
            warn(getCurrentPath().getLeaf(), "this switch is skipped: " + skip.getMessage());
            return Outcome.SKIPPED;
        }
    }

    /** A statement that Java 20 allowed. It need not be exhaustive, and its labels are distinct constants. */
    private boolean isOldStyle(TypeMirror selector, List<CaseLabelTree> labels) {
        Types types = task.getTypes();
        Element element = types.asElement(types.erasure(selector));
        boolean isOldSelector = types.isAssignable(selector, types.getPrimitiveType(TypeKind.INT))
                || element != null && element.getKind() == ElementKind.ENUM
                || task.getElements().getTypeElement("java.lang.String").equals(element);
        return getCurrentPath().getLeaf() instanceof SwitchTree
                && isOldSelector
                && labels.stream().noneMatch(label -> label instanceof PatternCaseLabelTree || Labels.isNull(label));
    }

    private Json ask(Object match, List<Object> types) {
        // A record that holds its own type ends in null, so it has values. Without null, only `cyclic` keeps them.
        Json answer = child.ask(Map.of("semantics", "cyclic", "types", types, "matches", List.of(match)));
        if (answer.has("detail")) {
            throw new Skip(answer.get("detail").text());
        }
        return answer.get("matches").items().getFirst();
    }

    private void reportMissing(Json answer, CasePrinter printer) {
        requireVerdict(answer);
        if (answer.get("verdict").text().equals("non_exhaustive")) {
            String labels = answer.get("missing").items().stream()
                    .map(missing -> "\n" + printer.label(missing.get("pattern")))
                    .distinct()
                    .collect(joining());
            String more = Boolean.parseBoolean(answer.get("missing_complete").text()) ? "" : "\nand more";
            report(Diagnostic.Kind.ERROR, getCurrentPath().getLeaf(), "this switch lacks:" + labels + more);
        }
    }

    private void reportDead(Json answer, List<Arm> arms) {
        List<Json> verdicts = answer.get("arms").items();
        for (int i = 0; i < verdicts.size(); i++) {
            if (List.of("redundant", "unreachable").contains(verdicts.get(i).get("verdict").text())) {
                String covering = verdicts.get(i).get("covered_by").items().stream()
                        .map(index -> "\ncase " + arms.get(Integer.parseInt(index.text())).label())
                        .collect(joining());
                String reason = covering.isEmpty() ? "" : ", because of:" + covering;
                warn(arms.get(i).label(), "no value reaches this label" + reason);
            }
        }
        verdicts.forEach(Switches::requireVerdict);
    }

    /** Of a match or an arm. */
    private static void requireVerdict(Json answer) {
        if (answer.get("verdict").text().equals("unknown")) {
            throw new Skip("inhabit could not decide it within its limits");
        }
    }

    private void warn(Tree tree, String message) {
        for (TreePath path = getCurrentPath(); path != null; path = path.getParentPath()) {
            Element around = trees.getElement(path);
            SuppressWarnings suppressed = around == null ? null : around.getAnnotation(SuppressWarnings.class);
            if (suppressed != null && List.of(suppressed.value()).contains("inhabit")) {
                return;
            }
        }
        report(Diagnostic.Kind.WARNING, tree, message);
    }

    private void report(Diagnostic.Kind kind, Tree tree, String message) {
        trees.printMessage(kind, "[inhabit] " + message, tree, getCurrentPath().getCompilationUnit());
    }
}
