//! The statements that are no rules.

use super::formula::formulas;
use super::leaf::plain_atom;
use super::literal::{integer, unescape};
use super::stacks::Enclosure;
use super::state::{Parser, Statement};
use super::term::{negated, term, terms};
use crate::ir::{Declaration, Directive, Expr, IrError, Label, RuleId, Term, TermId};
use crate::syntax::cursor::Cursor;
use crate::syntax::lexer::Kind;
use crate::syntax::problem::{Expected, RuleSide, Step, refusal};
use crate::syntax::{Diagnostic, DiagnosticKind, Dialect};

/// Reads the directive that starts here, if one does.
pub(super) fn directive(p: &mut Parser<'_>) -> Step<Option<Statement>> {
    let read: fn(&mut Parser<'_>) -> Step<Statement> = match p.cursor.spelling() {
        ":~" => weak_constraint,
        "#minimize" | "#minimise" => |p| optimisation(p, false),
        "#maximize" | "#maximise" => |p| optimisation(p, true),
        "#external" => external,
        "#heuristic" => heuristic,
        "#edge" => edge,
        "#project" => project,
        "#defined" => |p| declare_signature(p, "#defined", Declaration::Defined),
        "#const" => constant,
        "#program" => part,
        "#include" => include,
        "#script" => script,
        "#theory" => theory,
        _ => return Ok(None),
    };
    p.cursor.advance();
    p.side = RuleSide::Body;
    read(p).map(Some)
}

/// The directive over `terms`, with the body that is in `exprs`.
fn build(p: &mut Parser<'_>, directive: Directive, terms: &[TermId]) -> Step<RuleId> {
    let head = p.expr(Expr::Directive(directive, terms))?;
    let rule = p.cx.rule(&[head], &p.exprs);
    p.located(p.cx.check_limits()).map(|()| rule)
}

fn verbatim(p: &mut Parser<'_>, directive: Directive, text: &str) -> Step<Statement> {
    let text = p.term(Term::String(text))?;
    build(p, directive, &[text]).map(Statement::Rule)
}

fn period(p: &mut Parser<'_>) -> Step {
    p.expect(Kind::Period, Expected::Period)
}

fn name<'a>(p: &mut Parser<'a>) -> Step<&'a str> {
    let name = p.cursor.spelling();
    p.expect(Kind::Name, Expected::Described("a name")).map(|()| name)
}

/// Reads a body, which may be empty, and its period.
fn body(p: &mut Parser<'_>) -> Step {
    if p.cursor.kind() != Kind::Period {
        formulas(p, Enclosure::Body)?;
    }
    p.expect(Kind::Period, Expected::Operator)
}

/// `.` or `: body.`
fn condition(p: &mut Parser<'_>) -> Step {
    if p.cursor.eat(Kind::Colon) {
        body(p)
    } else {
        p.expect(Kind::Period, Expected::Described("`:` or `.`"))
    }
}

/// `weight@priority`, where the priority is 0 by default, and the terms after it.
fn weighted_tuple(p: &mut Parser<'_>) -> Step<Vec<TermId>> {
    let mut tuple = vec![term(p)?];
    tuple.push(if p.cursor.eat_spelled("@") { term(p)? } else { p.term(Term::Number(0))? });
    if p.cursor.eat(Kind::Comma) {
        tuple.extend(terms(p)?);
    }
    Ok(tuple)
}

fn bracketed_tuple(p: &mut Parser<'_>) -> Step<Vec<TermId>> {
    p.expect_spelled("`[`")?;
    let tuple = weighted_tuple(p)?;
    p.expect_spelled("`]`").map(|()| tuple)
}

fn weak_constraint(p: &mut Parser<'_>) -> Step<Statement> {
    body(p)?;
    let tuple = bracketed_tuple(p)?;
    build(p, Directive::Minimize, &tuple).map(Statement::Rule)
}

/// As in clingo, each element becomes a weak constraint.
fn optimisation(p: &mut Parser<'_>, is_maximum: bool) -> Step<Statement> {
    let (position, mut rules) = (p.cursor.start(), Vec::new());
    p.expect_spelled("`{`")?;
    let mut has_element = p.cursor.kind() != Kind::CloseBrace;
    while has_element {
        let mut tuple = weighted_tuple(p)?;
        if is_maximum {
            tuple[0] = negated(p, tuple[0])?;
        }
        p.exprs.clear();
        if p.cursor.eat(Kind::Colon)
            && !matches!(p.cursor.kind(), Kind::Semicolon | Kind::CloseBrace)
        {
            formulas(p, Enclosure::Weighted)?;
        }
        rules.push(build(p, Directive::Minimize, &tuple)?);
        has_element = p.cursor.eat(Kind::Semicolon);
    }
    p.expect(Kind::CloseBrace, Expected::ElementSeparator(position))?;
    period(p).map(|()| Statement::Rules(rules))
}

