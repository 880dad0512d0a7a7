import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.runner.JUnitCore;
import org.junit.runner.Result;
import org.junit.runner.notification.Failure;

/**
 * Does one task for each line of input, whose words are separated by tabs, and then prints FINISHED and whether it
 * succeeded. The tasks are `compile MAIN-CLASS ARGUMENT...` and `test LIBRARY CLASSES SUITE...`.
 */
public class Tasks {
  private static final int SECONDS_PER_SUITE = 60;

  public static void main(String[] unused) throws Exception {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String[] words = line.split("\t");
      boolean succeeded = words[0].equals("compile") ? compile(words) : test(words);
      System.err.flush();
      System.out.println("\nFINISHED " + succeeded);
    }
    // A suite that never ends must not keep the JVM alive.
    System.exit(0);
  }

  private static boolean compile(String[] words) {
    try {
      Object arguments = Arrays.copyOfRange(words, 2, words.length);
      Object outcome = Class.forName(words[1]).getMethod("process", String[].class).invoke(null, arguments);
      // Scala 2 gives a Boolean, and Scala 3 its reporter.
      return outcome instanceof Boolean
          ? (Boolean) outcome
          : !(Boolean) outcome.getClass().getMethod("hasErrors").invoke(outcome);
    } catch (ReflectiveOperationException crash) {
      System.out.println(crash + ": " + crash.getCause());
      return false;
    }
  }

  private static boolean test(String[] words) throws Exception {
    URL[] folders = {new File(words[1]).toURI().toURL(), new File(words[2]).toURI().toURL()};
    ClassLoader loader = new URLClassLoader(folders, ClassLoader.getSystemClassLoader());

    boolean succeeded = true;
    for (String suite : Arrays.copyOfRange(words, 3, words.length)) {
      FutureTask<Result> run = new FutureTask<>(() -> new JUnitCore().run(loader.loadClass(suite)));
      new Thread(run).start();
      try {
        for (Failure failure : run.get(SECONDS_PER_SUITE, TimeUnit.SECONDS).getFailures()) {
          report(suite, failure.getTestHeader() + ": " + failure.getException());
          succeeded = false;
        }
      } catch (Exception problem) {
        report(suite, problem.toString());
        succeeded = false;
      }
    }
    return succeeded;
  }

  private static void report(String suite, String message) {
    String plain = message.replaceAll("\u001b\\[[0-9;]*m", "").replaceAll("\\s+", " ");
    System.out.println("\nFAILED " + suite + " " + plain);
  }
}
