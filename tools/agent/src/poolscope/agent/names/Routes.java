package poolscope.agent.names;

/** Groups paths into routes by the rules of tests/import/routes.tsv, as the program does. */
public final class Routes {
    private static final int DIGITS_OF_AN_ID = 3;
    private static final int SHORTEST_TOKEN = 16;
    private static final int LONGEST_WORD = 40;

    private Routes() {}

    public static String of(String target) {
        int at = 0;
        if (target.regionMatches(true, 0, "http://", 0, 7)
                || target.regionMatches(true, 0, "https://", 0, 8)) {
            at = endOf(target, target.indexOf("//") + 2, "/?#");
        }
        StringBuilder route = new StringBuilder();
        do {
            int end = endOf(target, at, "/?#;");
            if (end > at) {
                String segment = target.substring(at, end);
                route.append('/').append(isId(segment) ? "{id}" : segment);
            }
            at = endOf(target, end, "/?#") + 1;
        } while (at <= target.length() && target.charAt(at - 1) == '/');
        return route.length() == 0 ? "/" : route.toString();
    }

    private static int endOf(String text, int from, String stops) {
        int at = from;
        while (at < text.length() && stops.indexOf(text.charAt(at)) < 0) {
            at++;
        }
        return at;
    }

    private static boolean isId(String segment) {
        int digits = 0;
        boolean hexadecimal = true;
        char before = '-';
        for (int i = 0; i < segment.length(); i++) {
            char c = segment.charAt(i);
            boolean digit = c >= '0' && c <= '9';
            if (c == '@' || c == '%' || c == '=' || c > '~'
                    || digit && (before == '-' || before == '_')) {
                return true;
            }
            digits += digit ? 1 : 0;
            hexadecimal &= c == '-' || c >= 'a' && c <= 'f' || c >= 'A' && c <= 'F';
            before = c;
        }
        return segment.length() > LONGEST_WORD || digits >= DIGITS_OF_AN_ID
                || segment.length() >= SHORTEST_TOKEN && (digits > 0 || hexadecimal);
    }
}
