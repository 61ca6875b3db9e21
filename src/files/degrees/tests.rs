use super::*;

fn lambda(source: &str) -> Result<String, String> {
    read(Setting::Lambda, source, &mut Vec::new()).map(|degrees| degrees.to_string())
}

#[test]
fn every_spelling_agrees() {
    let spellings = [
        "2:0.25,4:0.75",
        "4 : 0.75; 2:1 / 4",
        "{2: 0.25, 4: 0.75}",
        "lambda = {\"2\": 0.25,\n \"4\": 0.75}",
        "0.25x+0.75x^3",
        "0.75*X**3 + .25 x",
        "1/4x+3/4x^3",
        "x/4 + 3x^3/4",
        "(1/4)x + ¾x³.",
        "2.5e-1x + 7.5E-01x^(3)",
        "2.5×10⁻¹ x + 7.5\\times 10^{-1} x^{ 3 }",
        "λ(x) = 0.25x+0.75x^3",
        "$0.25\\,x+0.75\\,x^3$",
        "\\lambda_1(x) &= \\frac{1}{4} x \\\\\n &+ \\tfrac34 \\cdot x^{3},",
        "\\frac{x}{4} + \\dfrac{3x^{3}}{4}",
        "lambda = @(x) 0.25.*x + ...\n 0.75*x.^3;",
        "lambda x: 0.25*x + 0.75*x**3",
        "0.25z+0.75z³",
        "0.25e+0.75e^3",
        "0.25ξ + 0ξ² + 0.75ξ³",
        "λ₂ = 0.25, λ₄ = 0.75",
        "\\lambda_{2}=1/4, \\quad \\lambda_{4}=3/4",
        "edge v(x) = 0.25x+0.75x^3",
    ];
    for source in spellings {
        let mut notes = Vec::new();
        let degrees = read(Setting::Lambda, source, &mut notes).map(|degrees| degrees.to_string());
        assert_eq!((degrees.as_deref(), notes), (Ok("2:0.25,4:0.75"), vec![]), "{source}");
    }
    assert_eq!(lambda("0.5 + 0.25x⁴⁵⁶ + 0.125x⁷⁸⁹ + 0.125x¹⁰").unwrap(), "1:0.5,11:0.125,457:0.25,790:0.125");
}

#[test]
fn the_node_perspective_is_converted_and_noted() {
    let spellings = [
        "node 2:0.4,4:0.6",
        "node:0.4x^2+0.6x^4",
        "Node perspective: λ(x) = 0.4x^2+0.6x^4",
        "L(x) = 0.4x²+0.6x⁴",
        "L_2 = 0.4, L_4 = 0.6",
        "\\Lambda(x) = 200x^2+300x^4",
        "node \\tilde\\lambda(x) = 0.4x^2+0.6x^4",
    ];
    for source in spellings {
        let mut notes = Vec::new();
        let degrees = read(Setting::Lambda, source, &mut notes).map(|degrees| degrees.to_string());
        assert_eq!(degrees.as_deref(), Ok("2:0.25,4:0.75"), "{source}");
        assert!(notes[0].text.contains("shares of nodes"), "{source}");
    }
    assert_eq!(read(Setting::Rho, "R(x) = x^6", &mut Vec::new()), Ok(Degrees::regular(6)));
}

#[test]
fn an_unknown_name_gets_a_warning() {
    let mut notes = Vec::new();
    assert_eq!(read(Setting::Lambda, "v(x) = x^2", &mut notes), Ok(Degrees::regular(3)));
    assert!(notes[0].to_string().starts_with("warning: 'v(x)' was taken as shares of edges"), "{notes:?}");
}

#[test]
fn rounded_fractions_are_normalised() {
    let rounded = read(Setting::Lambda, "2:0.333,3:0.333,4:0.333", &mut Vec::new()).unwrap();
    assert!((rounded.edge_polynomial().at(1.0) - 1.0).abs() < 1e-15);
}

#[test]
fn what_is_unclear_is_refused_with_its_cause() {
    let cases = [
        ("2:0.5,3:0.498", "sum to 0.998"),
        ("2:0.5,2:0.5", "twice"),
        ("1001:1", "1000"),
        ("x^1000", "degree 1001 is outside"),
        ("0:1", "degree 0 is outside"),
        ("2:-1,3:2", "outside"),
        ("2:0,5,3:0,5", "decimal comma"),
        ("[0 0.25 0 0.75]", "2:0.25,4:0.75"),
        ("0.25, 0.75", "either end"),
        ("3", "a single number"),
        ("0.25x+0.75x3", "found '3'"),
        ("0.25x+0.75x^3 (1)", "found '(1)'"),
        ("0.25x+0.75x²3", "found '3'"),
        ("1.25x-0.25x^3", "found '-0.25x^3'"),
        ("0.25x 0.75x^3", "joined with +"),
        ("0.5x x^2", "two powers"),
        ("0.25x+0.75y^3", "second letter"),
        ("0.25x+...+0.75x^3", "not a number"),
        ("0.25x+", "found the end"),
        ("x^3/x", "divided only by a number"),
        ("x^{4-1}", "exponent '4-1'"),
        ("(x^2)^2", "found '^2'"),
        ("ρ(x) = x^5", "belongs in rho"),
        ("λ(1-x) = x^2", "not a name"),
        ("2λ(x) = x^2", "not a name"),
        ("\\tilde{\\lambda}(x) = x^3", "put edge or node before it"),
        ("L'(x) = x^2", "put edge or node before it"),
        ("λ_2 = 0.5, ρ_3 = 0.5", "'ρ_3=0.5' is not like"),
        ("node 0.5x^2+0.4x^3", "sum to 0.9"),
    ];
    for (source, cause) in cases {
        let refusal = lambda(source);
        assert!(refusal.as_ref().is_err_and(|reason| reason.contains(cause)), "{source}: {refusal:?}");
    }
}
