//! The tests that go through the public API and the command. They are one binary, which links once.

#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used, reason = "a test fails by panicking")]

mod support;

mod batch;
mod binding;
mod calculation;
mod check;
mod command;
mod events;
mod explain;
mod formtest;
mod input;
mod interface;
mod layers;
mod limits;
mod objects;
mod pdf;
#[cfg(feature = "server")]
mod server;
mod stored;
