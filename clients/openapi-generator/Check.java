// Checks four matches through openapi-generator's Java client.
//
//   openapi-generator-cli generate --config java.yml
//
// Compile this file with generated/java, whose pom.xml names what it needs, and run it with the service's address.

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.ChecksApi;
import org.openapitools.client.model.*;

public final class Check {
    private final ApiClient client = new ApiClient();

    private static Type named(String name, Type... args) {
        return new Type(new NamedType().kind(NamedType.KindEnum.NAMED).name(name).args(List.of(args)));
    }

    private static Pattern built(String name, Pattern... args) {
        ConstructorPattern pattern = new ConstructorPattern().kind(ConstructorPattern.KindEnum.CONSTRUCTOR);
        return new Pattern(pattern.name(name).args(List.of(args)));
    }

    private static Declaration tag() {
        DataDeclaration tag = new DataDeclaration().kind(DataDeclaration.KindEnum.DATA).name("tag").addParamsItem("a");
        return new Declaration(tag.addConstructorsItem(new Constructor().name("Int").addResultItem(named("int"))));
    }

    private String report(Type scrutinee, Pattern... patterns) throws IOException {
        List<Arm> arms = Arrays.stream(patterns).map(pattern -> new Arm().pattern(pattern)).toList();
        Match match = new Match().scrutinee(scrutinee).arms(arms);
        CheckRequest request = new CheckRequest().addTypesItem(tag()).addMatchesItem(match);
        try {
            // The nulls are the options of the query, which only source needs.
            CheckResponse answer = new ChecksApi(client).check(request, null, null, null, null, null, null);
            MatchReport result = answer.getMatches().get(0);
            StringBuilder line = new StringBuilder(result.getVerdict().getValue());
            for (MissingCase missing : result.getMissing()) {
                if (missing.getPattern().getActualInstance() instanceof ConstructorPattern head) {
                    line.append(' ').append(head.getName());
                } else if (missing.getPattern().getActualInstance() instanceof RangePattern range) {
                    line.append(' ').append(range.getMin().getActualInstance()).append("..");
                }
            }
            return line.toString();
        } catch (ApiException refusal) {
            if (refusal.getResponseBody() == null) {
                throw new IOException(refusal);
            }
            Problem problem = client.getObjectMapper().readValue(refusal.getResponseBody(), Problem.class);
            return problem.getStatus() + " " + problem.getErrors().get(0).getMessage();
        }
    }

    public static void main(String[] args) throws IOException {
        Check check = new Check();
        check.client.updateBaseUri(args.length > 0 ? args[0] : "http://127.0.0.1:8080");
        Pattern any = new Pattern(new AnyPattern().kind(AnyPattern.KindEnum.ANY));
        System.out.println(check.report(named("list", named("bool")), built("[]"), built("::", built("true"), any)));
        System.out.println(check.report(named("option", named("tag", named("char"))), built("None")));
        System.out.println(check.report(named("bool"), built("ture")));
        RangePattern range = new RangePattern().kind(RangePattern.KindEnum.RANGE).max(new BigInteger(5_000_000_000L));
        System.out.println(check.report(named("int"), new Pattern(range)));
    }
}
