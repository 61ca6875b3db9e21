//! The curve of a chain's fixed points.

use serde_json::json;

use super::{Caveat, record::Record};
use crate::{
    analysis::Curve,
    evolution::FixedPoint,
    model::{Quoted, Settings, number},
};

pub fn fixed_point_caveats(settings: &Settings, curve: &Curve) -> Vec<Caveat> {
    let (positions, is_shortened) = (curve.positions, settings.positions() > Some(curve.positions));
    let caveats = [
        is_shortened.then_some(Caveat::CurveOfShorterChain { positions }),
        settings.window().map(|_| Caveat::CurveWithoutWindow),
        settings.is_noisy().then_some(Caveat::MatchedCurve),
    ];
    caveats.into_iter().flatten().collect()
}

pub fn fixed_point_records(settings: &Settings, curve: &Curve) -> Vec<Record> {
    curve.all().map(|point| record(settings, point)).collect()
}

fn record(settings: &Settings, point: &FixedPoint) -> Record {
    let record = Record::from(json!({
        "epsilon": number::nine_decimals(point.epsilon),
        "mean_residual": point.mean_residual,
        "worst_residual": point.worst_residual,
    }));
    if !settings.is_noisy() {
        return record;
    }
    let Quoted { sigma, snr, ebn0, .. } = Quoted::computed(settings, point.epsilon);
    record.and(json!({ "sigma": sigma.value, "snr": snr.value, "ebn0": ebn0.map(|ebn0| ebn0.value) }))
}
