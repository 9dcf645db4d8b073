//! Times contenders in interleaved rounds, and compares them within each round.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::time::Instant;

/// One way to do a job. It returns a sum over all that it found.
pub struct Contender {
    pub name: &'static str,
    pub run: Box<dyn FnMut() -> u64>,
}

/// Each contender's seconds in each round.
pub struct Timings(BTreeMap<&'static str, Vec<f64>>);

impl Timings {
    /// Runs all contenders in each round, in an order that turns, so that noise meets them alike.
    pub fn measure(mut contenders: Vec<Contender>, rounds: usize) -> Self {
        let mut seconds: BTreeMap<_, Vec<f64>> = BTreeMap::new();
        for _ in 0..rounds {
            for Contender { name, run } in &mut contenders {
                let started = Instant::now();
                black_box(run());
                seconds
                    .entry(*name)
                    .or_default()
                    .push(started.elapsed().as_secs_f64());
            }
            contenders.rotate_left(1);
        }
        Self(seconds)
    }

    /// How many times as fast `ours` is as the fastest of `rivals`: the median over the rounds.
    pub fn ratio(&self, ours: &str, rivals: &[&str]) -> Option<f64> {
        let against = |rival| {
            let rounds = self.0.get(rival)?.iter().zip(self.0.get(ours)?);
            Some(median(rounds.map(|(theirs, ours)| theirs / ours)))
        };
        rivals
            .iter()
            .copied()
            .filter_map(against)
            .min_by(f64::total_cmp)
    }

    pub fn megabytes_per_second(&self, contender: &str, bytes: usize) -> f64 {
        bytes as f64 / 1e6 / self.seconds(contender)
    }

    pub fn seconds(&self, contender: &str) -> f64 {
        median(self.0[contender].iter().copied())
    }
}

pub fn geometric_mean(ratios: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = ratios.map(f64::ln).collect();
    let mean = logarithms.iter().sum::<f64>() / logarithms.len() as f64;
    (!logarithms.is_empty()).then(|| mean.exp())
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
