//! Prints a length of time in seconds: `cargo run -p ll1-example-build-script -- '1h 30m'`.

use std::time::Duration;

include!(concat!(env!("OUT_DIR"), "/duration.rs"));

fn main() -> Result<(), ll1::Error> {
    let text = std::env::args().nth(1).unwrap_or("1h 30m".into());
    println!("{} s", duration::parse_total(&text)?.as_secs());
    Ok(())
}

#[test]
fn adds_up_the_parts() {
    assert_eq!(duration::parse_total("1h 30m 5s"), Ok(Duration::from_secs(5405)));
    assert_eq!(duration::parse_total("1h 30").unwrap_err().to_string(), "1:6: expected a unit, found end of input");
}
