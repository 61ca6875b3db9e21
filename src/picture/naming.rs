//! Names for several settings together: what they share, and what tells them apart.

use std::cmp::Reverse;

use crate::{
    model::{Setting, Settings, Work, text::printable, title},
    report::Caveat,
};

/// A longer value, such as a matrix, is cut short and numbered.
const LONGEST_VALUE: usize = 14;

/// The settings but e that the `work` uses and that differ among `points`. In a sweep, they come in the
/// order of its variations, since the first of those is the last to change.
pub fn differing(points: &[&Settings], work: Work) -> Vec<Setting> {
    let first_change = |setting: Setting| {
        let first = points.first()?.value(setting);
        Some((setting, points.iter().position(|point| point.value(setting) != first)?))
    };
    let is_relevant = |&setting: &Setting| {
        !setting.is_level() && work.uses(setting, points.iter().copied()) && is_named(points, setting)
    };
    let mut changes: Vec<_> =
        Setting::ALL.iter().copied().filter(is_relevant).filter_map(first_change).collect();
    changes.sort_by_key(|&(_, index)| Reverse(index));
    changes.into_iter().map(|(setting, _)| setting).collect()
}

/// The length is given once: in positions if some point has no L, and else as L. That a window has iterations
/// of its own, in place of the limit, goes without saying, and so does that only some channels have a gain.
fn is_named(points: &[&Settings], setting: Setting) -> bool {
    if matches!(setting, Setting::WindowIter | Setting::MaxIter) || setting.is_of_noise() {
        let mut values = points.iter().filter_map(|point| point.value(setting));
        return values.next().is_some_and(|first| values.any(|other| other != first));
    }
    let is_even =
        |point: &&Settings| point.applies(Setting::Positions) && !point.applies(Setting::HalfLength);
    !setting.is_length() || points.iter().any(is_even) == (setting == Setting::Positions)
}

/// The value of `setting` at each of `points`, in brief. Values that differ get texts that differ.
pub fn brief_values(points: &[&Settings], setting: Setting) -> Vec<String> {
    let mut long_ones = Vec::new();
    let mut brief = |point: &Settings| {
        let Some(text) =
            point.rounded_value(setting).map(|value| value.to_string()).filter(|text| !text.is_empty())
        else {
            return "-".into();
        };
        if text.chars().count() <= LONGEST_VALUE || setting.spec().domain.is_numeric() {
            return printable(&text);
        }
        let start: String = text.chars().take(LONGEST_VALUE - 4).collect();
        let index = long_ones.iter().position(|other| *other == text).unwrap_or_else(|| {
            long_ones.push(text);
            long_ones.len() - 1
        });
        format!("{}…#{}", printable(&start), index + 1)
    };
    points.iter().map(|point| brief(point)).collect()
}

/// For each of `points`, the values that it has of `settings`, as in `cf, dv 3`.
pub fn names(points: &[&Settings], settings: &[Setting]) -> Vec<String> {
    let mut parts = vec![Vec::new(); points.len()];
    for &setting in settings {
        let speaks_for_itself =
            matches!(setting, Setting::Decoder | Setting::Channel | Setting::Ensemble | Setting::Method);
        for ((parts, point), value) in parts.iter_mut().zip(points).zip(brief_values(points, setting)) {
            if point.applies(setting) {
                parts.push(if speaks_for_itself {
                    value
                } else {
                    format!("{} {value}", setting.spec().label)
                });
            }
        }
    }
    parts.into_iter().map(|parts| parts.join(", ")).collect()
}

