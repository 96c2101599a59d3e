//! Programs with variables: denest's time against clingo's, and how well its output grounds.
//!
//! Arguments choose among the tables `natural`, `encodings`, `translation` and `profile`.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use support::encodings::{PROBLEMS, facts, rules};
use support::natural::NATURAL;
use support::timing::{medians, peak_memory, seconds};
use support::{Outcome, clingo};

fn main() -> Outcome {
    if !support::is_benchmarking() {
        return Ok(());
    }
    println!("{}", support::clingo_version()?);
    let folder = tempfile::tempdir()?;
    let tables = [
        ("natural", compare_natural as fn(&Path) -> Outcome),
        ("encodings", compare_encodings),
        ("translation", time_translation),
        ("profile", time_profile),
    ];
    let named: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let mut wanted =
        tables.iter().filter(|table| named.is_empty() || named.iter().any(|it| it == table.0));
    wanted.try_for_each(|table| table.1(folder.path()))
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
    const RULE: &str =
        "hub(X) :- link(X,_,_), not exists Y (link(Y,X,\"w1\") and (Y < 3 or link(Y,Y,_))).\n";
    let [few, _] = saved(folder, "few", &(facts(100_000) + RULE))?;
    let [many, _] = saved(folder, "many", &(facts(1_000_000) + RULE))?;
    let [facts_alone, _] = saved(folder, "facts", &facts(1_000_000))?;
    let [nested, nested_out] = saved(folder, "rules", &rules(5_000))?;
    let readable = || {
        let mut command = translate_whole(&many);
        command.arg("--readable");
        command
    };
    let [size, memory, readable_memory] = [
        fs::metadata(&many)?.len() as f64,
        peak_memory(&translate_whole(&many))?,
        peak_memory(&readable())?,
    ]
    .map(|it| it / 1e6);
    let [few, many, readable, loaded, nested, nested_grounded] = medians([
        (translate_whole(&few), 3),
        (translate_whole(&many), 3),
        (readable(), 3),
        (ground_silently(&facts_alone), 1),
        (translate(&nested), 3),
        (ground_silently(&nested_out), 1),
    ])?;
    println!("| ratio | of | to | measured | target |\n|---|--:|--:|--:|---|");
    for (name, unit, of, to, target) in [
        ("clingo's loading to `whole`, a million facts", "s", loaded, many, "at least 12"),
        ("the same with `--readable`", "s", loaded, readable, "at least 12"),
        ("peak memory to input size, a million facts", "MB", memory, size, "at most 3"),
        ("the same with `--readable`", "MB", readable_memory, size, "at most 3"),
        ("a million facts to a tenth of them", "s", many, few, "at most 13"),
        (
            "clingo's grounding to `compact`, 5,000 rules with variables",
            "s",
            nested_grounded,
            nested,
            "at least 20",
        ),
    ] {
        let digits = if unit == "s" { 3 } else { 0 };
        println!(
            "| {name} | {of:.digits$} {unit} | {to:.digits$} {unit} | {:.1} | {target} |",
            of / to
        );
    }
    Ok(())
}

fn time_profile(folder: &Path) -> Outcome {
    println!("\n| problem | grounding (s) | `profile` to that; at most 3 |\n|---|--:|--:|");
    for problem in &NATURAL {
        let text =
            format!("{}{}\n{}\n#show.\n", problem.instance(), problem.common, problem.nested);
        let [nested, whole] = saved(folder, "nested", &text)?;
        seconds(translate_whole(&nested).arg("-o").arg(&whole))?;
        let mut profile = Command::new(env!("CARGO_BIN_EXE_denest"));
        profile.arg("profile").arg(&nested).stderr(Stdio::null());
        let [plain, profiled] = medians([(ground_silently(&whole), 1), (profile, 1)])?;
        println!("| {} | {plain:.2} | {:.1} |", problem.name, profiled / plain);
    }
    Ok(())
}
