#![no_main]

mod shared;

libfuzzer_sys::fuzz_target!(|body: &str| shared::inspect(shared::CHECKER.check_ocaml(body)));
