//! Small requests that each bring a new GADT and reach Prolog. All traffic stays on loopback.

use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use inhabit::Checker;
use serde_json::json;

use crate::measure::{median, memory, service, timed};
use crate::support::{Server, ctor, named, one_match, run};

const SOAK_REQUESTS: usize = 1_000_000;
const SOAK_CLIENTS: usize = 4;
const WRK_REQUESTS: usize = 100_000;
const IN_PROCESS_REQUESTS: usize = 10_000;

/// A request that is exhaustive if `number` is odd. Names alone would not do to tell requests apart,
/// since the cache sees through them, so the GADT's index spells the number in base 8.
fn request(number: usize) -> String {
    const DIGITS: [&str; 8] = ["int", "bool", "char", "float", "string", "unit", "x", "y"];
    let tag = format!("tag{number}");
    // The cache also sees through the names of digits, so each stands once in a fixed order.
    let digits = (0..8).chain((0..7).map(|position| number >> (3 * position) & 7));
    let index = json!({ "kind": "tuple", "items": digits.map(|digit| json!({ "kind": "named", "name": DIGITS[digit] })).collect::<Vec<_>>() });
    let mut request =
        one_match(named("option", &[named(&tag, &[named(DIGITS[2 * (number % 2)], &[])])]), &[ctor("None", &[])]);
    let constructors = json!([{ "name": "Int", "result": [named("int", &[])] }, { "name": "Own", "result": [index] }]);
    request["types"] = json!([
        { "kind": "data", "name": tag, "params": ["a"], "constructors": constructors },
        { "kind": "opaque", "name": "x" },
        { "kind": "opaque", "name": "y" },
    ]);
    request.to_string()
}

fn wrk(server: &Server, path: &str, script: &[&std::ffi::OsStr]) -> f64 {
    let output = String::from_utf8(
        run(Command::new("wrk").args(["-t1", "-c32", "-d4s"]).args(script).arg(server.url(path)), b"").stdout,
    )
    .unwrap();
    assert!(!output.contains("Non-2xx") && !output.contains("Socket errors"), "{output}");
    output.lines().find_map(|line| line.strip_prefix("Requests/sec:")).unwrap().trim().parse().unwrap()
}

pub fn throughput() {
    let (directory, requests): (_, Vec<String>) =
        (tempfile::tempdir().unwrap(), (0..WRK_REQUESTS).map(request).collect());
    let (bodies, script) = (directory.path().join("bodies"), directory.path().join("script.lua"));
    std::fs::write(&bodies, requests.join("\n")).unwrap();
    let lua = format!(
        "local all, at = {{}}, 0
         function init() for body in io.lines({bodies:?}) do all[#all + 1] = wrk.format('POST', nil, nil, body) end end
         function request() at = at % #all + 1 return all[at] end"
    );
    std::fs::write(&script, lua).unwrap();
    let health = median(|| wrk(&service(), "/healthz", &[]));
    let checks = median(|| {
        let server = service();
        let rate = wrk(&server, "/check", &["-s".as_ref(), script.as_ref()]);
        assert_eq!(server.metric("inhabit_goal_cache_hits_total"), 0);
        rate
    });

    let in_process = |workers: usize| {
        median(|| {
            let checker = Checker::new();
            let check_all = |requests: &[String]| {
                let next = AtomicUsize::new(0);
                let work = || {
                    std::iter::from_fn(|| requests.get(next.fetch_add(1, Relaxed)))
                        .for_each(|request| drop(checker.check_json(request).unwrap()))
                };
                std::thread::scope(|scope| {
                    for _ in 0..workers {
                        std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, work).unwrap();
                    }
                });
            };
            let (warm_up, measured) = requests[..2 * IN_PROCESS_REQUESTS].split_at(IN_PROCESS_REQUESTS);
            check_all(warm_up);
            IN_PROCESS_REQUESTS as f64 / timed(|| check_all(measured)).0
        })
    };
    let (one, two) = (in_process(1), in_process(2));
    println!("| `/healthz` | `/check` | Ratio | One worker | Two workers | Ratio |\n|--:|--:|--:|--:|--:|--:|");
    println!("| {health:.0}/s | {checks:.0}/s | {:.3} | {one:.0}/s | {two:.0}/s | {:.2} |", checks / health, two / one);
}

pub fn soak() {
    let (server, next) = (service(), AtomicUsize::new(0));
    println!("| Requests | Memory |\n|--:|--:|");
    let client = || {
        for number in std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&number| number < SOAK_REQUESTS)
        {
            let answer = server.post_json("/check", &request(number)).ok();
            assert_eq!(answer["matches"][0]["verdict"], ["non_exhaustive", "exhaustive"][number % 2], "{answer}");
            if (number + 1) % (SOAK_REQUESTS / 10) == 0 {
                println!("| {} | {:.0} MB |", number + 1, memory(&server, "VmRSS"));
            }
        }
    };
    let (seconds, ()) = timed(|| std::thread::scope(|scope| (0..SOAK_CLIENTS).for_each(|_| drop(scope.spawn(client)))));
    let [goals, hits, retired, crashed] = [
        "goals_total",
        "goal_cache_hits_total",
        "engine_restarts_total{reason=\"retired\"}",
        "engine_restarts_total{reason=\"crashed\"}",
    ]
    .map(|name| server.metric(&format!("inhabit_{name}")));
    let peak = memory(&server, "VmHWM");
    println!(
        "\nAll right in {seconds:.0} s: {goals} goals, {hits} from the cache, {retired} engines retired, {crashed} crashed, peak {peak:.0} MB."
    );
}
