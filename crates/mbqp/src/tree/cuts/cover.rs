//! Cover inequalities for a knapsack of binaries alone, lifted exactly, one item at a time.

use super::{Cut, Knapsack};

/// A lifted cover that the point is likely to break.
///
/// The items that the point takes whole are first fixed in the knapsack, which leaves a small cover
/// among the fractional ones (Gu, Nemhauser and Savelsbergh).
pub(super) fn lifted(knapsack: &Knapsack) -> Option<Cut> {
    // Complement the items of negative weight.
    let positive = |&(weight, value): &(f64, f64)| {
        if weight < 0.0 { (-weight, 1.0 - value) } else { (weight, value) }
    };
    let items: Vec<(f64, f64)> = knapsack.items.iter().map(positive).collect();
    let mut room =
        knapsack.capacity - knapsack.items.iter().map(|item| item.0.min(0.0)).sum::<f64>();
    let mut order: Vec<usize> = (0..items.len()).filter(|&k| items[k].0 > 0.0).collect();
    order.sort_by(|&a, &b| items[b].1.total_cmp(&items[a].1));
    let whole = order.partition_point(|&k| items[k].1 > 0.999);
    let (taken, others) = order.split_at(whole);
    room -= taken.iter().map(|&k| items[k].0).sum::<f64>();
    let mut load = 0.0;
    let size = 1 + others.iter().position(|&k| {
        load += items[k].0;
        load > room
    })?;
    if room < 0.0 || order.len() > 500 {
        return None;
    }
    let mut cover = others[..size].to_vec();
    for at in (0..size).rev() {
        if load - items[cover[at]].0 > room {
            load -= items[cover.remove(at)].0;
        }
    }

    let mut weights = vec![0_usize; items.len()];
    let mut limit = cover.len() - 1;
    let mut table = Lightest(vec![0.0]);
    for &k in &cover {
        weights[k] = 1;
        table.add(1, items[k].0);
    }
    let (fractional, unused): (Vec<usize>, Vec<usize>) = others
        .iter()
        .filter(|k| !cover.contains(k))
        .partition(|&&k| items[k].1 > 1e-3 && items[k].0 <= room);
    for (group, release) in [(&fractional[..], false), (taken, true), (&unused[..], false)] {
        for &k in group {
            if release {
                room += items[k].0;
                weights[k] = table.most(room).saturating_sub(limit);
                limit += weights[k];
            } else {
                weights[k] = limit.saturating_sub(table.most(room - items[k].0));
            }
            if limit > 2000 {
                return None;
            }
            table.add(weights[k], items[k].0);
        }
    }
    let signed =
        weights.iter().zip(&knapsack.items).map(|(&weight, item)| (weight as f64).copysign(item.0));
    let weights: Vec<f64> = signed.collect();
    let limit = limit as f64 + weights.iter().map(|weight| weight.min(0.0)).sum::<f64>();
    Some(Cut { weights, rest_weight: 0.0, limit })
}

/// The least load that gives the cut's left side each value.
struct Lightest(Vec<f64>);

impl Lightest {
    fn add(&mut self, value: usize, load: f64) {
        self.0.resize(self.0.len() + value, f64::INFINITY);
        for total in (value..self.0.len()).rev() {
            self.0[total] = self.0[total].min(self.0[total - value] + load);
        }
    }

    /// The greatest left side within this load.
    fn most(&self, room: f64) -> usize {
        self.0.iter().rposition(|&load| load <= room).unwrap_or(0)
    }
}
