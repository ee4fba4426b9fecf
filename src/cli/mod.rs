//! The command line: arguments, files and the terminal.

/// Runs the `costgame` command with this process's arguments.
pub fn run_command_line() -> std::process::ExitCode {
    todo!()
}
