//! Outside test data, on both back ends.

use crate::languages::{GRAPHQL, JSON, PL0, TOML};

/// The files of a corpus folder whose names start and end so.
fn files(folder: &str, start: &str, end: &str) -> Vec<(String, Vec<u8>)> {
    let folder = std::path::Path::new(&std::env::var("LL1_CORPUS").expect("LL1_CORPUS names the corpus")).join(folder);
    let names = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names
        .filter(|name| name.starts_with(start) && name.ends_with(end))
        .map(|name| (name.clone(), std::fs::read(folder.join(name)).unwrap()))
        .collect()
}

#[test]
#[ignore = "needs the corpus"]
fn json_test_suite() {
    for (start, count, verdict) in [("y_", 95, Some(true)), ("n_", 188, Some(false)), ("i_", 35, None)] {
        let files = files("json", start, ".json");
        assert_eq!(files.len(), count);
        for (name, bytes) in files {
            let accepted = JSON.agreed(&String::from_utf8_lossy(&bytes)).is_ok() && str::from_utf8(&bytes).is_ok();
            assert_eq!(verdict.unwrap_or(accepted), accepted, "{name}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn pl0_programs() {
    let files = files("pl0", "", ".pl0");
    assert_eq!(files.len(), 10);
    files.iter().for_each(|(name, bytes)| assert_eq!(PL0.agreed(&ll1::decode(bytes)), Ok("()".into()), "{name}"));
}

#[test]
#[ignore = "needs the corpus"]
fn graphql_and_toml_verdicts() {
    for (language, total) in [(GRAPHQL, 107), (TOML, 619)] {
        let all = [("valid", true), ("invalid", false)].map(|(folder, verdict)| {
            let files = files(&format!("{}/{folder}", language.name), "", "");
            for (name, bytes) in &files {
                assert_eq!(language.agreed(&ll1::decode(bytes)).is_ok(), verdict, "{name}");
            }
            files.len()
        });
        assert_eq!(all[0] + all[1], total);
    }
}
