import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;

/** Reads each {type, value} on standard input as that class, and prints the values again. */
public class RoundTrip {
    public static void main(String[] arguments) throws Exception {
        ObjectMapper mapper = new ObjectMapper();
        ArrayNode results = mapper.createArrayNode();
        for (JsonNode one : mapper.readTree(System.in)) {
            Class<?> type = Class.forName("proof.model." + one.get("type").asText());
            Object value = mapper.readValue(one.get("value").toString(), type);
            results.add(mapper.readTree(mapper.writeValueAsString(value)));
        }
        mapper.writeValue(System.out, results);
    }
}
