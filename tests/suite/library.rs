//! Requests from Rust values, and answers read as such.

use inhabit::{
    Arm, ArmVerdict, CallerSpan, CaseStatus, Checker, Code, Constructor, Declaration, FamilyEquation, Field, Finding,
    Goal, GoalVerdict, Integer, LimitKind, Limits, Location, Match, Pattern, Problem, Range, Request, Semantics,
    Settings, Type, Variance, Verdict,
};
use serde_json::{Value, json};

use crate::support::ENDLESS;

fn plain(name: &str) -> Type {
    Type::named(name, [])
}

fn constant(name: &str) -> Pattern {
    Pattern::constructor(name, [])
}

fn on(scrutinee: Type, pattern: Pattern) -> Request {
    Request::default().with_match(Match::new(scrutinee, [pattern]))
}

fn tag() -> Declaration {
    let constructors = [("Int", "int"), ("Bool", "bool")];
    Declaration::data("tag", constructors.map(|(name, ty)| Constructor::new(name, []).returning([plain(ty)])))
        .with_params(["a"])
}

fn nesting(max_nesting: usize) -> Checker {
    let mut settings = Settings::default();
    settings.max_nesting = max_nesting;
    Checker::with(settings)
}

fn first_error(problem: &Problem) -> (Option<Code>, Option<&str>) {
    (problem.errors()[0].kind(), problem.errors()[0].location.pointer())
}

/// A request with every kind of declaration, type and pattern. `name` gives each of its names in turn.
fn everything(name: &mut dyn FnMut(&str) -> String) -> Request {
    let ty = Type::tuple([
        Type::function(Type::var(name("a")), Type::Unknown),
        Type::forall([name("b")], Type::slice(Type::named(name("list"), [Type::var(name("b"))]))),
        Type::array(plain(&name("int")), 2),
    ]);
    let fields = [Field::named(name("x"), plain(&name("byte"))).strict(true), Field::of(plain("text")).indirect()];
    let wide = Constructor::with_fields(name("Wide"), fields).returning([plain(&name("int"))]);
    let types = [
        Declaration::open_data(name("shape"), [wide]).with_params([name("a")]),
        Declaration::newtype(name("age"), Constructor::new(name("Age"), [plain("letter")])),
        Declaration::record(name("point"), [Field::named(name("y"), plain(&name("float")))]).may_alias(),
        Declaration::alias(name("mixed"), ty).with_params([name("a")]),
        Declaration::opaque(name("text")),
        Declaration::abstract_type(name("set")).with_params([name("a")]).injective_in([name("a")]),
        Declaration::integer(name("byte"), [Range::between(0, u8::MAX), Range::new(Some(u128::MAX.into()), None)]),
        Declaration::chars(name("letter"), [Range::between('a', 'z')]),
    ];
    let row = Pattern::tuple([
        Pattern::constructor_with_fields(name("Wide"), [("x", Pattern::range(None, Some(9.into())))]),
        Pattern::constructor(name("Age"), [Pattern::integer('a')]).of_type(name("age")).at(CallerSpan::new(3, 4)),
        Pattern::force(Pattern::record([("y", Pattern::float(0.5))]).of_type(name("point"))),
        Pattern::or([Pattern::array([]), Pattern::array_with_rest([Pattern::string("s")], [Pattern::variable("v")])]),
    ]);
    let scrutinee =
        [Type::named(name("shape"), [Type::var("i")]), plain("age"), plain("point"), Type::slice(plain("text"))];
    let arms = [Arm::guarded(row.clone()).at(CallerSpan::new(2, 1)), row.into(), Arm::refutation(Pattern::ANY)];
    let one = Match::new(Type::tuple(scrutinee), arms).with_id("all").at(CallerSpan::new(1, 1).to(9, 9).in_file("f"));
    Request::new(types).with_match(one)
}

type Build = fn(&mut dyn FnMut(&str) -> String) -> Request;

/// The same for sets, views and families.
fn everything_further(name: &mut dyn FnMut(&str) -> String) -> Request {
    let side = Type::union([Type::literal("left"), Type::literal(1), Type::literal(true)]);
    let same = FamilyEquation::new([Type::var(name("a"))], Type::var("a"));
    let types = [
        Declaration::class(name("Shape"))
            .with_params([name("a")])
            .with_variance([Variance::Out])
            .abstract_class()
            .permitting([name("Dot")]),
        Declaration::class("Dot")
            .extending([Type::named(name("Shape"), [plain("int")])])
            .with_fields([Field::named(name("side"), side)])
            .exclusive()
            .final_class(),
        Declaration::family(name("Same"), [same.clone()]).with_params(["a"]),
        Declaration::open_family(name("Open"), [same]).with_params(["a"]),
    ];
    let shape = Type::intersection([Type::named("Shape", [Type::var(name("i"))]), plain("Dot")]);
    let boxed = Type::apply(Type::named(name("option"), []), [Type::named("Same", [plain("float")])]);
    let even = |result| Pattern::view("even", plain("bool"), Pattern::constructor(result, []));
    let dot = Pattern::and([
        Pattern::is(name("Dot"), [Pattern::prefix("l")]),
        Pattern::negation(Pattern::is_with_fields("Dot", [("side", Pattern::integer(1))])),
    ]);
    let positive = Pattern::constructor("Some", [Pattern::float_range(Some(0.0), None)]);
    let row = Pattern::tuple([
        dot,
        positive,
        Pattern::view(name("even"), plain(&name("bool")), Pattern::constructor("false", [])),
    ]);
    let one = Match::new(Type::tuple([shape, boxed, plain("int")]), [row, Pattern::ANY])
        .given(Pattern::negation(Pattern::tuple([Pattern::ANY, Pattern::constructor(name("None"), []), Pattern::ANY])))
        .with_equation(Type::var(name("i")), plain("int"));
    Request::new(types).with_complete(plain(&name("int")), [even("true")]).lints().with_match(one)
}

