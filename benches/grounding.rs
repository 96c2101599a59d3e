//! Programs with variables: denest's time against clingo's, and how well its output grounds.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use support::encodings::{PROBLEMS, facts, rules};
use support::natural::NATURAL;
use support::timing::{medians, seconds};
use support::{Outcome, clingo};

fn main() -> Outcome {
    if !support::is_benchmarking() {
        return Ok(());
    }
    println!("{}", support::clingo_version()?);
    let folder = tempfile::tempdir()?;
    compare_natural(folder.path())?;
    compare_encodings(folder.path())?;
    time_translation(folder.path())
}

fn translate(input: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_denest"));
    command.arg("translate").arg(input);
    command
}

fn translate_whole(input: &Path) -> Command {
    let mut command = translate(input);
    command.arg("--pipeline=whole");
    command
}

/// clingo loads and grounds, and writes nothing.
fn ground_silently(input: &Path) -> Command {
    const SCRIPT: &str = "import clingo, os, sys
control = clingo.Control(['-Wnone'])
control.load(sys.argv[1])
control.ground([('base', [])])
os._exit(0)";
    let mut command = Command::new("python3");
    command.args(["-c", SCRIPT]).arg(input);
    command
}

fn ground(input: &Path) -> Command {
    let mut command = clingo();
    command.args(["--mode=gringo", "-Wnone"]).arg(input);
    command
}

/// The files of `text` and of its translation.
fn saved(folder: &Path, name: &str, text: &str) -> Outcome<[PathBuf; 2]> {
    let [input, output] = ["in", "out"].map(|end| folder.join(format!("{name}.{end}")));
    fs::write(&input, text)?;
    seconds(translate(&input).arg("-o").arg(&output))?;
    Ok([input, output])
}

/// The numbers in the rules of the ground program.
fn ground_size(input: &Path) -> Outcome<f64> {
    let aspif = String::from_utf8(ground(input).output()?.stdout)?;
    Ok(aspif.lines().filter(|line| line.starts_with("1 ")).flat_map(|line| line.split(' ')).count()
        as f64)
}

fn compare_natural(folder: &Path) -> Outcome {
    println!("| problem | flat text (s) | `compact`: size | time | `whole`: size | time |");
    println!("|---|--:|--:|--:|--:|--:|");
    let mut products = [1.0; 4];
    let cells = |ratios: [f64; 4]| ratios.map(|ratio| format!("{ratio:.2}")).join(" | ");
    for problem in &NATURAL {
        let text = |rules| format!("{}{}\n{rules}\n#show.\n", problem.instance(), problem.common);
        let [nested, compact] = saved(folder, "nested", &text(problem.nested))?;
        let [flat, _] = saved(folder, "flat", &text(problem.flat))?;
        let whole = folder.join("whole.out");
        seconds(translate_whole(&nested).arg("-o").arg(&whole))?;
        let files = [&flat, &compact, &whole];
        let times = medians(files.map(|file| (ground_silently(file), 1)))?;
        let sizes = [ground_size(&flat)?, ground_size(&compact)?, ground_size(&whole)?];
        let ratios =
            [sizes[1] / sizes[0], times[1] / times[0], sizes[2] / sizes[0], times[2] / times[0]];
        println!("| {} | {:.2} | {} |", problem.name, times[0], cells(ratios));
        products = std::array::from_fn(|at| products[at] * ratios[at]);
    }
    let means = products.map(|product: f64| product.powf(1.0 / NATURAL.len() as f64));
    println!("| geometric mean | | {} |\n", cells(means));
    Ok(())
}

fn compare_encodings(folder: &Path) -> Outcome {
    println!("| problem | flat text (s) | size | time |\n|---|--:|--:|--:|");
    let mut product = 1.0;
    for problem in &PROBLEMS {
        let text = |rules| format!("{}\n{rules}\n#show.\n", problem.common);
        let [_, nested] = saved(folder, "nested", &text(problem.nested))?;
        let [flat, _] = saved(folder, "flat", &text(problem.flat))?;
        let [time, flat_time] = medians([(ground(&nested), 1), (ground(&flat), 1)])?;
        let size = ground_size(&nested)? / ground_size(&flat)?;
        println!("| {} | {flat_time:.2} | {size:.2} | {:.2} |", problem.name, time / flat_time);
        product *= time / flat_time;
    }
    println!("| geometric mean | | | {:.2} |\n", product.powf(1.0 / PROBLEMS.len() as f64));
    Ok(())
}

fn time_translation(folder: &Path) -> Outcome {
    let [few, _] = saved(folder, "few", &facts(100_000))?;
    let [many, many_out] = saved(folder, "many", &facts(1_000_000))?;
    let [nested, nested_out] = saved(folder, "rules", &rules(5_000))?;
    let [few, many, many_whole, many_grounded, nested, nested_grounded] = medians([
        (translate(&few), 3),
        (translate(&many), 3),
        (translate_whole(&many), 3),
        (ground_silently(&many_out), 1),
        (translate(&nested), 3),
        (ground_silently(&nested_out), 1),
    ])?;
    println!("| ratio | of | to | measured | target |\n|---|--:|--:|--:|---|");
    for (name, of, to, target) in [
        ("clingo's grounding to `compact`, a million facts", many_grounded, many, "at least 12"),
        ("`whole` to `compact`, a million facts", many_whole, many, "at most 1.25"),
        ("a million facts to a tenth of them", many, few, "at most 13"),
        (
            "clingo's grounding to `compact`, 5,000 rules with variables",
            nested_grounded,
            nested,
            "at least 20",
        ),
    ] {
        println!("| {name} | {of:.3} s | {to:.3} s | {:.1} | {target} |", of / to);
    }
    Ok(())
}
