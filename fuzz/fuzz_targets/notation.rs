#![no_main]

mod shared;

use shared::CHECKER;

libfuzzer_sys::fuzz_target!(|body: &str| {
    shared::inspect(CHECKER.check_notation(body));
    // Whatever is read can be written, and is then read as the same.
    if let Ok(json) = CHECKER.notation_to_json(body) {
        let notation = CHECKER.json_to_notation(&json).expect("its JSON is a request");
        assert_eq!(CHECKER.notation_to_json(&notation).expect("what is written can be read"), json);
    }
});
