//! Arithmetic in the erasure parameter `e`, for channels that users write themselves.

use super::text::{self, plain};

const MAX_DEPTH: usize = 64;

type Function = (&'static str, fn(f64) -> f64);
const FUNCTIONS: [Function; 8] = [
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("log", f64::ln),
    ("log2", f64::log2),
    ("abs", f64::abs),
    ("sin", f64::sin),
    ("cos", f64::cos),
];

#[derive(Clone, Copy, Debug)]
enum Step {
    Number(f64),
    Epsilon,
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

/// An expression in postfix order, so that neither evaluating nor dropping it recurses.
#[derive(Clone, Debug)]
pub struct Expression(Vec<Step>);

impl Expression {
    /// Reads expressions separated by commas or semicolons.
    pub fn parse_list(source: &str) -> Result<Vec<Self>, String> {
        Parser::new(source).list()
    }

    /// How the first e of `source` that could be the variable or an exponent was read, and how to write the other.
    pub fn explain_exponent(source: &str) -> Option<String> {
        let mut parser = Parser::new(source);
        // A fault only ends the search for one.
        _ = parser.list();
        let number = parser.ambiguous_number?;
        let product = number.to_lowercase().replace('e', "*e");
        Some(format!("{} was read as one number; for the variable e, write {product}", text::quoted(&number)))
    }

    pub fn at(&self, epsilon: f64) -> f64 {
        let mut below = Vec::new();
        let mut top = f64::NAN;
        for &step in &self.0 {
            match step {
                Step::Number(value) => below.push(std::mem::replace(&mut top, value)),
                Step::Epsilon => below.push(std::mem::replace(&mut top, epsilon)),
                Step::Unary(apply) => top = apply(top),
                Step::Binary(apply) => top = apply(below.pop().unwrap_or(f64::NAN), top),
            }
        }
        top
    }
}

struct Parser {
    chars: Vec<char>,
    at: usize,
    depth: usize,
    steps: Vec<Step>,
    /// The first number such as `2e-1`, which could also be 2·e − 1.
    ambiguous_number: Option<String>,
}

type Parsed = Result<(), String>;

impl Parser {
    fn new(source: &str) -> Self {
        let chars = source.chars().map(plain).collect();
        Self { chars, at: 0, depth: 0, steps: Vec::new(), ambiguous_number: None }
    }

    fn list(&mut self) -> Result<Vec<Expression>, String> {
        let mut list = Vec::new();
        loop {
            // CSV marks an expression that begins with a sign as text.
            self.take('\'');
            self.sum()?;
            list.push(Expression(std::mem::take(&mut self.steps)));
            if self.peek().is_none() {
                return Ok(list);
            }
            if !self.take(',') && !self.take(';') {
                return Err(self.expected("an operator or a comma"));
            }
        }
    }

    fn peek(&mut self) -> Option<char> {
        self.run(char::is_whitespace);
        self.chars.get(self.at).copied()
    }

    fn take(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += usize::from(found);
        found
    }

    fn run(&mut self, belongs: impl Fn(char) -> bool) -> String {
        let run: String = self.chars[self.at..].iter().take_while(|&&c| belongs(c)).collect();
        self.at += run.chars().count();
        run
    }

    fn expected(&mut self, what: &str) -> String {
        match self.peek() {
            Some(c) => {
                let found = text::quoted(&c.to_string());
                format!("expected {what} at character {}, found {found}", self.at + 1)
            }
            None => format!("expected {what} at the end"),
        }
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_DEPTH {
            return Err(format!("nested more than {MAX_DEPTH} levels deep"));
        }
        self.depth += 1;
        parse(self)?;
        self.depth -= 1;
        Ok(())
    }

    fn sum(&mut self) -> Parsed {
        self.product()?;
        loop {
            let operator: fn(f64, f64) -> f64 = match self.peek() {
                Some('+') => |a, b| a + b,
                Some('-') => |a, b| a - b,
                _ => return Ok(()),
            };
            self.at += 1;
            self.product()?;
            self.steps.push(Step::Binary(operator));
        }
    }

    fn product(&mut self) -> Parsed {
        self.signed()?;
        loop {
            // As on paper, `e(1-e)` is a product.
            let implied = self.peek().is_some_and(|c| c == '(' || c.is_alphabetic());
            let operator: fn(f64, f64) -> f64 = if implied || self.take('*') {
                |a, b| a * b
            } else if self.take('/') {
                |a, b| a / b
            } else {
                return Ok(());
            };
            self.signed()?;
            self.steps.push(Step::Binary(operator));
        }
    }

    /// A sign binds more loosely than a power: `-2^2` is −4.
    fn signed(&mut self) -> Parsed {
        if self.take('-') {
            self.nested(Self::signed)?;
            self.steps.push(Step::Unary(|x| -x));
            return Ok(());
        }
        self.take('+');
        self.atom()?;
        if self.take('²') {
            self.steps.push(Step::Unary(|x| x * x));
        } else if self.take('^') || self.take_double_star() {
            self.nested(Self::signed)?;
            self.steps.push(Step::Binary(f64::powf));
        }
        Ok(())
    }

    fn take_double_star(&mut self) -> bool {
        let found = self.chars[self.at..].starts_with(&['*', '*']);
        self.at += 2 * usize::from(found);
        found
    }

    fn atom(&mut self) -> Parsed {
        match self.peek() {
            Some('(') => self.bracket(),
            Some(c) if c.is_ascii_digit() || c == '.' => self.number(),
            Some(c) if c.is_alphabetic() => self.name(),
            _ => Err(self.expected("a number, e or '('")),
        }
    }

    fn bracket(&mut self) -> Parsed {
        if !self.take('(') {
            return Err(self.expected("'('"));
        }
        self.nested(Self::sum)?;
        if self.take(')') { Ok(()) } else { Err(self.expected("')'")) }
    }

    fn number(&mut self) -> Parsed {
        let mut digits = self.run(|c| c.is_ascii_digit() || c == '.' || c == '_');
        digits += &self.exponent().unwrap_or_default();
        if digits.contains(['+', '-']) {
            self.ambiguous_number.get_or_insert(digits.clone());
        }
        self.steps.push(Step::Number(super::number::real(&digits)?));
        Ok(())
    }

    /// Takes the `e-3` of `2e-3`. An exponent is whole, so the e of `2e-0.5` is the variable.
    fn exponent(&mut self) -> Option<String> {
        let rest = &self.chars[self.at..];
        let mark = match rest {
            ['e' | 'E', '0'..='9', ..] => 1,
            ['e' | 'E', '+' | '-', '0'..='9', ..] => 2,
            _ => return None,
        };
        let length = mark + rest[mark..].iter().take_while(|c| c.is_ascii_digit()).count();
        if rest.get(length) == Some(&'.') {
            return None;
        }
        self.at += length;
        Some(rest[..length].iter().collect())
    }

    fn name(&mut self) -> Parsed {
        let name = self.run(|c| c.is_alphabetic() || c.is_ascii_digit()).to_lowercase();
        let step = match name.as_str() {
            "e" | "ε" | "ϵ" | "eps" | "epsilon" => Step::Epsilon,
            "pi" | "π" => Step::Number(std::f64::consts::PI),
            _ => {
                let (_, function) = text::choose("function", &name, &FUNCTIONS, |(name, _)| name)
                    .map_err(|reason| format!("the variable is e: {reason}"))?;
                self.bracket()?;
                Step::Unary(function)
            }
        };
        self.steps.push(step);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn precedence_is_that_of_mathematics() {
        let cases = [
            ("-2^2", -4.0),
            ("2^3^2", 512.0),
            ("2**-1", 0.5),
            ("1-2-3", -4.0),
            ("8/4/2", 1.0),
            ("ε(1−EPS)", 0.1875),
            ("(1-e)²", 0.5625),
            ("2e", 0.5),
            ("2e-1", 0.2),
            ("2e-1.0", -0.5),
            ("0.5e+0.25", 0.375),
            ("2E+10.5e", 3.125),
            ("sqrt(e)*.5", 0.25),
        ];
        for (source, value) in cases {
            assert_eq!(Expression::parse_list(source).unwrap()[0].at(0.25), value, "{source}");
        }
    }

    #[test]
    fn faults_are_located() {
        for (source, cause) in
            [("1+", "at the end"), ("(1", "')'"), ("1 2", "character 3"), ("x", "variable")]
        {
            assert!(Expression::parse_list(source).unwrap_err().contains(cause), "{source}");
        }
    }

    #[test]
    fn depth_is_limited_however_it_is_reached() {
        let brackets = |depth| format!("{}e{}", "(".repeat(depth), ")".repeat(depth));
        assert!(Expression::parse_list(&brackets(64)).is_ok());
        for source in [brackets(65), "-".repeat(2000), "e^".repeat(2000)] {
            assert!(Expression::parse_list(&source).unwrap_err().contains("64 levels"));
        }
    }
}
