//! The rejected and the transshipped cargo of a flow state, for a search to aim its moves at.

use fastrand::Rng;

use super::commodities::Commodities;
use super::layout::taken;
use super::state::FlowState;
use crate::flow::vector::LANES;
use crate::problem::PortId;

#[derive(Clone, Debug, Default)]
pub struct Opportunities {
    /// Lanes with rejected cargo, each with the running total of that cargo's worth.
    rejected: Vec<(f32, [PortId; 2])>,
    /// Pairs of ports that cargo goes between with one transshipment, with a running total of
    /// what that costs.
    relayed: Vec<(f32, [PortId; 2])>,
    /// By `[port][port]`: the worth of the cargo that is rejected between the two, either way.
    between_usd: Vec<f32>,
    /// Per port: the same between it and all ports that have a call.
    with_network_usd: Vec<f32>,
}

impl Opportunities {
    pub fn update(&mut self, flow: &FlowState, commodities: &Commodities) {
        self.rejected.clear();
        self.relayed.clear();
        let port = |call: usize| PortId(flow.layout.calls[call].port);
        let ports = commodities.transshipment_usd.len();
        let mut is_called = vec![false; ports];
        let calls = flow.layout.used().flat_map(|slot| slot.calls());
        calls.for_each(|call| is_called[port(call).index()] = true);
        for (sums, count) in
            [(&mut self.between_usd, ports * ports), (&mut self.with_network_usd, ports)]
        {
            sums.clear();
            sums.resize(count, 0.0);
        }
        let (mut rejected_usd, mut relayed_usd) = (0.0, 0.0);
        for (block, cargo) in commodities.blocks.iter().zip(&flow.cargo) {
            for (commodity, assignment) in block.commodities.iter().zip(cargo.assignments()) {
                if assignment.rejected_ffe > 0.01 {
                    let cell = commodity.cell as usize;
                    let usd = assignment.rejected_ffe * commodity.worth_usd.max(0.0);
                    rejected_usd += usd;
                    let [from, to] = block.ends(commodity);
                    for (one, other) in [(from, to), (to, from)] {
                        self.between_usd[one * ports + other] += usd;
                        self.with_network_usd[one] += if is_called[other] { usd } else { 0.0 };
                    }
                    let lane = [block.origins[cell % LANES], PortId((cell / LANES) as u16)];
                    self.rejected.push((rejected_usd, lane));
                }
            }
            for path in cargo.paths() {
                for (later, earlier) in taken(&path.rides).zip(taken(&path.rides).skip(1)) {
                    relayed_usd +=
                        path.ffe * commodities.transshipment_usd[port(earlier.alight()).index()];
                    self.relayed
                        .push((relayed_usd, [port(earlier.board.into()), port(later.alight())]));
                }
            }
        }
    }

    /// Per port: the worth of the cargo that is rejected between it and this one, either way.
    pub fn between_usd(&self, port: PortId) -> &[f32] {
        let ports = self.with_network_usd.len();
        &self.between_usd[port.index() * ports..][..ports]
    }

    /// Per port: the same between it and all ports that have a call.
    pub fn with_network_usd(&self) -> &[f32] {
        &self.with_network_usd
    }

    /// The origin and destination of some rejected cargo, drawn by worth.
    pub fn rejected(&self, rng: &mut Rng) -> Option<[PortId; 2]> {
        draw(&self.rejected, rng)
    }

    /// Two ports between which a direct ride would save a transshipment, drawn by the saving.
    pub fn relayed(&self, rng: &mut Rng) -> Option<[PortId; 2]> {
        draw(&self.relayed, rng)
    }
}

fn draw(totals: &[(f32, [PortId; 2])], rng: &mut Rng) -> Option<[PortId; 2]> {
    let target = rng.f32() * totals.last()?.0;
    totals.get(totals.partition_point(|entry| entry.0 < target)).map(|entry| entry.1)
}
