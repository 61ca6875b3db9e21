//! What the name before a distribution, as in `λ(x) =`, says about it.

use crate::model::{Perspective, Setting, text::quoted};

/// The names of the textbooks: Greek for the edge perspective, and capitals for the node perspective.
const KNOWN: &[(&[&str], Setting, Perspective)] = &[
    (&["λ", "lambda", "lam", "lmbda"], Setting::Lambda, Perspective::Edge),
    (&["ρ", "rho"], Setting::Rho, Perspective::Edge),
    (&["L", "Λ"], Setting::Lambda, Perspective::Node),
    (&["R", "P", "Ρ"], Setting::Rho, Perspective::Node),
];

/// The perspective that `name` stands for, if it is known. `marked` is the one that the user spelt out.
pub(super) fn perspective(
    name: &str,
    setting: Setting,
    marked: Option<Perspective>,
) -> Result<Option<Perspective>, String> {
    let name = name.trim();
    let (symbol, argument) = name.rsplit_once('(').unwrap_or((name, "x)"));
    let is_one_letter = matches!(argument.trim().strip_suffix(')').map(str::trim), Some(letter)
        if letter.chars().count() == 1 && letter.chars().all(char::is_alphabetic));
    if !is_one_letter || symbol.contains(['+', '-', '/']) || !symbol.starts_with(is_start_of_name) {
        return Err(format!("{} is not a name such as λ(x)", quoted(name)));
    }
    let letters = symbol.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let known = KNOWN.iter().find(|(names, ..)| names.contains(&letters));
    if let Some((_, owner, _)) = known.filter(|&&(_, owner, _)| owner != setting) {
        return Err(format!("{} belongs in {}", quoted(name), owner.name()));
    }
    // Authors use accents, and the capital in code, for either perspective.
    let is_accented = symbol.contains(|c| matches!(c, '\\' | '\'' | '′' | '~' | '\u{300}'..='\u{36f}'));
    let is_unclear = is_accented || ["Lambda", "Rho"].contains(&letters) || symbol.contains("node");
    match marked {
        None if is_unclear => Err(format!(
            "{} may be the shares of edges or of nodes; put edge or node before it",
            quoted(name)
        )),
        _ => Ok(marked.or(known.map(|&(_, _, perspective)| perspective))),
    }
}

fn is_start_of_name(c: char) -> bool {
    c.is_alphabetic() || c == '\\'
}
