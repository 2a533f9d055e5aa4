fn main() -> std::process::ExitCode {
    denguelab::run()
}
