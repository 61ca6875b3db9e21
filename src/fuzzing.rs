//! What must hold for any bytes at the readers. `.ci/fuzz` calls this, and so do the seeded tests.

use crate::{
    files::{Choices, Entries, Given, Header, Preset, Source, decode},
    model::{Ensemble, Result, Setting, Settings},
    view::Choice,
};

/// A few bytes can rightly ask for a matrix of megabytes or a code of gigabytes. Only smaller ones are saved
/// or built.
const MAX_SIZE: usize = 100_000;

/// The first byte makes the choices, and the others are the file.
pub fn matrix(bytes: &[u8]) {
    let Some((&flags, file)) = bytes.split_first() else { return };
    let Ok(text) = decode(file) else { return };
    let given = Given { sources: vec![Source::of_text(&text)], choices: choices(flags.into()) };
    let reading = match given.read() {
        Ok(reading) => reading,
        Err(error) => return check(Err(error)),
    };
    check(reading.ensemble().and_then(|import| import.apply(&Settings::default())));
    if reading.code_size() <= MAX_SIZE
        && let Ok(code) = reading.code()
    {
        assert!((1..=code.n()).contains(&code.transmitted()));
    }
}

/// Half of all bytes choose nothing.
fn choices(flags: usize) -> Choices {
    if flags < 128 {
        return Choices::default();
    }
    Choices {
        entries: Entries::NAMED.get(flags % 8).map(|&(entries, _)| entries),
        header: Header::NAMED.get(flags / 8 % 8).map(|&(header, _)| header),
        transpose: [Some(true), Some(false)].get(flags % 5).copied().flatten(),
        lifting: flags.is_multiple_of(3).then_some(flags % 13 + 1),
        unsent: (flags >= 192).then(|| vec![flags % 7 + 1]),
    }
}

/// The bytes are the value of λ, and then of ρ.
pub fn degrees(bytes: &[u8]) {
    for setting in [Setting::Lambda, Setting::Rho] {
        check(Settings::default().with(setting, String::from_utf8_lossy(bytes)));
    }
}

/// The bytes are a preset file.
pub fn preset(bytes: &[u8]) {
    if let Ok(text) = decode(bytes) {
        check(Preset::parse(&text, "fuzz").map(|preset| preset.settings));
    }
}

/// What is accepted has a rate, and opens the same once saved. A refusal holds no control characters.
pub(crate) fn check(result: Result<Settings>) {
    match result {
        Ok(settings) => {
            assert!(settings.rate().is_finite());
            if let Ensemble::Protograph { graph, .. } = settings.ensemble()
                && graph.rows() * graph.columns() > MAX_SIZE
            {
                return;
            }
            let saved = Preset { settings: settings.clone(), ..Preset::default() }.to_ron();
            let opened = Preset::parse(&saved, "saved").map(|preset| preset.settings);
            assert_eq!(opened.map_err(|error| error.to_string()), Ok(settings), "{saved}");
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    }
}
