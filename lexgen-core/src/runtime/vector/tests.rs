//! The target's backend against a test of one byte at a time.

use fastrand::Rng;

use super::{is_short_run, sixteen_bytes, skip_run};
use crate::runtime::tables::{Run, RunKind};

#[test]
fn a_run_stops_at_the_first_byte_that_it_does_not_contain() {
    let mut random = Rng::with_seed(1);
    let kinds = [
        RunKind::Until,
        RunKind::While,
        RunKind::Word,
        RunKind::CaselessWord,
    ];
    for _ in 0..5000 {
        let [a, b, c, d, e, f] = [(); 6].map(|()| random.u8(..));
        let run = Run::new(random.choice(kinds).unwrap(), (a, b), [c, d], (e, f));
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
            assert!(run.has_letters() || !is_short_run(&run, &bytes, at, stop + 1));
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
