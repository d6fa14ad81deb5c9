//! RBS files, and the folders that hold them.

mod folders;
