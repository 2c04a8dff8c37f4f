package inhabit;

import java.io.BufferedWriter;
import java.io.EOFException;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** {@code inhabit serve --stdio}, started for the first request. It answers each line with a line. */
final class Child {
    private final String command;
    private final Duration timeout;
    private Process process;

    Child(String command, Duration timeout) {
        this.command = command;
        this.timeout = timeout;
    }

    Json ask(Map<String, Object> request) {
        if (process == null) {
            process = start();
        }
        // Pipes have no timeout, and writing can block as well as reading, so another thread does both.
        FutureTask<Json> exchange = new FutureTask<>(() -> exchange(request));
        Thread.ofPlatform().daemon().start(exchange);
        try {
            return exchange.get(timeout.toSeconds(), TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            throw new Failure("`" + command + "` gave no answer in " + timeout.toSeconds() + " s");
        } catch (ExecutionException e) {
            throw new Failure("`" + command + "` gave no answer: " + e.getCause().getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure("interrupted while waiting for `" + command + "`");
        }
    }

    /** Build tools run javac in a process that lives on, so the child cannot be left to end with it. */
    void stop() {
        if (process != null) {
            // The command may be a script that runs inhabit.
            List<ProcessHandle> descendants = process.descendants().toList();
            process.toHandle().destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
        }
    }

    private Process start() {
        try {
            return new ProcessBuilder(command, "serve", "--stdio").redirectError(Redirect.INHERIT).start();
        } catch (IOException e) {
            throw new Failure("cannot run `" + command + "`; put inhabit on the PATH, or name it with command=PATH");
        }
    }

    private Json exchange(Map<String, Object> request) throws IOException {
        BufferedWriter input = process.outputWriter(StandardCharsets.UTF_8);
        input.write(Json.write(request) + "\n");
        input.flush();
        String line = process.inputReader(StandardCharsets.UTF_8).readLine();
        if (line == null) {
            throw new EOFException("it has ended");
        }
        Json answer = Json.read(line);
        if (!answer.has("matches") && !answer.has("detail")) {
            throw new IOException("it wrote neither verdicts nor a problem");
        }
        return answer;
    }
}
