//! From text to answer: translating, grounding and solving first drafts, beside a flat text of the same problem.
//!
//! Each folder of `problems` has the two texts, which are model-written, and a program that draws instances.

mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use support::Outcome;
use support::timing::seconds;

/// Each problem with the size of its instances. The planner was not tuned on these, and must not be.
const UNSEEN: &[(&str, u32)] = &[
    ("dominators", 900),
    ("intervals", 11),
    ("links", 15),
    ("sports", 8),
    ("stacks", 50),
    ("warehouses", 50),
];
/// These showed faults of the planner, which was then changed.
const SEEN: &[(&str, u32)] = &[
    ("cars", 48),
    ("costas", 10),
    ("golfers", 9),
    ("hitori", 26),
    ("life", 16),
    ("patterns", 130),
    ("solitaire", 7),
    ("tasks", 24),
];
const PIPELINES: [&str; 3] = ["whole", "compact", "distributive"];
const SEEDS: u32 = 5;

fn main() -> Outcome {
    if !support::is_benchmarking() {
        return Ok(());
    }
    println!("{}", support::clingo_version()?);
    [UNSEEN, SEEN].into_iter().try_for_each(compare)
}

fn compare(problems: &[(&str, u32)]) -> Outcome {
    println!("| problem | flat text (s) | `{}` |", PIPELINES.join("` | `"));
    println!("|---|--:|--:|--:|--:|");
    let (scratch, mut rows) = (tempfile::tempdir()?, Vec::new());
    let cells = |ratios: [f64; 3]| ratios.map(|ratio| format!("{ratio:.2}")).join(" | ");
    for &(name, size) in problems {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/problems").join(name);
        let runs = (0..SEEDS).map(|seed| times(&folder, size, seed, scratch.path()));
        let [flat, others @ ..] = geometric_means(&runs.collect::<Outcome<Vec<_>>>()?);
        let ratios = others.map(|time| time / flat);
        println!("| {name} | {flat:.2} | {} |", cells(ratios));
        rows.push(ratios);
    }
    println!("| geometric mean | | {} |\n", cells(geometric_means(&rows)));
    Ok(())
}

/// The seconds for the flat text, and for each pipeline, on one instance.
fn times(folder: &Path, size: u32, seed: u32, scratch: &Path) -> Outcome<[f64; 4]> {
    let [instance, program] = ["instance.lp", "program.lp"].map(|name| scratch.join(name));
    let facts = clingo("instance", &folder.join("instance.lp"), &[size, seed])?;
    fs::write(&instance, &facts)?;
    fs::write(&program, facts + &fs::read_to_string(folder.join("flat.lp"))?)?;
    let solve = || -> Outcome<f64> { Ok(clingo("solve", &program, &[])?.trim().parse()?) };
    let mut times = [solve()?; 4];
    for (time, pipeline) in times[1..].iter_mut().zip(PIPELINES) {
        let mut translate = Command::new(env!("CARGO_BIN_EXE_denest"));
        translate.args(["translate", "--pipeline", pipeline, "-o"]).arg(&program);
        *time = seconds(translate.arg(&instance).arg(folder.join("nested.lp")))? + solve()?;
    }
    Ok(times)
}

/// What `support/answer.py` prints.
fn clingo(task: &str, file: &Path, numbers: &[u32]) -> Outcome<String> {
    let mut command = Command::new("python3");
    command.args(["-c", include_str!("support/answer.py"), task]).arg(file);
    let output = command.args(numbers.iter().map(u32::to_string)).output()?;
    match output.status.success() {
        true => Ok(String::from_utf8(output.stdout)?),
        false => Err(String::from_utf8_lossy(&output.stderr).into()),
    }
}

fn geometric_means<const N: usize>(rows: &[[f64; N]]) -> [f64; N] {
    let mean =
        |at| rows.iter().map(|row: &[f64; N]| f64::ln(row[at])).sum::<f64>() / rows.len() as f64;
    std::array::from_fn(|at| mean(at).exp())
}