fn external(p: &mut Parser<'_>) -> Step<Statement> {
    let mut terms = vec![plain_atom(p, "an atom")?];
    condition(p)?;
    if p.cursor.eat_spelled("[") {
        terms.push(term(p)?);
        p.expect_spelled("`]`")?;
    }
    build(p, Directive::External, &terms).map(Statement::Rule)
}

fn heuristic(p: &mut Parser<'_>) -> Step<Statement> {
    let atom = plain_atom(p, "an atom")?;
    condition(p)?;
    let start = p.cursor.clone();
    let [bias, priority, modifier] = bracketed_tuple(p)?[..] else {
        p.cursor = start;
        return Expected::Described("`[bias, modifier]`").missing();
    };
    build(p, Directive::Heuristic, &[atom, bias, priority, modifier]).map(Statement::Rule)
}

fn edge(p: &mut Parser<'_>) -> Step<Statement> {
    p.expect_spelled("`(`")?;
    let mut pairs = Vec::new();
    while pairs.is_empty() || p.cursor.eat(Kind::Semicolon) {
        let from = term(p)?;
        p.expect_spelled("`,`")?;
        pairs.push([from, term(p)?]);
    }
    p.expect_spelled("`)`")?;
    condition(p)?;
    pairs
        .iter()
        .map(|pair| build(p, Directive::Edge, pair))
        .collect::<Step<_>>()
        .map(Statement::Rules)
}

fn project(p: &mut Parser<'_>) -> Step<Statement> {
    if end_of_signature(&p.cursor).is_some() {
        return declare_signature(p, "#project", Declaration::Project);
    }
    let atom = plain_atom(p, "an atom or a signature")?;
    condition(p)?;
    build(p, Directive::Project, &[atom]).map(Statement::Rule)
}

/// Where the period is, if `p/1.` or `-p/1.` starts here.
fn end_of_signature(at: &Cursor<'_>) -> Option<usize> {
    let mut at = at.clone();
    at.eat(Kind::Minus);
    (at.eat(Kind::Name) && at.eat_spelled("/") && at.eat(Kind::Number) && at.kind() == Kind::Period)
        .then(|| at.start())
}

/// `p/1.` or `-p/1.`, as the signed name and the arity.
fn signature(p: &mut Parser<'_>) -> Step<[TermId; 2]> {
    let is_negated = p.cursor.eat(Kind::Minus);
    let (name, span) = (p.cursor.spelling(), p.cursor.span());
    if !(p.cursor.eat(Kind::Name) && p.cursor.eat_spelled("/") && p.cursor.kind() == Kind::Number) {
        return Expected::Signature.missing();
    }
    let arity = integer(p, false)?;
    if arity == 0 && Label::is_name(name) {
        return Err(refusal(&IrError::ReservedName(name.to_owned()), span).into());
    }
    let name = if is_negated { Term::NegatedFunction } else { Term::Function }(name, &[]);
    let terms = [p.term(name)?, p.term(Term::Number(arity))?];
    period(p).map(|()| terms)
}

fn declare(p: &mut Parser<'_>, declaration: Declaration) -> Step<Statement> {
    let head = p.cx.declare(declaration);
    let head = p.located(head)?;
    Ok(Statement::Rule(p.cx.rule(&[head], &[])))
}

fn declare_signature(
    p: &mut Parser<'_>,
    keyword: &str,
    kind: fn(TermId) -> Declaration,
) -> Step<Statement> {
    let terms = signature(p)?;
    let atom = p.cx.atom_of_signature(terms[0], terms[1]);
    if let Some(atom) = p.located(atom)? {
        return declare(p, kind(atom));
    }
    let [name, arity] = terms.map(|term| p.cx.display(term).to_string());
    verbatim(p, Directive::Declaration, &format!("{keyword} {name}/{arity}."))
}

