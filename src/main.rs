//! The `eventbook` program.

fn main() -> std::process::ExitCode {
    eventbook::run()
}
