//! The target's backend against a test of one byte at a time.

use fastrand::Rng;

use super::{WIDTH, sixteen_bytes, skip_one_chunk, skip_run};
use crate::tables::{Run, RunKind};

#[test]
fn a_run_stops_at_the_first_byte_that_it_does_not_contain() {
    let mut random = Rng::with_seed(1);
    for _ in 0..5000 {
        let run = random_run(&mut random);
        let members: Vec<u8> = (0..=u8::MAX).filter(|&byte| run.contains(byte)).collect();
        let mut bytes = vec![0; random.usize(..50)];
        for byte in &mut bytes {
            let member = random.choice(&members).filter(|_| random.u8(..20) > 0);
            *byte = member.copied().unwrap_or(random.u8(..));
        }
        for at in 0..=bytes.len() {
            let inside = bytes[at..].iter().take_while(|&&byte| run.contains(byte));
            let stop = at + inside.count();
            assert_eq!(
                skip_run(&run, &bytes, at),
                stop,
                "{run:?} on {bytes:?} from {at}"
            );
            if !run.has_letters() {
                let expected = (at + WIDTH <= bytes.len()).then(|| stop.min(at + WIDTH));
                assert_eq!(skip_one_chunk(&run, &bytes, at), expected);
            }
        }
    }
}

#[test]
fn sixteen_bytes_are_padded_with_zeros() {
    let all: Vec<u8> = (1..=40).collect();
    for len in 1..=all.len() {
        for at in 0..len {
            let padded = [&all[at..len], &[0; 16]].concat();
            assert_eq!(sixteen_bytes(&all[..len], at).to_le_bytes(), padded[..16]);
        }
    }
}

#[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
#[test]
fn both_forms_of_the_sse2_test_agree() {
    use super::sse2::{stops_optimised, stops_unoptimised};
    let mut random = Rng::with_seed(2);
    for _ in 0..20_000 {
        let (run, chunk) = (
            random_run(&mut random),
            std::array::from_fn(|_| random.u8(..)),
        );
        if run.has_letters() {
            assert_eq!(
                stops_optimised::<true>(&run, &chunk),
                stops_unoptimised::<true>(&run, &chunk)
            );
        } else {
            assert_eq!(
                stops_optimised::<false>(&run, &chunk),
                stops_unoptimised::<false>(&run, &chunk)
            );
        }
    }
}

fn random_run(random: &mut Rng) -> Run {
    let kinds = [
        RunKind::Until,
        RunKind::While,
        RunKind::Word,
        RunKind::CaselessWord,
    ];
    let [a, b, c, d, e, f] = [(); 6].map(|()| random.u8(..));
    Run::new(random.choice(kinds).unwrap(), (a, b), [c, d], (e, f))
}
