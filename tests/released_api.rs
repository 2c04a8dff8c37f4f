//! What the first release made public keeps compiling, and keeps its meaning. It needs no default feature.

use std::error::Error;
use std::fmt::Debug;
use std::process::ExitCode;

use inhabit::{ArmReport, ArmVerdict, Checker, MatchReport, Problem, Response, Verdict};
use serde::Serialize;
use serde::de::DeserializeOwned;

const REQUEST: &str = r#"{ "matches": [{
    "id": "negate",
    "scrutinee": { "kind": "named", "name": "bool" },
    "arms": [
        { "pattern": { "kind": "constructor", "name": "true" } },
        { "pattern": { "kind": "constructor", "name": "true" } }
    ]
}] }"#;

const fn is_shared<T: Debug + Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + 'static>() {}
const fn is_data<T: Clone + Serialize + DeserializeOwned>() {}
const fn is_word<T: Copy + Eq>() {}
const fn has_default<T: Default>() {}
const fn is_error<T: Error>() {}

const _: () = {
    is_shared::<(Checker, Response, MatchReport, ArmReport, Problem, Verdict, ArmVerdict)>();
    is_data::<(Response, MatchReport, ArmReport, Problem, Verdict, ArmVerdict)>();
    is_word::<(Verdict, ArmVerdict)>();
    has_default::<(Checker, MatchReport)>();
    is_error::<Problem>();
};

const _: fn() -> ExitCode = inhabit::run_command_line;
const _: fn() -> Checker = Checker::new;
const _: fn(&Checker, &str) -> Result<Response, Problem> = Checker::check_json;
const _: fn(&Checker, &str) -> Result<Response, Problem> = Checker::check_ocaml;
const _: fn(&Response) -> bool = Response::is_ok;
const _: fn(&Response) -> &[MatchReport] = Response::matches;
const _: fn(&MatchReport) -> &str = MatchReport::id;
const _: fn(&MatchReport) -> Verdict = MatchReport::verdict;
const _: fn(&MatchReport) -> &[ArmReport] = MatchReport::arms;
const _: fn(&ArmReport) -> ArmVerdict = ArmReport::verdict;

#[test]
fn an_answer_reads_as_it_did() {
    let response = Checker::new().check_json(REQUEST).unwrap();
    let saved: Response = serde_json::from_str(&serde_json::to_string(&response).unwrap()).unwrap();
    for response in [response, saved] {
        let report = &response.matches()[0];
        assert_eq!((response.is_ok(), report.id(), report.verdict()), (false, "negate", Verdict::NonExhaustive));
        assert_eq!(report.missing().collect::<Vec<&str>>(), ["false"]);
        assert!(report.arms().iter().map(ArmReport::verdict).eq([ArmVerdict::Useful, ArmVerdict::Redundant]));
    }
}

#[test]
fn source_is_read_and_refused() {
    let checker = Checker::default();
    let source = "type _ t = Int : int t  let f : char t option -> unit = function None -> ()";
    assert!(checker.check_ocaml(source).unwrap().is_ok());
    let problem = checker.check_json(&REQUEST.replace("bool", "boool")).unwrap_err();
    assert_eq!(problem.to_string(), "unknown type `boool`; did you mean `bool`?");
}

#[test]
fn verdicts_keep_their_names() {
    use ArmVerdict::{Inaccessible, NotRefuted, Redundant, Refuted, Unknown, Unreachable, Useful};
    let of_matches = [Verdict::Exhaustive, Verdict::NonExhaustive, Verdict::Unknown];
    assert_eq!(serde_json::to_string(&of_matches).unwrap(), r#"["exhaustive","non_exhaustive","unknown"]"#);
    assert_eq!(
        serde_json::to_string(&[Useful, Redundant, Unreachable, Inaccessible, Refuted, NotRefuted, Unknown]).unwrap(),
        r#"["useful","redundant","unreachable","inaccessible","refuted","not_refuted","unknown"]"#
    );
}
