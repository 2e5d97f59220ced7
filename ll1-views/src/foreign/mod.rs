//! Readers for the files of other tools. Only the command needs them, so a macro's user does not compile them.

mod antlr;
mod jflap;
mod latex;

use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::model::Draft;
use ll1_syntax::read::{Foreign, Reader};

type Result<T> = std::result::Result<T, Diagnostic>;

pub(crate) fn read(format: Foreign, reader: &mut Reader<'_>) -> Result<Draft> {
    match format {
        Foreign::Antlr => antlr::read(reader),
        Foreign::Latex => latex::read(reader),
        Foreign::Jflap => jflap::read(reader),
    }
}
