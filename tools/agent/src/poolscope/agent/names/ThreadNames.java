package poolscope.agent.names;

/** Threads of one pool differ only in a number. */
public final class ThreadNames {
    private static final int LONGEST = 48;

    private ThreadNames() {}

    /** "http-nio-8080-exec-17" gives "http-nio-8080-exec". Some servers append the request. */
    public static String stem(String name) {
        int end = 0;
        while (end < Math.min(name.length(), LONGEST) && isPlain(name.charAt(end))) {
            end++;
        }
        while (end > 0 && Character.isDigit(name.charAt(end - 1))) {
            end--;
        }
        while (end > 0 && !Character.isLetterOrDigit(name.charAt(end - 1))) {
            end--;
        }
        return end == 0 ? "threads" : name.substring(0, end);
    }

    /** Whether the JDK chose it, so that it means nothing to the service's owner. */
    public static boolean isDefault(String stem) {
        return stem.equals("Thread") || stem.equals("threads")
                || stem.startsWith("pool-") && stem.endsWith("-thread")
                || stem.startsWith("ForkJoinPool-");
    }

    private static boolean isPlain(char c) {
        return Character.isLetterOrDigit(c) || c == '-' || c == '_' || c == '.' || c == ' ';
    }
}