/// The ensemble of `points`, with names in place of the numbers that differ, as in `(dv,6,64,w)`.
pub fn shared_ensemble(points: &[&Settings]) -> Option<String> {
    let (first, differing) = (points.first()?, differing(points, Work::Threshold));
    let (regular, coupling) =
        ([Setting::Dv, Setting::Dc], [Setting::HalfLength, Setting::Positions, Setting::Width]);
    let shapes = [Setting::Ensemble, Setting::Lambda, Setting::Rho, Setting::Protograph];
    if differing.iter().any(|setting| shapes.contains(setting)) {
        return None;
    }
    if !differing.iter().any(|setting| regular.contains(setting) || coupling.contains(setting)) {
        return Some(title::ensemble(first));
    }
    let part = |setting: Setting| {
        let (value, name) = (first.get(setting)?, setting.spec().label);
        Some(match setting {
            _ if differing.contains(&setting) => name.into(),
            Setting::Positions => format!("{name}={value}"),
            _ => value,
        })
    };
    let kind = (!first.applies(Setting::Dv)).then(|| first.ensemble().kind().name().to_owned());
    let numbers = regular.into_iter().chain(coupling).filter(|&setting| is_named(points, setting));
    Some(format!("({})", kind.into_iter().chain(numbers.filter_map(part)).collect::<Vec<_>>().join(",")))
}

/// What `points` share of the puncturing, the decoder, the channel and the window.
pub fn shared_conditions(points: &[&Settings]) -> String {
    let Some(first) = points.first() else { return String::new() };
    let differing = differing(points, Work::Threshold);
    let parts = [
        (Setting::Puncture, (first.puncture() > 0.0).then(|| format!("punctured {}", first.puncture()))),
        (Setting::Decoder, Some(first.decoder().to_string())),
        (Setting::Channel, Some(format!("on {}", shared_channel(points)))),
    ];
    let shared = parts.into_iter().filter(|(setting, _)| !differing.contains(setting));
    let mut text = shared.filter_map(|(_, part)| part).collect::<Vec<_>>().join(" ");
    let of_window = [Setting::Window, Setting::WindowIter].into_iter();
    for setting in of_window.filter(|setting| first.window().is_some() && !differing.contains(setting)) {
        text += &format!(", {}", names(&[first], &[setting]).concat());
    }
    text
}

/// With the gain and the phase, as far as `points` share them.
fn shared_channel(points: &[&Settings]) -> String {
    points[0].channel().title_without(&differing(points, Work::Threshold))
}

/// What a picture of `points` must say if any of them is only matched to its noise.
pub fn approximation(points: &[&Settings]) -> Option<String> {
    Caveat::if_matched(points).map(Caveat::brief)
}

/// All that [`title::of`] would say of every one of `points`.
pub fn shared_title(points: &[&Settings]) -> String {
    let method = points.first().and_then(|first| first.method());
    let method = method.filter(|&method| points.iter().all(|point| point.method() == Some(method)));
    let method = method.map_or(String::new(), |method| format!(", {}", method.name()));
    let title =
        format!("{} {}{method}", shared_ensemble(points).unwrap_or_default(), shared_conditions(points));
    title.trim().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn described(variations: &[&str]) -> (String, String) {
        let points = Settings::default().vary(variations).unwrap();
        let points: Vec<_> = points.iter().collect();
        (shared_title(&points), names(&points, &differing(&points, Work::Threshold)).join(" | "))
    }

    #[test]
    fn a_title_has_only_what_is_shared_and_the_names_have_the_rest() {
        let cases: [(&[&str], _, _); 4] = [
            (
                &["w=2,3", "decoder=jcf,cf"],
                "(4,6,64,w) on deep-fade",
                "w 2, jcf | w 2, cf | w 3, jcf | w 3, cf",
            ),
            (&["N=9,10"], "(4,6,N,5) jcf on deep-fade", "N 9 | N 10"),
            (&["puncture=0.1,0.2", "channel=bec"], "(4,6,64,5) jcf on bec", "puncture 0.1 | puncture 0.2"),
            (
                &["protograph=[1 1 1 1 1 1 1 2]|[1 1 1 1 1 1 1 3]"],
                "jcf on deep-fade",
                "matrix [1 1 1 1 1…#1 | matrix [1 1 1 1 1…#2",
            ),
        ];
        for (variations, title, names) in cases {
            assert_eq!(described(variations), (title.into(), names.into()));
        }
    }
}
