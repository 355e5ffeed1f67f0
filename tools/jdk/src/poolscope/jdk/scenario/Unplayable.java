package poolscope.jdk.scenario;

/** The scenario cannot be run on the JDK. The message completes "cannot run ...". */
public class Unplayable extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Unplayable(String feature) {
        super(feature);
    }
}
