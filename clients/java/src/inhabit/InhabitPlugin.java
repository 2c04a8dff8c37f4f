package inhabit;

import com.sun.source.util.JavacTask;
import com.sun.source.util.Plugin;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import javax.tools.Diagnostic;

/**
 * Has inhabit check each switch that javac compiles.
 *
 * <p>{@code Switches} finds them and reports. {@code Labels} and {@code Declarations} translate their patterns and
 * types, {@code Child} asks inhabit, and {@code CasePrinter} turns the missing cases back into Java.
 */
public final class InhabitPlugin implements Plugin {
    /** Called by javac, which finds the plugin as a service. */
    public InhabitPlugin() {}

    @Override
    public String getName() {
        return "Inhabit";
    }

    @Override
    public void init(JavacTask task, String... arguments) {
        task.addTaskListener(new Compilation(task, arguments));
    }

    /** One run of javac, with one inhabit process. */
    private static final class Compilation implements TaskListener {
        private final JavacTask task;
        private final Trees trees;
        private final String[] arguments;
        private final Tally tally = new Tally();
        private Options options;
        private Child child;
        private boolean hasFailed;

        Compilation(JavacTask task, String[] arguments) {
            this.task = task;
            this.trees = Trees.instance(task);
            this.arguments = arguments.clone();
        }

        @Override
        public void finished(TaskEvent event) {
            if (event.getKind() == TaskEvent.Kind.ANALYZE && !hasFailed) {
                // One top-level class now has its types. Others in its file may not have them yet, or be lowered.
                TreePath analyzed = trees.getPath(event.getTypeElement());
                if (analyzed != null) {
                    check(analyzed);
                }
            } else if (event.getKind() == TaskEvent.Kind.COMPILATION && child != null) {
                child.stop();
                if (options.verbose()) {
                    System.err.println("[inhabit] " + tally);
                }
            }
        }

        private void check(TreePath analyzed) {
            try {
                // Not in `init`, since a diagnostic needs a tree to point at.
                if (child == null) {
                    options = Options.parse(arguments);
                    child = new Child(options.command(), options.timeout());
                }
                new Switches(task, child, tally).scan(analyzed, null);
            } catch (Failure failure) {
                hasFailed = true;
                String message = "[inhabit] " + failure.getMessage();
                trees.printMessage(Diagnostic.Kind.ERROR, message, analyzed.getLeaf(), analyzed.getCompilationUnit());
            }
        }
    }
}
