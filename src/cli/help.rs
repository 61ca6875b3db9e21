//! The two lengths of help. `-h` only names the flags that the commands share, and `--help` explains them.

use clap::{Arg, Command};

use super::{reading_flags, setting_flags::HEADINGS};
use crate::{model::Setting, tui::TERMINAL};

const WIDTH: usize = 80;
/// The columns of a group's name.
const MARGIN: usize = 12;

/// The headings of the flags that every command with settings has.
fn shared_headings() -> impl Iterator<Item = &'static str> {
    HEADINGS.into_iter().map(|(_, heading)| heading).chain([reading_flags::HEADING])
}

pub fn is_shared(flag: &Arg) -> bool {
    shared_headings().any(|heading| flag.get_help_heading() == Some(heading))
}

/// `command` and all below it, with a summary in place of the shared flags in their `-h`.
pub fn shortened(command: Command) -> Command {
    let command = command.mut_subcommands(shortened);
    if !command.get_arguments().any(is_shared) {
        return command;
    }
    let is_summarised = |flag: &Arg| is_shared(flag) || flag.get_help_heading() == Some(TERMINAL);
    let headings = shared_headings().chain([TERMINAL]);
    let groups: String = headings.filter_map(|heading| group(&command, heading)).collect();
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let style = command.get_styles().get_header();
    let summary = format!(
        "{style}Settings{style:#}, with their defaults (--help explains them):\n{groups}\n{examples}"
    );
    command.after_help(summary).after_long_help(examples).mut_args(|flag| {
        let is_hidden = is_summarised(&flag);
        flag.hide_short_help(is_hidden)
    })
}

/// The flags under `heading`, side by side after its first word, if the `command` has any.
fn group(command: &Command, heading: &str) -> Option<String> {
    let mut flags =
        command.get_arguments().filter(|flag| flag.get_help_heading() == Some(heading)).peekable();
    flags.peek()?;
    let name = heading.split([' ', ',']).next()?;
    let (mut full_lines, mut line) = (String::new(), format!("{:MARGIN$}", format!("  {name}")));
    for flag in flags.map(in_brief) {
        if line.len() + flag.len() > WIDTH {
            full_lines += &format!("{}\n", line.trim_end());
            line = " ".repeat(MARGIN);
        }
        line += &format!("{flag}  ");
    }
    Some(format!("{full_lines}{}\n", line.trim_end()))
}

/// As in `-w 5`, `--sigma N` or `--uncoupled`.
fn in_brief(flag: &Arg) -> String {
    let name = match flag.get_short() {
        Some(letter) => format!("-{letter}"),
        None => format!("--{}", flag.get_long().unwrap_or_default()),
    };
    if !flag.get_action().takes_values() {
        return name;
    }
    let setting = Setting::ALL.iter().find(|setting| flag.get_id() == setting.name());
    let default = setting.and_then(|setting| setting.default_value()).map(|value| value.to_string());
    let placeholder = flag.get_value_names().and_then(<[_]>::first).map(ToString::to_string);
    format!("{name} {}", default.or(placeholder).unwrap_or_default())
}
