#![no_main]

#[path = "../../tests/suite/round_trip.rs"]
mod round_trip;

libfuzzer_sys::fuzz_target!(|text: &str| {
    round_trip::check(text);
    round_trip::check_with_variables(text);
});
