//! Noisy channels in the explorer.

use super::*;

#[test]
fn a_matched_wave_is_marked_and_measured_in_decibels() {
    let mut session = Session::new("noisy-wave", 80, 24);
    assert_screen("noise", session.press(" g60\r").screen());

    let screen = session.press(":ebn0 0.5\r⇥ 3⇥").screen();
    assert!(screen.contains("dB short of the threshold"), "{screen}");
    assert_eq!(session.press("T").state.settings().given_level(), Setting::Ebn0);
    assert!(session.state.threshold().flatten() > Some(session.state.settings().epsilon()));
    let before = session.state.settings().sigma();
    assert!(session.press("4→").state.settings().sigma() < before, "to the right, Es/N0 rises");
}

#[test]
fn pinning_compares_matched_with_exact_beside_a_real_code() {
    let mut session = Session::new("noisy-wave", 120, 40);
    session.press(":L 3\r:M 60\r:sigma 1\rp:method exact\r");
    let screen = session.press(":samples 1000\rc g3\r").screen();
    for words in ["prediction, exact", "pinned, matched", "real code", "±", "2 MiB"] {
        assert!(screen.contains(words), "{words}\n{screen}");
    }
    assert!(session.press("y").screen().contains("--sigma 1 --phase 45 --method exact --samples 1000"));
    assert!(session.press("\x1b:window 3\r").screen().contains("does not follow a window"));
}

#[test]
fn the_error_rates_run_along_ebn0_and_are_copied_as_a_command() {
    let mut session = Session::new("phase-sweep", 120, 40);
    let screen = session.press("C:M 96\r:error rate\r").screen();
    assert!(screen.contains("Eb/N0") && screen.contains("matched threshold"), "{screen}");
    let (report, _) = session.state.waterfall().unwrap();
    let errors: Vec<_> = report.rows.iter().map(|row| row.counts.tally.frame_errors).collect();
    assert!(matches!(errors[..], [100, .., 0]), "{errors:?}");
    assert!(session.press("y").screen().contains("ebn0=1.."), "{}", session.screen());
}

#[test]
fn a_code_lies_under_the_line_of_the_present_noise_just_if_it_decodes() {
    let mut session = Session::new("noisy-wave", 80, 24);
    session.press(":positions 10\r:w 2\r:ebn0 2.1\rSpuncture=0,0.1,0.2\r");
    let chart = session.state.chart().unwrap();
    let (noise, thresholds) = (&chart.series[0].points, &chart.series[1].points);
    let is_under: Vec<_> =
        noise.iter().zip(thresholds).map(|(noise, threshold)| threshold.y < noise.y).collect();
    assert_eq!(is_under, [0, 1, 2].map(|point| session.state.row_decodes(point).unwrap()));
    assert_eq!(is_under, [true, true, false]);
}

#[test]
fn work_that_does_not_fit_beside_the_run_is_not_started() {
    use crate::tests::support::settings;

    let large = settings("channel=gaussian & L=24 & method=exact & samples=2e6");
    let mut session = Session::of(Preset { settings: large, ..Preset::default() }, 80, 24);
    let screen = session.screen();
    assert!(screen.contains("1387 MiB") && screen.contains("no memory left"), "{screen}");
    for keys in ["t", "T", "Sdv=3,4\r", "\x1bxname\r"] {
        assert!(session.hurry(keys).screen().contains("2774 of 2048"), "{keys}: {}", session.screen());
    }
    assert!(session.hurry("\x1bp").screen().contains("the pinned run is hidden"));
    assert_eq!(session.state.job().pinned, None);
    let is_work = |effect: &Effect| matches!(effect, Effect::Analyse(request) if !request.points.is_empty());
    assert!(!session.state.effects.iter().any(is_work));

    // The pinned run, the present one and its search.
    assert!(session.hurry(":samples 100000\r").screen().contains("1527 MiB"), "{}", session.screen());
    assert!(session.state.job().pinned.is_some() && session.state.effects.iter().any(is_work));
}
