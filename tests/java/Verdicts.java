import com.sun.source.util.JavacTask;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** For each path on standard input, prints the line of the first error that javac's parser finds, or 0, and its code. */
class Verdicts {
    public static void main(String[] arguments) throws Exception {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8);
        for (String path : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
            DiagnosticCollector<JavaFileObject> said = new DiagnosticCollector<>();
            List<String> options = List.of("-proc:none", "-source", "17");
            ((JavacTask) compiler.getTask(null, files, said, options, null, files.getJavaFileObjects(path))).parse();
            var errors = said.getDiagnostics().stream().filter(one -> one.getKind() == Diagnostic.Kind.ERROR);
            System.out.println(errors.findFirst().map(one -> one.getLineNumber() + " " + one.getCode()).orElse("0 valid"));
        }
    }
}
