//! The kinds of code ensemble, as users give them.

use std::sync::Arc;

use super::{Coupled, Degrees, Protograph, ProtographChain, RandomChain};

/// A code ensemble, before it is coupled.
#[derive(Clone, Debug)]
pub enum Ensemble {
    Regular {
        dv: u32,
        dc: u32,
    },
    Irregular {
        lambda: Degrees,
        rho: Degrees,
    },
    Protograph {
        graph: Arc<Protograph>,
        /// The columns that are never sent, counted from 1, in ascending order.
        unsent: Vec<usize>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EnsembleKind {
    Regular,
    Irregular,
    Protograph,
}

impl EnsembleKind {
    pub const ALL: [Self; 3] = [Self::Regular, Self::Irregular, Self::Protograph];

    pub fn name(self) -> &'static str {
        match self {
            Self::Regular => "regular",
            Self::Irregular => "irregular",
            Self::Protograph => "protograph",
        }
    }
}

impl Ensemble {
    /// A protograph with every column sent.
    pub fn protograph(graph: Arc<Protograph>) -> Self {
        Self::Protograph { graph, unsent: Vec::new() }
    }

    pub fn kind(&self) -> EnsembleKind {
        match self {
            Self::Regular { .. } => EnsembleKind::Regular,
            Self::Irregular { .. } => EnsembleKind::Irregular,
            Self::Protograph { .. } => EnsembleKind::Protograph,
        }
    }

    /// Whether it repeats along a chain. A single base matrix does not.
    pub fn has_length(&self) -> bool {
        match self {
            Self::Regular { .. } | Self::Irregular { .. } => true,
            Self::Protograph { graph, .. } => graph.memory() > 0,
        }
    }

    /// Whether its edges are spread over a window. A protograph's components say where its own go.
    pub fn has_width(&self) -> bool {
        self.kind() != EnsembleKind::Protograph
    }

    /// The ensemble along its chain, as far as it has a length and a width.
    pub fn coupled(&self, positions: usize, width: usize) -> Coupled {
        let random = |lambda, rho| Coupled::Random(RandomChain { lambda, rho, positions, width });
        match self {
            Self::Regular { dv, dc } => random(Degrees::regular(*dv), Degrees::regular(*dc)),
            Self::Irregular { lambda, rho } => random(lambda.clone(), rho.clone()),
            Self::Protograph { graph, unsent } => Coupled::Protograph(ProtographChain {
                graph: graph.clone(),
                positions: if self.has_length() { positions } else { 1 },
                punctured: (1..=graph.columns())
                    .map(|column| unsent.binary_search(&column).is_ok())
                    .collect(),
            }),
        }
    }
}

/// The degrees that were given last. They outlast a matrix, so that leaving it leads back to them.
#[derive(Clone, Debug)]
pub(super) struct GivenDegrees {
    pub bits: NodeDegrees,
    pub checks: NodeDegrees,
}

/// One degree for all nodes of a side, unless a distribution stands in its place.
#[derive(Clone, Debug)]
pub(super) struct NodeDegrees {
    regular: u32,
    irregular: Option<Degrees>,
}

impl NodeDegrees {
    pub fn regular(degree: u32) -> Self {
        Self { regular: degree, irregular: None }
    }

    pub fn spread(&mut self, distribution: Degrees) {
        self.irregular = Some(distribution);
    }

    fn distribution(&self) -> Degrees {
        self.irregular.clone().unwrap_or_else(|| Degrees::regular(self.regular))
    }
}

impl GivenDegrees {
    /// The ensemble of these degrees, which is irregular if either side is.
    pub fn ensemble(&self) -> Ensemble {
        let Self { bits, checks } = self;
        if bits.irregular.is_none() && checks.irregular.is_none() {
            Ensemble::Regular { dv: bits.regular, dc: checks.regular }
        } else {
            Ensemble::Irregular { lambda: bits.distribution(), rho: checks.distribution() }
        }
    }

    /// An ensemble of another `kind`, as near to these degrees as that kind allows.
    pub fn convert(&mut self, kind: EnsembleKind) -> Ensemble {
        for side in [&mut self.bits, &mut self.checks] {
            match kind {
                EnsembleKind::Regular => side.irregular = None,
                EnsembleKind::Irregular => side.spread(side.distribution()),
                EnsembleKind::Protograph => {}
            }
        }
        match kind {
            EnsembleKind::Regular | EnsembleKind::Irregular => self.ensemble(),
            EnsembleKind::Protograph => {
                Ensemble::protograph(Arc::new(Protograph::regular(self.bits.regular, self.checks.regular)))
            }
        }
    }
}
