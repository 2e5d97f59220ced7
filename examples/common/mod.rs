//! What the examples share: where the input comes from, and how errors end the program.

// Each example uses only some of this.
#![allow(dead_code)]

use std::io::{IsTerminal, Read};
use std::process::{ExitCode, exit};

/// An input, and what to call it in messages.
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// Reads `path`, where `-` is standard input. With no path it takes what is piped in, or else `sample`.
    pub fn read(path: Option<String>, sample: &str) -> Self {
        Self::decoded(path, sample, |bytes| Ok(ll1::decode(&bytes)))
    }

    /// The same, for a language that says how its bytes are text.
    pub fn decoded(path: Option<String>, sample: &str, decode: fn(Vec<u8>) -> Result<String, String>) -> Self {
        let (name, mut bytes) = (path.clone().filter(|path| path != "-").unwrap_or("<stdin>".into()), Vec::new());
        let read = match path.as_deref() {
            None if std::io::stdin().is_terminal() => Ok(0),
            None | Some("-") => std::io::stdin().read_to_end(&mut bytes),
            Some(path) => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
        };
        match read {
            Ok(0) if path.is_none() => Self { name: "<sample>".into(), text: sample.into() },
            Ok(_) => Self { text: decode(bytes).unwrap_or_else(|error| fail(1, &format!("{name}: {error}"))), name },
            Err(error) => fail(2, &format!("cannot read {name}: {error}")),
        }
    }

    /// Prints `errors` with their source lines. The status is 1 if there are any.
    pub fn report(&self, errors: &[ll1::Error]) -> ExitCode {
        errors.iter().for_each(|error| eprintln!("{}", error.render(&self.name, &self.text)));
        ExitCode::from(u8::from(!errors.is_empty()))
    }

    /// Shows the tree of a parse, or reports its errors.
    pub fn show_tree(&self, parse: &ll1::Parse<'_>) -> ExitCode {
        if parse.errors().is_empty() {
            print!("{}", parse.tree().indented());
        }
        self.report(parse.errors())
    }

    /// Shows the value of a parse, or reports its error.
    pub fn show<T>(&self, result: Result<T, ll1::Error>, show: impl FnOnce(T)) -> ExitCode {
        self.report(result.map(show).err().as_slice())
    }
}

/// Ends the program with a message.
pub fn fail(status: i32, message: &str) -> ! {
    eprintln!("error: {message}");
    exit(status)
}
