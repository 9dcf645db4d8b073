//! Parses C as far as its statements.

use super::tokens::{Token, depth_change, group_len, words};

const DEEPEST: usize = 64;

/// Blocks do not show: their statements stand in their place.
pub struct Statement<'t> {
    /// All of it. That of a simple statement lacks its `;`.
    pub tokens: &'t [Token],
    /// Its parts, if it is an `if`.
    pub branches: Option<Branches<'t>>,
}

pub struct Branches<'t> {
    pub condition: &'t [Token],
    pub then: Vec<Statement<'t>>,
    pub otherwise: Vec<Statement<'t>>,
}

/// `None` if the brackets do not pair up, or a directive makes the structure uncertain.
pub fn parse(tokens: &[Token]) -> Option<Vec<Statement<'_>>> {
    if words(tokens).contains(&"#") {
        return None;
    }
    sequence(tokens, 0)
}

/// Whether the end of `statements` is never reached.
pub fn always_leaves(statements: &[Statement<'_>]) -> bool {
    statements
        .iter()
        .any(|statement| match &statement.branches {
            Some(branches) => always_leaves(&branches.then) && always_leaves(&branches.otherwise),
            None => matches!(
                &*statement.tokens[0].text,
                "return" | "yyterminate" | "REJECT"
            ),
        })
}

fn sequence(mut rest: &[Token], depth: usize) -> Option<Vec<Statement<'_>>> {
    let mut statements = Vec::new();
    while !rest.is_empty() {
        statements.extend(statement(&mut rest, depth)?);
    }
    Some(statements)
}

/// Takes one statement off the front of `rest`.
fn statement<'t>(rest: &mut &'t [Token], depth: usize) -> Option<Vec<Statement<'t>>> {
    let all = *rest;
    let mut branches = None;
    match &*all.first().filter(|_| depth < DEEPEST)?.text {
        "{" => return sequence(inside_brackets(rest)?, depth + 1),
        "if" => {
            rest.split_off_first();
            branches = Some(Branches {
                condition: inside_brackets(rest)?,
                then: statement(rest, depth + 1)?,
                otherwise: if eat(rest, "else") {
                    statement(rest, depth + 1)?
                } else {
                    Vec::new()
                },
            });
        }
        "for" | "while" | "switch" => {
            rest.split_off_first();
            inside_brackets(rest)?;
            statement(rest, depth + 1)?;
        }
        "do" => {
            rest.split_off_first();
            let body = statement(rest, depth + 1)?;
            eat(rest, "while");
            let runs_once = matches!(words(inside_brackets(rest)?)[..], ["0" | "false"]);
            let is_jump = |token: &Token| matches!(&*token.text, "break" | "continue");
            eat(rest, ";");
            // That is how a macro makes one statement of several.
            if runs_once && !all[..all.len() - rest.len()].iter().any(is_jump) {
                return Some(body);
            }
        }
        _ => {
            let tokens = rest.split_off(..simple_len(all))?;
            eat(rest, ";");
            let statement = (!tokens.is_empty()).then_some(Statement { tokens, branches });
            return Some(statement.into_iter().collect());
        }
    }
    let tokens = &all[..all.len() - rest.len()];
    Some(vec![Statement { tokens, branches }])
}

/// How many tokens there are before the next `;` outside all brackets.
fn simple_len(tokens: &[Token]) -> usize {
    let mut depth = 0;
    let is_end = |token: &Token| {
        depth += depth_change(&token.text);
        depth <= 0 && &*token.text == ";"
    };
    tokens.iter().position(is_end).unwrap_or(tokens.len())
}

fn inside_brackets<'t>(rest: &mut &'t [Token]) -> Option<&'t [Token]> {
    let len = group_len(rest.iter().map(|token| &*token.text))?;
    Some(&rest.split_off(..len)?[1..len - 1])
}

fn eat(rest: &mut &[Token], word: &str) -> bool {
    let is_next = rest.first().is_some_and(|next| &*next.text == word);
    is_next && rest.split_off_first().is_some()
}
