//! The curve of a chain's fixed points.

use serde_json::json;

use super::record::{Record, fields};
use crate::{
    analysis::Curve,
    evolution::FixedPoint,
    model::{Quoted, Settings, number},
};

pub fn fixed_point_records(settings: &Settings, curve: &Curve) -> Vec<Record> {
    curve.all().map(|point| record(settings, point)).collect()
}

fn record(settings: &Settings, point: &FixedPoint) -> Record {
    let mut record = fields(json!({
        "epsilon": number::nine_decimals(point.epsilon),
        "mean_residual": point.mean_residual,
        "worst_residual": point.worst_residual,
    }));
    if settings.is_noisy() {
        let Quoted { sigma, snr, ebn0, .. } = Quoted::computed(settings, point.epsilon);
        record.extend(fields(
            json!({ "sigma": sigma.value, "snr": snr.value, "ebn0": ebn0.map(|ebn0| ebn0.value) }),
        ));
    }
    record
}
