//! Schedules with a deadline for each pair, on which no round robin will do.

use std::io;

use crate::games::Games;
use crate::measure::{MOST_SECONDS, check, listing, medians, solve};
use crate::models::parse;
use crate::table;

/// The last of each model are too hard, or nearly.
const SCHEDULES: [&str; 12] = [
    "pinwheel.game -D A=[3,6,9,14,18,20,24,30,34,37]",
    "pinwheel.game -D A=[4,9,10,11,11,12,20,21,25,27]",
    "pinwheel.game -D A=[5,8,8,10,13,15,18,28,28,39,44,46]",
    "pinwheel.game -D A=[4,5,6,9,12,16,20,22]",
    "pinwheel.game -D A=[9,11,13,17,19,23,29,31,37,41,43,47,53,59,61,67,71,73]",
    "pinwheel.game -D A=[6,6,7,10,11,12,12,15,26,42]",
    "pinwheel.game -D A=[7,9,11,13,14,17,19,23,29,31,37,41,43,47,53,59]",
    "masters.game",
    "masters.game -D DEADLINE=[24,32,40,48,60,80,90,120]",
    "masters.game -D DEADLINE=[24,32,40,48,60,70,80,90]",
    "masters.game -D DEADLINE=[16,32,40,48,60,80,90,120]",
    "masters.game -D LENGTH=[2,2,3,3,4,4,5,6,6,8] -D DEADLINE=[30,36,42,50,60,72,84,100,120,150]",
];

pub fn schedules(_: &Games) -> io::Result<()> {
    table::header(&["`check`", "claim", "time", "memory", "`solve --verify`", "ratio"]);
    for arguments in SCHEDULES {
        let (file, mut flags) = parse(arguments);
        flags.extend(["--timeout", MOST_SECONDS]);
        let mut verified = solve(&file, &flags);
        verified.args(["--verify", "--format", "summary"]);
        let runs = medians(vec![listing(check(&file, &flags)), listing(verified)])?;
        let [checked, verified] = [runs[0], runs[1]];
        let claim = match checked.whole.is_finished {
            true if checked.has_failed_claim => "fails",
            true => "holds",
            false => "open",
        };
        let ratio = checked.whole.is_finished.then(|| verified.whole.ratio_to(checked.whole));
        table::row([
            format!("`{arguments}`"),
            claim.to_owned(),
            checked.whole.text(),
            checked.memory(),
            verified.whole.text(),
            ratio.unwrap_or_default(),
        ]);
    }
    Ok(())
}
