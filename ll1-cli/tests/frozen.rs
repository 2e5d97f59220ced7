//! The commands of the first release keep working.

#[path = "../../tests/frozen/command.rs"]
mod command;
