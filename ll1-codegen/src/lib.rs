//! Generates an `ll1` parser from a grammar file, in a build script.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), ll1_codegen::Error> {
//!     ll1_codegen::compile("src/calc.ll1")
//! }
//! ```
//!
//! The crate then depends on `ll1` and has `include!(concat!(env!("OUT_DIR"), "/calc.rs"));`.

#[cfg(feature = "build")]
mod build_script;
mod emit;
mod expand;
mod load;

#[cfg(feature = "build")]
pub use build_script::{Error, compile, compile_as};

/// The interface to the macro and the binary. It changes without notice.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "build")]
    pub use crate::build_script::{source_code, types_code};
    pub use crate::expand::expand;
    pub use crate::load::{Loader, real_path};
}
