//! The command lines that reports give must be read back as they were meant.

use clap::{CommandFactory, FromArgMatches, Parser};
use proptest::{prelude::*, sample::select};

use super::{Cli, experiment::Experiment};
use crate::{
    analysis::{Variation, combinations},
    files::COMMANDS,
    model::{Settings, Work},
    report::{CommandLine, Vary},
    tests::{saving::settings, support::seeded},
};

impl CommandLine {
    /// The settings of each command in it, which the program must accept.
    pub fn read_back(&self) -> Vec<Settings> {
        let read = |words: &[String]| {
            let matches = Cli::command().try_get_matches_from(words).unwrap();
            let (_, flags) = matches.subcommand().unwrap();
            let varied = flags.try_get_many::<Variation>("vary").ok().flatten();
            let varied: Vec<_> = varied.into_iter().flatten().cloned().collect();
            let resolved = Experiment::from_arg_matches(flags)
                .unwrap()
                .resolve(Work::Everything, Vary::Just(&varied))
                .unwrap();
            assert!(!resolved.notes.iter().any(|note| note.text.contains("does not apply")), "{self}");
            resolved.preset.settings
        };
        shlex::split(&self.to_string()).unwrap().split(|word| word == "&&").map(read).collect()
    }
}

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    experiment: Experiment,
    #[arg(long)]
    vary: Vec<Variation>,
}

const SWEEPS: &[&[&str]] = &[
    &[],
    &["dv=3,4", "L=2,3"],
    &["N=2..3", "e=0.1"],
    &["window=none,3"],
    &["lambda=3:1|2:0.5,4:0.5"],
    &["ensemble=regular,irregular"],
    &["matrix=[1 1] [1 2]|[3 3]"],
];

#[test]
fn a_search_is_given_e_only_where_it_can_matter() {
    let line = |changes, variations: &[Variation]| {
        CommandLine::searching(&crate::tests::support::settings(changes), variations).to_string()
    };
    assert_eq!(line("e=0.3", &[]), "relaywave threshold");
    assert_eq!(line("e=0.3 & decoder=df", &[]), "relaywave threshold -e 0.3 --decoder df");
    assert!(line("e=0.3 & lambda=2:0.5,8:0.5", &[]).starts_with("relaywave threshold -e 0.3 "));
    assert!(line("e=0.3", &["decoder=jcf,df".parse().unwrap()]).starts_with("relaywave sweep -e 0.3 "));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_flags_give_the_same_points_again(settings in settings(), sweep in select(SWEEPS)) {
        let variations: Vec<Variation> = sweep.iter().map(|source| source.parse().unwrap()).collect();
        let Ok(points) = combinations(&settings, &variations) else { return Ok(()) };
        let line = CommandLine::varying("", &settings, Work::Everything, &variations);
        let flags = Flags::try_parse_from(shlex::split(&line.to_string()).unwrap()).unwrap();
        prop_assert_eq!(flags.experiment.resolve(Work::Everything, Vary::Just(&flags.vary)).unwrap().points, points);
    }
}

#[test]
fn the_store_knows_the_name_of_every_command() {
    let mut command = Cli::command();
    command.build();
    assert_eq!(command.get_subcommands().map(clap::Command::get_name).collect::<Vec<_>>(), COMMANDS);
}