fn answers_as_its_json_does(checker: &Checker, request: &Request) -> Value {
    let body = json!({ "keep_going": request.keep_going, "lints": request.lints, "types": request.types, "complete": request.complete, "matches": request.matches });
    let [typed, read] = [checker.check(request), checker.check_json(&body.to_string())]
        .map(|answer| answer.map_or_else(|problem| json!(problem), |response| json!(response)));
    assert_eq!(typed, read);
    typed
}

#[test]
fn rust_values_are_checked_as_json_is() {
    let checker = Checker::new();
    let requests: [(Build, _, _); 2] = [(everything, 2, "not_refuted"), (everything_further, 0, "unreachable")];
    for (build, arm, verdict) in requests {
        let mut count = 0;
        let request = build(&mut |name| {
            count += 1;
            name.into()
        });
        assert_eq!(answers_as_its_json_does(&checker, &request)["matches"][0]["arms"][arm]["verdict"], verdict);
        for emptied in 1..=count {
            let mut number = 0;
            let request = build(&mut |name| {
                number += 1;
                if number == emptied { String::new() } else { name.into() }
            });
            assert_eq!(answers_as_its_json_does(&checker, &request)["detail"], "a name cannot be empty");
            answers_as_its_json_does(&checker, &request.keep_going());
        }
        for max_nesting in [2, 3] {
            assert_eq!(answers_as_its_json_does(&nesting(max_nesting), &request)["errors"][0]["code"], "too_deep");
        }
    }
    let long_name = on(plain("int"), Pattern::ANY.at(CallerSpan::new(1, 1).in_file("f".repeat(5_000))));
    assert_eq!(answers_as_its_json_does(&checker, &long_name)["status"], 422);
}

#[test]
fn values_that_json_cannot_hold_are_refused() {
    let checker = Checker::new();
    for value in [f64::NAN, f64::INFINITY] {
        let problem = checker.check(&on(plain("float"), Pattern::float(value))).unwrap_err();
        assert_eq!(first_error(&problem), (Some(Code::InvalidValue), Some("/matches/0/arms/0/pattern/value")));
    }
    let twice = Pattern::record([("x", Pattern::ANY), ("x", Pattern::ANY)]);
    let problem = checker.check(&on(Type::Unknown, twice)).unwrap_err();
    assert_eq!(first_error(&problem), (Some(Code::DuplicateField), Some("/matches/0/arms/0/pattern/fields/x")));
    assert_eq!(problem.status(), 422);
}

