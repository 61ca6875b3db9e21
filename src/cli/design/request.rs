//! What the flags of `design` ask for. A flag that the search would overrule is refused.

use anyhow::Result;

use super::FindDesign;
use crate::{
    analysis::design::{Design, Family, Fixed, Goal, bound_at},
    cli::invalid,
    model::{Ensemble, Note, Setting, Settings, Value, Work, refuse, title},
    report::{Overrides, Resolved, Vary, resolve},
};

impl FindDesign {
    /// The design, the settings to run it on, and the notes on those.
    pub(super) fn request(&self) -> Result<(Design, Settings, Vec<Note>)> {
        let mut overrides = self.experiment.flags.read()?;
        self.refuse_ensemble(&overrides)?;
        // Of a preset's ensemble only the length is kept.
        overrides.changes.splice(..0, [(Setting::Dv, Value::Whole(4)), (Setting::Dc, Value::Whole(6))]);
        let (mut settings, mut notes) = self.resolve(&overrides)?;
        self.refuse_coupling(&overrides.given, &settings)?;
        if self.coupled && settings.positions() == Some(1) {
            // The chain has the default length, and so a window applies to it.
            overrides
                .changes
                .extend(Setting::HalfLength.default_value().map(|usual| (Setting::HalfLength, usual)));
            (settings, notes) = self.resolve(&overrides)?;
        }
        if !self.coupled && settings.window().is_some() {
            overrides.changes.push((Setting::Window, Value::Absent));
            (settings, notes) = self.resolve(&overrides)?;
            notes.push(Note::new("the preset's window is left out; --coupled designs a chain for it"));
        }

        let usual = Design::default();
        let fixed = fixed(&overrides.given, &settings);
        if fixed.dv.zip(self.max_degree).is_some_and(|(dv, largest)| dv > largest) {
            refuse!("--dv is above --max-degree");
        }
        let design = Design {
            goal: self.rate.map_or(Goal::Rate, |rate| Goal::Threshold { rate }),
            family: if self.coupled { Family::Chain } else { Family::Irregular },
            fixed,
            max_degree: self.max_degree.unwrap_or(usual.max_degree.max(fixed.dv.unwrap_or(0))),
            max_degree_2_share: self.max_degree_2_share.unwrap_or(usual.max_degree_2_share),
        };
        design.check_level(&settings)?;
        if self.rate.is_some() && overrides.given.iter().any(|setting| setting.is_level()) {
            let (level, bound) = (title::level(&settings), bound_at(&settings, settings.epsilon())?);
            let flag = if settings.is_noisy() { "the noise" } else { "-e" };
            refuse!(
                "give {flag} or --rate, and design finds the other; at {level} the bound allows a rate of {bound:.6}"
            );
        }
        design.check(&settings)?;
        Ok((design, settings, notes))
    }

    fn resolve(&self, overrides: &Overrides) -> Result<(Settings, Vec<Note>)> {
        let Resolved { preset, notes, .. } =
            resolve(self.experiment.preset.as_deref(), overrides, Work::Design, Vary::NOTHING)?;
        Ok((preset.settings, notes))
    }

    fn refuse_ensemble(&self, overrides: &Overrides) -> Result<()> {
        let is_given =
            |settings: &[Setting]| settings.iter().any(|setting| overrides.given.contains(setting));
        if overrides.matrix.is_some() || is_given(&[Setting::Lambda, Setting::Rho, Setting::PuncturedColumns])
        {
            refuse!("design finds the ensemble, so it takes no degree distribution and no matrix");
        }
        if !self.coupled && is_given(&[Setting::Dv, Setting::Dc]) {
            refuse!("--dv and --dc fix the degrees of a chain: add --coupled, or use --max-degree");
        }
        Ok(())
    }

    fn refuse_coupling(&self, given: &[Setting], settings: &Settings) -> Result<()> {
        let makes_chain = |&setting: &Setting| match setting {
            Setting::HalfLength | Setting::Positions => settings.positions() > Some(1),
            Setting::Width => settings.width() > Some(1),
            Setting::Window => settings.window().is_some(),
            _ => false,
        };
        match given.iter().copied().find(makes_chain) {
            Some(setting) if !self.coupled => Err(invalid(format!(
                "--{} belongs to a chain: add --coupled to design one",
                setting.hyphenated()
            ))),
            _ if self.coupled
                && settings.positions() == Some(1)
                && given.iter().any(|given| given.is_length()) =>
            {
                Err(invalid("a chain needs more than one position"))
            }
            _ => Ok(()),
        }
    }
}

fn fixed(given: &[Setting], settings: &Settings) -> Fixed {
    let &Ensemble::Regular { dv, dc } = settings.ensemble() else { return Fixed::default() };
    let is_given = |setting| given.contains(&setting);
    Fixed {
        dv: is_given(Setting::Dv).then_some(dv),
        dc: is_given(Setting::Dc).then_some(dc),
        width: settings.width().filter(|_| is_given(Setting::Width)),
        puncture: is_given(Setting::Puncture).then(|| settings.puncture()),
    }
}
