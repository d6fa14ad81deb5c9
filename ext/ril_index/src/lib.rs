//! What a project declares. Nothing here infers a type.
//!
//! A file becomes a [`outline::Outline`]. A [`world::World`] indexes those, and resolves their classes and constants
//! together with the signatures.

pub mod binding;
pub mod index;
pub mod libraries;
pub mod loading;
pub mod namespace;
pub mod outline;
pub mod signatures;
pub mod symbol;
pub mod world;
