//! The `xfacalc` command. Its modules use the library's public API alone.

mod batch;
mod cli;
#[cfg(feature = "server")]
mod server;

fn main() -> std::process::ExitCode {
    cli::main()
}
