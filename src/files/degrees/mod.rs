//! Reads a degree distribution.

use crate::model::{
    Degrees, MAX_DEGREE, number,
    text::{plain, quoted},
};

/// Reads `2:0.4,3:0.6` or `0.4x+0.6x^2`.
pub(super) fn read(source: &str) -> Result<Degrees, String> {
    let source: String = source.to_lowercase().chars().map(plain).collect();
    Degrees::new(if source.contains(':') { pairs(&source) } else { monomials(&source) }?)
}

fn pairs(source: &str) -> Result<Vec<(u32, f64)>, String> {
    let source = source.split(':').map(str::trim).collect::<Vec<_>>().join(":");
    let pair = |term: &str| {
        let (degree, share) = term.split_once(':').ok_or_else(|| {
            format!("{} is not degree:fraction, as in 3:0.6 (with no decimal comma)", quoted(term))
        })?;
        let degree = number::whole(degree, 1, MAX_DEGREE.into()).map_err(|why| format!("degree {why}"))?;
        Ok((degree as u32, number::real(share)?))
    };
    source.split([',', ';', ' ', '\n']).filter(|term| !term.is_empty()).map(pair).collect()
}

fn monomials(source: &str) -> Result<Vec<(u32, f64)>, String> {
    let source = source.replace("**", "^").replace('²', "^2").replace('³', "^3").replace("e+", "e");
    let monomial = |term: &str| {
        let (share, exponent) = match term.split_once('x').map(|(share, power)| (share, power.trim())) {
            None => (term, 0),
            Some((share, "")) => (share, 1),
            Some((share, power)) => {
                let power = power.strip_prefix('^').ok_or_else(|| {
                    format!("{} is not a term such as 0.6x^2; join terms with +", quoted(term))
                })?;
                let exponent =
                    number::whole(power.trim_matches(['{', '}', ' ']), 0, u64::from(MAX_DEGREE) - 1);
                (share, exponent.map_err(|why| format!("exponent {why}"))? as u32)
            }
        };
        let share = share.trim().trim_end_matches('*');
        Ok((exponent + 1, if share.is_empty() && term.contains('x') { 1.0 } else { number::real(share)? }))
    };
    source.split('+').map(monomial).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_spellings_agree() {
        for source in ["0.4x+0.6x^2", "0.6*X**2 + .4 x", "3 : 0.6; 2:0.4", "0.4x+0.6x^{2}"] {
            assert_eq!(read(source).unwrap().to_string(), "2:0.4,3:0.6");
        }
        assert_eq!(read("x^5"), Ok(Degrees::regular(6)));
    }

    #[test]
    fn rounded_fractions_are_normalised_and_others_refused() {
        let rounded = read("2:0.333,3:0.333,4:0.333").unwrap();
        assert!((rounded.edge_polynomial().at(1.0) - 1.0).abs() < 1e-15);
        let cases = [
            ("2:0.5,3:0.498", "sum to 0.998"),
            ("2:0.5,2:0.5", "twice"),
            ("1001:1", "1000"),
            ("2:-1,3:2", "outside"),
        ];
        for (source, cause) in cases {
            assert!(read(source).unwrap_err().contains(cause), "{source}");
        }
    }
}
