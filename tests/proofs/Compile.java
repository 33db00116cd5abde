import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/**
 * Runs javac for many jobs in one JVM, which is much quicker than starting it for each.
 *
 * Standard input is a JSON list of jobs. Each has the "arguments" for javac, the folder that the "classes" go to,
 * and "values", which are each {type, value}. For each job, this prints the "status" and "output" of javac, and
 * the "values" as they come back from being read as their classes and written again.
 */
public class Compile {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    public static void main(String[] arguments) throws Exception {
        ArrayNode results = MAPPER.createArrayNode();
        for (JsonNode job : MAPPER.readTree(System.in)) {
            results.add(run(job));
        }
        MAPPER.writeValue(System.out, results);
    }

    private static ObjectNode run(JsonNode job) throws Exception {
        String[] arguments = MAPPER.treeToValue(job.get("arguments"), String[].class);
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, output, output, arguments);

        ObjectNode result = MAPPER.createObjectNode().put("status", status).put("output", output.toString());
        if (status == 0) {
            try {
                result.set("values", roundTrip(job));
            } catch (Exception error) {
                result.put("values", error.toString());
            }
        }
        return result;
    }

    private static ArrayNode roundTrip(JsonNode job) throws Exception {
        // Every job's classes are in the same package, so each job has a loader and a mapper of its own.
        URL[] classes = {Path.of(job.get("classes").asText()).toUri().toURL()};
        ObjectMapper mapper = new ObjectMapper();
        ArrayNode values = mapper.createArrayNode();

        try (URLClassLoader loader = new URLClassLoader(classes)) {
            // Jackson looks for the classes of a union's options by their names.
            mapper.setTypeFactory(mapper.getTypeFactory().withClassLoader(loader));
            for (JsonNode one : job.get("values")) {
                Class<?> type = loader.loadClass("proof.model." + one.get("type").asText());
                Object value = mapper.readValue(one.get("value").toString(), type);
                values.add(mapper.readTree(mapper.writeValueAsString(value)));
            }
        }
        return values;
    }
}
