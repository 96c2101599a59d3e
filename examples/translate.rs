use denest::{Context, emit, passes};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut cx = Context::new();
    let nested = denest::parse(&mut cx, "p. q. r | (p & q).")?;
    let flat = passes::compact().run(&mut cx, &nested)?;
    assert_eq!(cx.display(&flat).to_string(), "p.\nq.\nr | p.\nr | q.\n");
    emit::gringo(&cx, &flat, emit::Options::new(), std::io::stdout())?;
    Ok(())
}
