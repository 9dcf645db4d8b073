//! `%option main`, as a filter and in a dialogue through a pipe and a terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::support::Folder;

const CALCULATOR: &str = r#"%option main extra-type="i64"
%%
[0-9]+  lex.extras += lex.slice().parse::<i64>()?;
\#      { while lex.input().is_some_and(|next| next != '\n') {} print!("noted\n> "); }
[ +]    ;
\n      answer(lex);
%%
fn answer(lex: &mut Scanner<'_, Token>) {
    print!("{}\n> ", std::mem::take(&mut lex.extras));
}
"#;

fn build(rules: &str, flags: &str) -> Folder {
    let folder = Folder::with_rules(rules);
    folder
        .lexgen(&format!("build t.lex -o main.rs{flags}"))
        .ok();
    let arguments = ["main.rs", "--edition", "2021", "-D", "warnings"];
    folder.execute("rustc", &arguments, b"").ok();
    folder
}

fn calculators() -> [Folder; 2] {
    let interactive = CALCULATOR.replacen("main", "main interactive", 1);
    [build(CALCULATOR, ""), build(&interactive, " --safe")]
}

/// Sends each line only after the answer to the one before, prompt and all.
fn converse(mut input: impl Write, output: impl Read + Send + 'static) {
    let received = bytes_of(output);
    for (line, answer) in [
        ("1 + 2\n", "3\n> "),
        ("# x\n", "noted\n> "),
        ("40\n", "40\n> "),
    ] {
        input.write_all(line.as_bytes()).unwrap();
        // The deadline only turns a hang into a failure.
        let next = || received.recv_timeout(Duration::from_secs(120)).ok();
        let heard: Vec<u8> = std::iter::from_fn(next)
            .filter(|&byte| byte != b'\r')
            .take(answer.len())
            .collect();
        assert_eq!(String::from_utf8_lossy(&heard), answer);
    }
}

fn bytes_of(output: impl Read + Send + 'static) -> Receiver<u8> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut bytes = std::io::BufReader::new(output)
            .bytes()
            .map_while(Result::ok);
        bytes.try_for_each(|byte| sender.send(byte))
    });
    receiver
}

#[test]
fn it_answers_each_line_through_a_pipe() {
    for folder in calculators() {
        let mut child = folder.command(folder.path("main"), &[]).spawn().unwrap();
        converse(child.stdin.take().unwrap(), child.stdout.take().unwrap());
        assert!(child.wait().unwrap().success());
    }
}

#[cfg(unix)]
#[test]
fn it_answers_each_line_through_a_terminal() {
    use rustix::fs::{Mode, OFlags};
    use rustix::{pty, termios};
    use std::fs::File;

    for folder in calculators() {
        let keyboard = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY).unwrap();
        pty::grantpt(&keyboard).unwrap();
        pty::unlockpt(&keyboard).unwrap();
        let name = pty::ptsname(&keyboard, Vec::new()).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let terminal = rustix::fs::open(name, flags, Mode::empty()).unwrap();
        let mut settings = termios::tcgetattr(&terminal).unwrap();
        settings.local_modes.remove(termios::LocalModes::ECHO);
        termios::tcsetattr(&terminal, termios::OptionalActions::Now, &settings).unwrap();

        let mut command = folder.command(folder.path("main"), &[]);
        command
            .stdin(terminal.try_clone().unwrap())
            .stdout(terminal);
        let mut child = command.spawn().unwrap();
        let mut keyboard = File::from(keyboard);
        converse(&keyboard, keyboard.try_clone().unwrap());
        const END_OF_FILE: &[u8] = b"\x04";
        keyboard.write_all(END_OF_FILE).unwrap();
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn an_interactive_one_shows_what_has_arrived_as_the_remainder() {
    let rules = CALCULATOR.replacen("main", "main interactive", 1).replace(
        "answer(lex);",
        r#"{ assert_eq!(lex.remainder(), ""); answer(lex); }"#,
    );
    let folder = build(&rules, "");
    let mut child = folder.command(folder.path("main"), &[]).spawn().unwrap();
    converse(child.stdin.take().unwrap(), child.stdout.take().unwrap());
    assert!(child.wait().unwrap().success());
}

#[test]
fn echo_stays_in_order_with_every_way_to_print() {
    let ways = [
        r#"print!("<{}>", lex.slice());"#,
        r#"{ print!("<"); ECHO; print!(">"); }"#,
        r#"{ use std::io::Write; let _ = write!(std::io::stdout(), "<{}>", lex.slice()); }"#,
        r#"std::print!("<{}>", lex.slice());"#,
    ];
    let (input, expected) = ("ab 12 c\n".repeat(20_000), "ab <12> c\n".repeat(20_000));
    for way in ways {
        let folder = build(&format!("%option main\n%%\n[0-9]+ {way}"), "");
        let printed = folder.execute(folder.path("main"), &[], input.as_bytes());
        assert!(printed.ok() == expected, "{way}");
    }
}

#[test]
fn output_is_not_lost_when_an_action_exits_or_panics() {
    for (action, status) in [("std::process::exit(3);", 3), ("panic!();", 101)] {
        let folder = build(&format!("%option main\n%%\n! {action}"), "");
        let ran = folder.execute(folder.path("main"), &[], b"ab\ncd!ef");
        assert_eq!((ran.status, ran.out.as_str()), (status, "ab\ncd"));
    }
}

#[test]
fn an_end_rule_that_returns_a_token_leaves_a_pushed_source() {
    let folder = build(
        r#"%option main
%%
@        lex.push_source("in");
<<EOF>>  { if lex.source_depth() > 0 { print!("|"); return Ok(Token::Left); } lex.terminate(); }
"#,
        "",
    );
    let printed = folder.execute(folder.path("main"), &[], b"a@b").ok();
    assert_eq!(printed, "ain|b");
}
