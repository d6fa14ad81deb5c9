//! RBS files, and the folders that hold them.

mod bad_input;
mod folders;
