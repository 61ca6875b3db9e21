//! Reads a degree distribution as papers print it and as programs hold it.

mod name;
mod polynomial;
mod spelling;
#[cfg(test)]
mod tests;

use crate::model::{Degrees, MAX_DEGREE, Note, Perspective, Setting, number, text::quoted};

const FORMS: &str = "write degrees and their shares of the edges, as in 2:0.25,4:0.75, or the polynomial \
                     0.25x+0.75x^3; put node before either for shares of the nodes";

/// Degrees or exponents, each with its share.
type Terms = Vec<(u32, f64)>;

/// Reads the value of `setting`, which is λ or ρ.
pub(super) fn read(setting: Setting, source: &str, notes: &mut Vec<Note>) -> Result<Degrees, String> {
    let text = spelling::respell(source);
    let (marked, text) = split_mark(&text);
    let (name, shares) = match (listed(text)?, text.split_once('=')) {
        (Some((name, pairs)), _) => (Some(name), Shares::ByDegree(pairs)),
        (None, Some((name, rest))) => (Some(name), Shares::read(rest)?),
        (None, None) => (None, Shares::read(text)?),
    };
    let perspective = match name {
        Some(name) => name::perspective(name, setting, marked)?.unwrap_or_else(|| {
            let name = quoted(name);
            notes.push(Note::warning(format!(
                "{name} was taken as shares of edges; edge or node before it settles it"
            )));
            Perspective::Edge
        }),
        None => marked.unwrap_or(Perspective::Edge),
    };
    match (perspective, shares) {
        (Perspective::Edge, Shares::ByDegree(terms)) => Degrees::new(terms),
        (Perspective::Edge, Shares::ByExponent(terms)) => {
            Degrees::new(terms.into_iter().map(|(exponent, share)| (exponent + 1, share)))
        }
        (Perspective::Node, Shares::ByDegree(terms) | Shares::ByExponent(terms)) => {
            let degrees = Degrees::of_nodes(terms)?;
            notes.push(Note::new(format!("read {} as shares of nodes, not of edges", setting.name())));
            Ok(degrees)
        }
    }
}

enum Shares {
    ByDegree(Terms),
    /// In the edge perspective, an exponent is one below its degree.
    ByExponent(Terms),
}

impl Shares {
    fn read(text: &str) -> Result<Self, String> {
        let text = text.trim().trim_start_matches("@(x)").trim_start_matches("lambda x:");
        if text.contains(':') {
            return pairs(text).map(Self::ByDegree);
        }
        let mut items =
            text.split([',', ';', ' ', '[', ']', '(', ')', '{', '}']).filter(|item| !item.is_empty());
        let is_list = items.clone().count() > 1 || text.starts_with('[');
        if is_list && items.all(|item| polynomial::constant(item).is_ok()) {
            return Err(format!(
                "a bare list does not say which number is which, and may begin at either end; {FORMS}"
            ));
        }
        match polynomial::constant(text) {
            Ok(alone) if alone != 1.0 => Err(format!("{} is a single number; {FORMS}", quoted(text))),
            _ => polynomial::terms(text).map(Self::ByExponent),
        }
    }
}

/// Parts a leading `node` or `edge` from the rest.
fn split_mark(text: &str) -> (Option<Perspective>, &str) {
    let (word, rest) = text.split_once([' ', ':']).unwrap_or((text, ""));
    let marked = match word.to_lowercase().trim_end_matches("-perspective") {
        "node" | "nodes" => Perspective::Node,
        "edge" | "edges" => Perspective::Edge,
        _ => return (None, text),
    };
    (Some(marked), rest.trim_start().trim_start_matches("perspective").trim_start_matches([' ', ':']))
}

/// The items of a list, in which spaces may stand around `:`, `=` and `/`.
fn items(list: &str) -> Vec<String> {
    let close_up = |list: String, sign| list.split(sign).map(str::trim).collect::<Vec<_>>().join(sign);
    let list = [":", "=", "/"].into_iter().fold(list.to_owned(), close_up);
    list.split([',', ';', ' ']).filter(|item| !item.is_empty()).map(String::from).collect()
}

fn pair(degree: &str, share: &str) -> Result<(u32, f64), String> {
    let degree = number::whole(degree, 0, MAX_DEGREE.into()).map_err(|why| format!("degree {why}"))?;
    Ok((degree as u32, polynomial::constant(share)?))
}

/// `2:0.25,4:0.75`, bare or as a dictionary.
fn pairs(text: &str) -> Result<Terms, String> {
    let list = text.strip_prefix(['{', '[']).and_then(|rest| rest.strip_suffix(['}', ']'])).unwrap_or(text);
    let read = |item: &String| match item.split_once(':') {
        Some((degree, share)) => pair(degree.trim_matches(['"', '\'']), share),
        None => Err(format!("{} is not degree:fraction, as in 3:0.6 (with no decimal comma)", quoted(item))),
    };
    items(list).iter().map(read).collect()
}

/// The name and the shares of `λ_2 = 0.25, λ_4 = 0.75`; `None` if `text` is no such list.
fn listed(text: &str) -> Result<Option<(&str, Terms)>, String> {
    let name = text.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let read = |item: &String| {
        let (index, share) = item.strip_prefix(name)?.split_once('=')?;
        let degree = index.trim_matches(['_', '{', '}']);
        let is_entry = degree.parse::<u32>().is_ok() && polynomial::constant(share).is_ok();
        is_entry.then(|| pair(degree, share))
    };
    let items = items(text);
    if name.is_empty() || items.first().and_then(read).is_none() {
        return Ok(None);
    }
    let like_the_first = |item| read(item).ok_or(format!("{} is not like {name}_3 = 0.6", quoted(item)))?;
    Ok(Some((name, items.iter().map(like_the_first).collect::<Result<_, _>>()?)))
}
