//! Decodes one parcel of frames.

use std::{collections::BTreeMap, ops::Range};

use fearless_simd::dispatch;

use super::{
    Simulator,
    parcels::{Parcel, WIDE},
};
use crate::{
    finite::{
        chained::ChainedCode,
        erasures::GROUP,
        exchange::Exchange,
        optimal::eliminate,
        peeling::Frames,
        soft::{self, SoftLink},
        tally::FrameCounts,
    },
    model::{Result, Settings},
};

/// The channel and the decoder of one run.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub settings: &'a Settings,
    /// Under a window.
    pub chained: Option<&'a ChainedCode>,
}

impl Simulator<'_> {
    /// The counts of each frame, unless they were given up.
    pub(super) fn decode(&self, link: Link, parcel: Parcel) -> Result<Option<Vec<FrameCounts>>> {
        match parcel {
            Parcel::Groups(groups) => Ok(Some(self.decode_groups(link, &groups))),
            Parcel::Lanes { group, lanes } => self.decode_lanes(link, group, lanes).map(Some),
            Parcel::Frames(soft, frames) => Ok(self.decode_soft(soft, link.settings, &frames)),
        }
    }

    fn decode_soft(&self, link: &SoftLink, settings: &Settings, frames: &[u64]) -> Option<Vec<FrameCounts>> {
        let mut exchanges = BTreeMap::new();
        if let Some(encoder) = &self.encoder {
            for group in frames.iter().map(|frame| frame / GROUP) {
                exchanges.entry(group).or_insert_with(|| Exchange::new(encoder, settings.seed(), group));
            }
        }
        let sent = frames.iter().map(|&frame| (frame, exchanges.get(&(frame / GROUP))));
        soft::decode(self.level, link, sent, &|| !self.watcher.may_iterate())
    }

    #[inline(always)]
    fn pass_messages<const W: usize>(&self, link: Link, frames: &mut Frames<W>) {
        match link.chained {
            Some(chained) => frames.slide(chained),
            None => frames.peel(self.code),
        }
    }

    fn decode_groups(&self, link: Link, groups: &[u64]) -> Vec<FrameCounts> {
        let mut counts = Vec::with_capacity(WIDE * GROUP as usize);
        dispatch!(self.level, _ => {
            let mut batch = Frames::<WIDE>::receive(self.code, link.settings, groups);
            self.pass_messages(link, &mut batch);
            for (word, &group) in groups.iter().enumerate() {
                let erasures = batch.erasures(word);
                counts.extend(self.lanes(group).map(|lane| (erasures[lane], 0)));
            }
        });
        counts
    }

    fn decode_lanes(&self, link: Link, group: u64, lanes: Range<usize>) -> Result<Vec<FrameCounts>> {
        let mut batch = Frames::<1>::receive(self.code, link.settings, &[group]);
        // The other frames are given away, so that they cost nothing.
        let wanted = lanes.clone().fold(0, |mask, lane| mask | 1 << lane);
        for [unknown] in batch.unknown.iter_mut().flatten() {
            *unknown &= wanted;
        }
        let exchange =
            self.encoder.as_ref().map(|encoder| Exchange::new(encoder, link.settings.seed(), group));
        if let Some(exchange) = &exchange {
            exchange.transmit(&mut batch);
        }
        self.pass_messages(link, &mut batch);
        if self.simulation.optimal {
            let stalled = batch.erasures(0);
            for lane in lanes.clone().filter(|&lane| stalled[lane] > 0) {
                eliminate(self.code, &mut batch, lane)?;
            }
        }
        let erased = batch.erasures(0);
        let wrong = exchange.map_or([0; GROUP as usize], |exchange| exchange.wrong_bits(&batch));
        Ok(lanes.map(|lane| (erased[lane], wrong[lane])).collect())
    }
}
