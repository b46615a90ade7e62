fn main() -> color_eyre::Result<std::process::ExitCode> {
    color_eyre::install()?;
    Ok(isosphere::run_command_line())
}