/// `#show.`, `#show p/1.` or `#show t : body.`
pub(super) fn show(p: &mut Parser<'_>) -> Step<Statement> {
    let start = p.cursor.start();
    p.cursor.advance();
    if p.cursor.eat(Kind::Period) {
        return build(p, Directive::ShowSignature, &[]).map(Statement::Show);
    }
    // For clingo, a comment inside makes a term of it.
    let is_spoilt = |end| {
        p.cursor.dialect() == Dialect::Clingo
            && p.cursor.text()[start + 1..end].contains(['%', '#'])
    };
    match end_of_signature(&p.cursor).map(is_spoilt) {
        Some(true) if p.is_ground => return Expected::Signature.missing(),
        Some(true) | None if !p.is_ground => {}
        _ => {
            let terms = signature(p)?;
            return build(p, Directive::ShowSignature, &terms).map(Statement::Show);
        }
    }
    p.side = RuleSide::Body;
    let shown = term(p)?;
    condition(p)?;
    build(p, Directive::Show, &[shown]).map(Statement::Rule)
}

fn constant(p: &mut Parser<'_>) -> Step<Statement> {
    let name = name(p)?;
    if !p.cursor.eat_spelled("==") {
        p.expect_spelled("`=`")?;
    }
    let value = term(p)?;
    period(p)?;
    let (name, mut overrides) = (p.term(Term::constant(name))?, None);
    if p.cursor.eat_spelled("[") {
        if !p.cursor.is("default") && !p.cursor.is("override") {
            return Expected::Described("`default` or `override`").missing();
        }
        overrides = Some(self::name(p)? == "override");
        p.expect_spelled("`]`")?;
    }
    declare(p, Declaration::Const { name, value, overrides })
}

fn part(p: &mut Parser<'_>) -> Step<Statement> {
    let (part, mut parameters) = (name(p)?, Vec::new());
    if p.cursor.eat(Kind::Open) && !p.cursor.eat(Kind::Close) {
        while parameters.is_empty() || p.cursor.eat(Kind::Comma) {
            let parameter = name(p)?;
            parameters.push(p.term(Term::constant(parameter))?);
        }
        p.expect_spelled("`)`")?;
    }
    let is_base = part == "base" && parameters.is_empty();
    let part = p.term(Term::Function(part, &parameters))?;
    period(p).map(|()| Statement::Part((!is_base).then_some(part)))
}

fn include(p: &mut Parser<'_>) -> Step<Statement> {
    if p.cursor.eat_spelled("<") {
        let name = name(p)?;
        p.expect_spelled("`>`")?;
        period(p)?;
        return verbatim(p, Directive::Declaration, &format!("#include <{name}>."));
    }
    if p.cursor.kind() != Kind::String {
        return Expected::Described("a file name in double quotes").missing();
    }
    unescape(p)?;
    p.cursor.advance();
    period(p).map(|()| Statement::Include(p.terms.unescaped.clone()))
}

/// The code is kept as it is, but for its line ends, and never run.
fn script(p: &mut Parser<'_>) -> Step<Statement> {
    p.expect_spelled("`(`")?;
    let language = name(p)?;
    if p.cursor.kind() != Kind::Close {
        return Expected::Described("`)`").missing();
    }
    let start = p.cursor.start() + 1;
    let Some((code, _)) = p.cursor.text()[start..].split_once("#end") else {
        let error = Diagnostic::new(
            DiagnosticKind::Unclosed,
            p.cursor.span(),
            "this script is never closed",
        );
        return Err(error.with_help("end it with `#end.`").into());
    };
    p.cursor.skip_to(start + code.len() + "#end".len());
    period(p)?;
    let code = code.replace("\r\n", "\n").replace('\r', "\n");
    verbatim(p, Directive::Script, &format!("#script ({language}){code}#end."))
}

/// Its tokens are kept, with no comments between them. clingo checks the rest.
fn theory(p: &mut Parser<'_>) -> Step<Statement> {
    let mut text = format!("#theory {} {{", name(p)?);
    let (position, mut depth) = (p.cursor.start(), 1_usize);
    p.expect_spelled("`{`")?;
    while depth > 0 {
        match p.cursor.kind() {
            Kind::End
            | Kind::UnclosedString
            | Kind::UnclosedComment
            | Kind::String
            | Kind::Directive => {
                return Expected::ElementSeparator(position).missing();
            }
            Kind::OpenBrace => depth += 1,
            Kind::CloseBrace => depth -= 1,
            _ => {}
        }
        text.extend([if p.cursor.gap().is_empty() { "" } else { " " }, p.cursor.spelling()]);
        p.cursor.advance();
    }
    period(p)?;
    verbatim(p, Directive::Declaration, &(text + "."))
}
