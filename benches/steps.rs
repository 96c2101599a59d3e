//! Parsing, each pass, each pipeline and each writer, at two sizes ten times apart.

mod support;

use std::io;

use criterion::{BatchSize, BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use denest::{Context, Disjunctive, Pass, Program, emit, passes};
use support::workloads::bulk;

const SIZES: [usize; 2] = [1_000, 10_000];

/// Each pass, after the passes that prepare its input.
const PASSES: [(&str, &[&str]); 9] = [
    ("implication", &[]),
    ("nnf", &[]),
    ("label", &["nnf"]),
    ("distribute", &["nnf"]),
    ("double-negation", &["nnf", "label"]),
    ("head-negation", &["nnf", "label", "double-negation"]),
    ("simplify", &[]),
    ("flatten", &["simplify"]),
    ("body-negation", &["simplify", "flatten"]),
];

fn prepared(text: &str, earlier: &dyn Pass) -> (Context, Program) {
    let mut cx = Context::new();
    let program = denest::parse(&mut cx, text).unwrap();
    let program = earlier.run(&mut cx, &program).unwrap();
    (cx, program)
}

fn parsing(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("parse");
    for size in SIZES {
        let text = bulk(size, 1).nested;
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
            bencher.iter(|| denest::parse(&mut Context::new(), &text).unwrap());
        });
    }
}

/// A fresh context for each run, since a used one would hold the output already.
fn measure(criterion: &mut Criterion, kind: &str, pass: &dyn Pass, earlier: &[&str]) {
    let earlier = passes::registry().pipeline(earlier).unwrap();
    let mut group = criterion.benchmark_group(format!("{kind}/{}", pass.name()));
    for size in SIZES {
        let mut text = bulk(size, 1).nested;
        if pass.name() == "implication" {
            text = text.replace('|', "->");
        }
        group.throughput(Throughput::Elements(size as u64));
        group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
            bencher.iter_batched_ref(
                || prepared(&text, &earlier),
                |(cx, program)| pass.run(cx, program).unwrap(),
                BatchSize::PerIteration,
            );
        });
    }
}

fn translating(criterion: &mut Criterion) {
    for (name, earlier) in PASSES {
        measure(criterion, "pass", &passes::registry().get(name).unwrap(), earlier);
    }
    for pipeline in [passes::compact(), passes::paper(), passes::distributive()] {
        measure(criterion, "pipeline", &pipeline, &[]);
    }
}

fn writing(criterion: &mut Criterion) {
    type Writer = fn(Disjunctive<'_>, emit::Options, io::Sink) -> Result<(), emit::EmitError>;
    let writers: [(&str, Writer); 5] = [
        ("clingo", |it, options, out| emit::gringo(it.context(), it.program(), options, out)),
        ("dlv", emit::dlv),
        ("aspif", emit::aspif),
        ("nested", |flat, options, out| emit::nested(flat.context(), flat.program(), options, out)),
        ("dot", |flat, options, out| {
            emit::dot(flat.context(), flat.program(), flat.program(), options, out)
        }),
    ];
    let mut group = criterion.benchmark_group("write");
    for size in SIZES {
        let (cx, program) = prepared(&bulk(size, 1).nested, &passes::compact());
        let flat = Disjunctive::new(&cx, &program).unwrap();
        group.throughput(Throughput::Elements(program.len() as u64));
        for (name, write) in writers {
            group.bench_function(BenchmarkId::new(name, size), |bencher| {
                bencher.iter(|| write(flat, emit::Options::new(), io::sink()).unwrap());
            });
        }
    }
}

criterion_group! {
    name = steps;
    config = Criterion::default().sample_size(10);
    targets = parsing, translating, writing
}
criterion_main!(steps);
