//! The `costgame` command.

fn main() -> std::process::ExitCode {
    costgame::run_command_line()
}