#[test]
fn no_depth_overflows_a_small_stack() {
    let pattern = |depth| (1..depth).fold(Pattern::ANY, |inner, _| Pattern::constructor("Some", [inner]));
    let ty = |depth| (1..depth).fold(plain("bool"), |inner, _| Type::named("option", [inner]));
    let mut too_deep = on(ty(200_000), pattern(200_000)).with_goal(Goal::new(ty(200_000)));
    too_deep.matches.push(Match::new(plain("int"), [Pattern::ANY]));
    // Dropping a deep tree recurses, and is the owner's affair.
    let too_deep = Box::leak(Box::new(too_deep));
    let deepest = Box::leak(Box::new(on(ty(5_000), pattern(5_000)).with_limits(Limits::default().with_missing(1))));
    let work = move || {
        let checker = nesting(usize::MAX);
        assert_eq!(first_error(&checker.check(too_deep).unwrap_err()).0, Some(Code::TooDeep));
        assert_eq!(first_error(&checker.inhabited(too_deep).unwrap_err()).0, Some(Code::TooDeep));
        too_deep.keep_going = Some(true);
        let response = checker.check(too_deep).unwrap();
        assert!(response.matches().iter().map(|it| it.verdict()).eq([Verdict::Unknown, Verdict::Exhaustive]));

        deepest.matches[0].arms.push(Arm::refutation(pattern(5_000)));
        deepest.matches[0].arms[0].guard = true;
        let response = checker.check(deepest).unwrap();
        let witness = Box::leak(Box::new(response.matches()[0].arms()[1].witness().unwrap().pattern().unwrap()));
        let levels = std::iter::successors(Some(&*witness), |pattern| match pattern {
            Pattern::Constructor { args, .. } => args.first(),
            _ => None,
        });
        assert_eq!(levels.count(), 5_000);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn every_part_of_an_answer_can_be_read() {
    let pair = |tag, value| Pattern::tuple([constant(tag), value]);
    let twice = Pattern::or([constant("true"), constant("true").at(CallerSpan::new(7, 2))]);
    let arms = [
        Arm::new(pair("Int", Pattern::ANY)),
        Arm::new(pair("Bool", twice)),
        Arm::guarded(pair("Bool", Pattern::ANY)),
        Arm::new(pair("Int", Pattern::integer(1))).at(CallerSpan::new(9, 1)),
    ];
    let scrutinee = Type::tuple([Type::named("tag", [Type::var("a")]), Type::var("a")]);
    let request = Request::new([tag()]).with_match(Match::new(scrutinee, arms)).explain();
    let checker = Checker::new();
    let response = checker.check(&request).unwrap();
    let report = &response.matches()[0];

    let [case] = report.missing_cases() else { panic!("{report:?}") };
    let expected = Pattern::tuple([constant("Bool").of_type("tag"), constant("false").of_type("bool")]);
    assert_eq!(case.witness.as_ref().unwrap().pattern().unwrap(), expected);
    assert_eq!(
        (case.status, &case.guarded_by[..], report.is_missing_complete()),
        (CaseStatus::Inhabited, &[2][..], true)
    );
    let unused = &report.arms()[1].unused_alternatives()[0];
    assert_eq!(unused.location.caller_span(), Some(&CallerSpan::new(7, 2)));
    let dead = &report.arms()[3];
    assert_eq!((dead.verdict(), dead.covered_by().collect()), (ArmVerdict::Redundant, vec![0]));
    assert_eq!(dead.location().and_then(Location::pointer), Some("/matches/0/arms/3"));
    assert_eq!(report.explanation().unwrap().arms[0].takes.patterns, ["(Int, _)"]);
    assert!(report.stats().unwrap().steps > 0 && !report.is_ok());

    assert!(checker.check_redundancy(&request).unwrap().matches()[0].missing_cases().is_empty());
    let mut completed = request.clone();
    completed.matches[0].arms.push(case.pattern().unwrap().into());
    assert!(checker.check_exhaustiveness(&completed).unwrap().is_ok());
}

#[test]
fn what_only_source_has_can_be_read() {
    let source = "let f g = try g () with _ -> 0 | Not_found -> 1
let h = function Other.A -> 0
let[@warning \"-8\"] k = function true -> 0";
    let response = Checker::new().check_ocaml(source).unwrap();
    assert_eq!(response.handlers()[0].arms[1].verdict(), ArmVerdict::Redundant);
    assert!(matches!(response.skipped()[0].location, Location::Span(span) if span.line == 2));
    assert_eq!(response.matches()[0].silenced(), [Finding::NonExhaustive]);
}

#[test]
fn goals_and_clauses() {
    let goal = |index| Goal::new(Type::named("tag", [plain(index)])).with_id(index);
    let request =
        Request::new([tag()]).with_semantics(Semantics::Finite).with_goal(goal("int")).with_goal(goal("char"));
    let request = request.with_match(Match::without_arms(plain("bool")));
    let checker = Checker::new();
    let goals = checker.inhabited(&request).unwrap().goals;
    assert!(goals.iter().map(|goal| goal.verdict).eq([GoalVerdict::Inhabited, GoalVerdict::Empty]));
    assert_eq!(goals[0].witness.as_ref().unwrap().pattern().unwrap(), constant("Int").of_type("tag"));
    assert!(checker.clauses(&request).unwrap().contains("inhabited(tag(int), 'Int')."));
    assert!(checker.check(&request).unwrap().matches()[0].missing().eq(["_"]));
}

#[test]
fn limits_of_a_request_and_of_a_checker() {
    let request = on(Type::tuple([plain("bool"), plain("bool")]), Pattern::tuple([constant("true"), constant("true")]));
    let starved = Checker::new().check(&request.clone().with_limits(Limits::default().with_steps(0))).unwrap();
    assert_eq!(starved.matches()[0].limit().unwrap().kind(), Some(LimitKind::Steps));

    let mut settings = Settings::default();
    (settings.max_depth, settings.threads, settings.engines) = (2, 0, 0);
    let shallow = Checker::with(settings).check_ocaml(ENDLESS).unwrap();
    assert_eq!(shallow.matches()[0].limit().unwrap().kind(), Some(LimitKind::Depth));
    settings.max_answer = 10;
    assert_eq!(first_error(&Checker::with(settings).check(&request).unwrap_err()).0, Some(Code::AnswerTooLarge));
}

#[test]
fn integers_keep_their_value() {
    let [least, greatest] = [Integer::from(i128::MIN), Integer::from(u128::MAX)];
    assert_eq!((least.to_i128(), least.to_u128()), (Some(i128::MIN), None));
    assert_eq!((greatest.to_i128(), greatest.to_string()), (None, u128::MAX.to_string()));
}
