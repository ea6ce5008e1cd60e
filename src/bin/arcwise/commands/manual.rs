use crate::args::Cli;
use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "arcwise", &mut script);
    script
}

/// One page, with a section for each command's own options.
pub fn man_page() -> Vec<u8> {
    let (cli, mut page) = (Cli::command(), Vec::new());
    let main = Man::new(cli.clone());
    // Writing to memory cannot fail.
    for section in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_options_section,
    ] {
        _ = section(&main, &mut page);
    }
    for command in cli.get_subcommands() {
        let mut options = Vec::new();
        _ = Man::new(command.clone().disable_help_flag(true)).render_options_section(&mut options);
        let about = command.get_about().map(ToString::to_string).unwrap_or_default();
        let heading = format!(".SH \"ARCWISE {}\"\n{about}", command.get_name().to_uppercase());
        page.extend(String::from_utf8_lossy(&options).replacen(".SH OPTIONS", &heading, 1).bytes());
    }
    _ = main.render_extra_section(&mut page);
    page
}
