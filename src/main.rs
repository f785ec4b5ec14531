//! The `xfacalc` command. Its modules use the library's public API alone.

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
