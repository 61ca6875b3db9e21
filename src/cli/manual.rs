//! `relaywave man`: one page for the explorer and all commands.

use std::io::{self, Write};

use clap::Command;
use clap_mangen::Man;

use super::help;

pub fn render(program: &Command, out: &mut dyn Write) -> io::Result<()> {
    let page = Man::new(program.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    examples(program, out)?;
    for command in program.get_subcommands() {
        writeln!(out, ".SH \"COMMAND: {}\"", command.get_name())?;
        // The settings are the same for every command, and are listed above.
        let own = command.clone().disable_help_flag(true).mut_args(|arg| {
            let is_setting = help::is_shared(&arg);
            arg.hide(is_setting)
        });
        let (page, mut text) = (Man::new(own), Vec::new());
        page.render_description_section(&mut text)?;
        page.render_options_section(&mut text)?;
        let text = String::from_utf8_lossy(&text);
        text.lines().filter(|line| !line.starts_with(".SH")).try_for_each(|line| writeln!(out, "{line}"))?;
        for action in command.get_subcommands() {
            writeln!(out, ".TP\n\\fB{}\\fR\n{}", action.get_name(), action.get_about().unwrap_or_default())?;
        }
        examples(command, out)?;
    }
    Ok(())
}

fn examples(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    writeln!(out, ".PP\n.nf\n{}\n.fi", text.replace('-', "\\-"))
}
