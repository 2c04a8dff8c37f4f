package inhabit;

import java.time.Duration;

/** The words after the plugin's name, as in {@code -Xplugin:"Inhabit timeout=10 verbose"}. */
record Options(String command, Duration timeout, boolean verbose) {
    static Options parse(String... arguments) {
        String command = "inhabit";
        Duration timeout = Duration.ofMinutes(1);
        boolean verbose = false;
        for (String argument : arguments) {
            String value = argument.substring(argument.indexOf('=') + 1);
            if (argument.matches("command=.+")) {
                command = value;
            } else if (argument.matches("timeout=[1-9][0-9]{0,8}")) {
                timeout = Duration.ofSeconds(Long.parseLong(value));
            } else if (argument.equals("verbose")) {
                verbose = true;
            } else {
                throw new Failure("`" + argument + "` is not command=PATH, timeout=SECONDS or verbose");
            }
        }
        return new Options(command, timeout, verbose);
    }
}
