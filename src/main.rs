fn main() -> std::process::ExitCode {
    typegrade::main()
}
