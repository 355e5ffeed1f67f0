import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import poolscope.agent.names.Routes;

/** The agent must give each route of a table of targets and routes. */
public final class RoutesCheck {
    private RoutesCheck() {}

    public static void main(String[] arguments) throws IOException {
        int count = 0;
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            String[] cells = line.split("\t");
            if (line.startsWith("#") || cells.length < 2) {
                continue;
            }
            if (!Routes.of(cells[0]).equals(cells[1])) {
                throw new AssertionError(line + " gives " + Routes.of(cells[0]));
            }
            count++;
        }
        System.out.println(count + " routes agree");
    }
}
