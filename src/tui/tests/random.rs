//! Any keys, clicks, pastes and features, at any size.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use proptest::{collection::vec, prelude::*, sample::select};
use ratatui::style::{Color, Modifier};

use super::{pairs::FEATURES, *};
use crate::{
    tests::support::seeded,
    tui::{
        keys::{self, Key},
        terminal::Painter,
    },
};

#[derive(Clone, Debug)]
enum Move {
    Input(Event),
    Resize(u16, u16),
    /// Commands for the palette, whatever dialog was open.
    Commands(&'static [&'static str]),
}

/// What is done with the [`FEATURES`].
const USES: [&[&str]; 9] = [
    &["pin"],
    &["real code"],
    &["export x"],
    &["command line"],
    &["sweep window=none,3 decoder=jcf,cf"],
    &["sweep N=4,5 puncture=0,0.2"],
    &["error rate"],
    &["fixed points"],
    &["unsent 1"],
];
/// The analyst may ask this often whether to go on. Many answers on a short chain need no more.
const PATIENCE: usize = 1000;

fn moves() -> impl Strategy<Value = Move> {
    let bound: Vec<_> = keys::bindings()
        .flat_map(|binding| binding.keys)
        .map(|&(key, _)| match key {
            Key::Plain(code) => code.into(),
            Key::Shift(code) => KeyEvent::new(code, KeyModifiers::SHIFT),
            Key::Control(c) => KeyEvent::new(KeyCode::Char(c), KeyModifiers::CONTROL),
        })
        .collect();
    let editing = select(
        &[KeyCode::Enter, KeyCode::Esc, KeyCode::Backspace, KeyCode::Down, KeyCode::Left, KeyCode::Right][..],
    );
    let key = prop_oneof![8 => select(bound), 4 => editing.prop_map(KeyEvent::from), 1 => any::<char>().prop_map(|c| KeyCode::Char(c).into())];
    let kind = select(
        &[MouseEventKind::Down(MouseButton::Left), MouseEventKind::ScrollUp, MouseEventKind::ScrollDown][..],
    );
    let mouse = (kind, 0..130_u16, 0..45_u16).prop_map(|(kind, column, row)| MouseEvent {
        kind,
        column,
        row,
        modifiers: KeyModifiers::NONE,
    });
    let paste = prop_oneof![
        any::<String>(),
        Just("[1 1] [2 2]".into()),
        Just("3 3\r\x1b[2J界".into()),
        Just("0".into()),
        Just("0,1,2,3\n2,1,30,1".into())
    ];
    prop_oneof![
        14 => key.prop_map(|key| Move::Input(Event::Key(key))),
        4 => mouse.prop_map(|event| Move::Input(Event::Mouse(event))),
        1 => paste.prop_map(|text| Move::Input(Event::Paste(text))),
        2 => select(&FEATURES[..]).prop_map(Move::Commands),
        2 => select(&USES[..]).prop_map(Move::Commands),
        1 => (0..140_u16, 0..50_u16).prop_map(|(width, height)| Move::Resize(width, height)),
    ]
}

fn emulated(colour: Color) -> vt100::Color {
    match colour {
        Color::Reset => vt100::Color::Default,
        Color::Indexed(index) => vt100::Color::Idx(index),
        Color::Rgb(red, green, blue) => vt100::Color::Rgb(red, green, blue),
        named => panic!("the painter has no code for {named}"),
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn random_use_keeps_the_screen_true_and_the_exploration_savable(
        moves in vec(moves(), 100),
        preset in select(&["small-code", "ar4ja", "irregular", "two-waves", "in-phase", "window-holds"][..]),
        depth in select(&[ColourDepth::Truecolor, ColourDepth::Indexed, ColourDepth::Basic, ColourDepth::None][..]),
        glyphs in select(&[GlyphSet::Braille, GlyphSet::Blocks, GlyphSet::Ascii][..]),
    ) {
        let (mut session, mut painter, mut emulator) = (Session::new(preset, 100, 30), Painter::default(), vt100::Parser::new(50.try_into().unwrap(), 141.try_into().unwrap(), 0));
        let folder = tempfile::tempdir().unwrap();
        // A short chain and a small code keep every feature quick.
        session.type_in_palette(&["M 24", "L 3", "limit 200"]).hurry("\x1b");
        for step in moves {
            let is_feature = matches!(step, Move::Commands(_));
            match step {
                Move::Input(input) => session.state.input(input),
                Move::Resize(width, height) => session.state.screen = Rect::new(0, 0, width, height),
                Move::Commands(commands) => {
                    for command in commands {
                        session.state.dialog = None;
                        session.type_in_palette(&[command]);
                    }
                }
            }
            if is_feature {
                session.write_exports(folder.path());
                session.analyse_for(PATIENCE);
            }
            if let Some(Dialog::Batch(batch)) = &session.state.dialog {
                batch.commands.iter().for_each(|(_, line)| _ = line.read_back());
            }
            // A picture for the old size or view may be drawn before the player answers.
            session.draw(&PLAIN);
            session.play();
            let buffer = session.draw(&Theme { depth, glyphs, ..PLAIN });
            let bytes = painter.changes(buffer.clone());
            prop_assert!(bytes.is_ascii() || glyphs != GlyphSet::Ascii);
            emulator.process(bytes.as_bytes());
            // Emulators disagree on the width of exotic characters, which only a dialog or a notice can hold.
            if matches!(session.state.dialog, Some(Dialog::Prompt(_) | Dialog::Browser(_) | Dialog::Palette(_) | Dialog::Matrix(_))) || session.state.notice.is_some() {
                painter = Painter::default();
                continue;
            }
            for at in buffer.area.positions() {
                let (seen, meant) = (emulator.screen().cell(at.y, at.x).unwrap(), &buffer[at]);
                prop_assert_eq!(seen.contents().trim(), meant.symbol().trim());
                prop_assert_eq!(seen.bgcolor(), emulated(meant.bg));
                let attributes = [Modifier::BOLD, Modifier::UNDERLINED, Modifier::REVERSED];
                let meant_attributes = attributes.map(|attribute| meant.modifier.contains(attribute));
                prop_assert_eq!([seen.bold(), seen.underline(), seen.inverse()], meant_attributes);
                // A plain blank shows no foreground.
                if meant.symbol() != " " || !meant.modifier.is_empty() {
                    prop_assert_eq!(seen.fgcolor(), emulated(meant.fg));
                }
            }
        }
        let saved = session.state.preset().to_ron();
        prop_assert_eq!(Preset::parse(&saved, "saved").unwrap().to_ron(), saved);
    }
}
