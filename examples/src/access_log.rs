//! A web server's log in the "combined" format, with the groups of each line as fields.

use std::net::IpAddr;

use lexgen::Lexer;

/// One line of the log.
#[derive(Lexer, Debug, PartialEq)]
#[lexer(subpattern quoted = r#"(?:[^"\\\n]|\\.)*"#)]
pub enum Line<'src> {
    /// A request that the server has answered.
    #[regex(
        r#"(?x)
        (?<client>[0-9a-f.:]+) \ - \ (?:-|(?<user>[^\ \n]+)) \ \[ (?<time>[^\]\n]+) \]
        \ " (?<method>[A-Z]+) \ (?<path>[^\ \n]+) \ HTTP/[0-9.]+ "
        \ (?<status>[0-9]{3}) \ (?:-|(?<size>[0-9]+))
        \ " (?&quoted) " \ " (?<agent>(?&quoted)) " (?:\r?\n)?"#
    )]
    Request {
        /// Who asked.
        client: IpAddr,
        /// The name under which they logged in, if they did.
        user: Option<&'src str>,
        /// When, as the server wrote it.
        time: &'src str,
        /// Such as `GET`.
        method: &'src str,
        /// What they asked for.
        path: &'src str,
        /// Such as 200.
        status: u16,
        /// The bytes of the answer, if it had a body.
        size: Option<u64>,
        /// Their program.
        agent: &'src str,
    },
    /// Any other line. A request of the same length wins, by its higher priority.
    #[regex(r".+\n?|\n")]
    Other(&'src str),
}
