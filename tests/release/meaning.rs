//! Judges output by its meaning: each recorded field must hold its value, and new fields may join it.

use serde_json::{Map, Value};

/// Vector instructions differ in their rounding, and so do the last digits of what they compute.
const ROUNDING: f64 = 1e-9;

/// How far the numbers of a field may stray from the recording.
fn allowance(field: &str) -> f64 {
    match field {
        // The release extrapolated these from a few runs.
        "gap_chain" | "gap_limit" => 2e-3,
        // A ratio of fractional iterations, which magnifies rounding.
        "wave_speed" => 1e-6,
        _ => ROUNDING,
    }
}

/// Whether null in this field only meant that the release could not compute it.
fn may_be_filled_in(field: &str) -> bool {
    ["saturated", "gap_degrees", "gap_chain", "gap_limit"].contains(&field)
}

fn assert_holds(found: &Value, recorded: &Value, field: &str, within: Option<f64>, context: &str) {
    let complaint = || format!("{context}: {field} was {recorded}, and is {found}");
    match (found, recorded) {
        (Value::Object(found), Value::Object(recorded)) => {
            for (field, recorded) in recorded {
                let found = found.get(field).unwrap_or_else(|| panic!("{context}: {field} is gone"));
                assert_holds(found, recorded, field, within, context);
            }
        }
        (Value::Array(found), Value::Array(recorded)) => {
            assert_eq!(found.len(), recorded.len(), "{}", complaint());
            for (found, recorded) in found.iter().zip(recorded) {
                assert_holds(found, recorded, field, within, context);
            }
        }
        (Value::Number(found), Value::Number(recorded)) if recorded.is_f64() => {
            let error = (found.as_f64().unwrap() - recorded.as_f64().unwrap()).abs();
            assert!(error <= allowance(field).max(within.unwrap_or(0.0)), "{}", complaint());
        }
        (Value::Number(_), Value::Null) if may_be_filled_in(field) => {}
        // A note is for people, and may be put in other words.
        (Value::String(_), Value::String(_)) if field == "note" => {}
        _ => assert!(found == recorded, "{}", complaint()),
    }
}

pub fn assert_json_holds(printed: &str, recorded: &Value, within: Option<f64>, context: &str) {
    assert_holds(&serde_json::from_str(printed).unwrap(), recorded, "the result", within, context);
}

pub fn assert_csv_holds(printed: &str, recorded: &str, context: &str) {
    assert_holds(&from_csv(printed), &from_csv(recorded), "the table", None, context);
}

/// Beside the recorded fields, a part of the exploration that was absent must stay so.
pub fn assert_ron_holds(printed: &str, recorded: &str, context: &str) {
    let (found, recorded) = (from_ron(printed), from_ron(recorded));
    for part in ["sweep", "iteration", "view", "pinned", "thresholds", "dv", "lambda", "punctured_columns"] {
        assert_eq!(found.get(part).is_some(), recorded.get(part).is_some(), "{context}: {part}");
    }
    assert_holds(&found, &recorded, "the preset", None, context);
}

fn from_csv(text: &str) -> Value {
    let mut lines = text.lines();
    let names: Vec<_> = lines.next().unwrap().split(',').map(String::from).collect();
    let cell = |text: &str| match text {
        "" => Value::Null,
        _ => serde_json::from_str(text).unwrap_or_else(|_| text.into()),
    };
    lines.map(|line| names.iter().cloned().zip(line.split(',').map(cell)).collect::<Map<_, _>>()).collect()
}

fn from_ron(text: &str) -> Value {
    let mut preset = serde_json::to_value(ron::from_str::<ron::Value>(text).unwrap()).unwrap();
    // A later release may write a later format.
    preset.as_object_mut().unwrap().remove("version");
    preset
}

#[test]
fn a_changed_or_missing_field_is_noticed_and_a_new_one_is_not() {
    let recorded = serde_json::json!({ "rate": 0.5, "seed": 18_446_744_073_709_551_615_u64 });
    let holds =
        |printed| std::panic::catch_unwind(|| assert_json_holds(printed, &recorded, None, "")).is_ok();
    assert!(holds(r#"{"window": null, "rate": 0.5, "seed": 18446744073709551615}"#));
    assert!(!holds(r#"{"rate": 0.500001, "seed": 18446744073709551615}"#));
    assert!(!holds(r#"{"rate": 0.5, "seed": 18446744073709551614}"#));
    assert!(!holds(r#"{"rate": 0.5}"#));
}
