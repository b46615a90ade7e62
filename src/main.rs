fn main() -> std::process::ExitCode {
    isosphere::run_command_line()
}
