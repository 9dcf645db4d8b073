//! What a piece of Rust says, as far as any later stage cares.
//!
//! The [visitor](super::visitor) fills this in. No later stage looks at the syntax again, so neither
//! a comment nor the name of a field can change what a lexer does.

use std::collections::BTreeSet;

use lexgen_compiler::finding::Place;

/// The facts about one action, or one item. They are empty for code that does not parse.
#[derive(Default)]
pub(crate) struct Facts {
    /// In the order of the text. `ECHO` counts as a call of `echo`, and `REJECT` of `reject`.
    pub(crate) method_calls: Vec<MethodCall>,
    /// In the order of the text.
    pub(crate) paths: Vec<Path>,
    /// The functions and methods that get the scanner as an argument. `None` stands for any other
    /// way in which it leaves our sight, such as being put in a struct.
    pub(crate) borrowers: BTreeSet<Option<String>>,
    /// Each `return` that leaves an action, and not just a closure or a function inside it.
    pub(crate) returns: Vec<Return>,
    /// The expressions that stand as statements, before a `;`.
    pub(crate) dropped_values: Vec<Value>,
    /// The expression that ends an action with no `;`.
    pub(crate) last_value: Option<Value>,
    /// The expression that is all of an action, but for braces and a `;`.
    pub(crate) only_value: Option<Value>,
    /// Whether it has a condition or a loop.
    pub(crate) has_branches: bool,
    /// The names of the functions, types, constants and macros that it defines.
    pub(crate) definitions: BTreeSet<String>,
    /// The names of its constants.
    pub(crate) constants: BTreeSet<String>,
    pub(crate) variables: BTreeSet<String>,
    /// The names that its `use` lines bring into scope.
    pub(crate) imports: BTreeSet<String>,
    pub(crate) impls: Vec<Impl>,
    /// Whether it has a `use` with a `*`, which can bring any name into scope.
    pub(crate) has_glob: bool,
    /// Whether it has a `mod` or an `extern`.
    pub(crate) has_modules: bool,
}

/// `receiver.name(..)`.
pub struct MethodCall {
    pub name: String,
    /// Where the name stands.
    pub place: Place,
    pub(crate) receiver: Receiver,
    pub(crate) first_argument: Value,
}

/// What a method is called on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Receiver {
    Scanner,
    /// `lex.extras`, or a part of it.
    Extras,
    /// Only its type could tell.
    Unknown,
}

/// A name such as `x` or `Token::Plus`, where it is used.
#[derive(Clone)]
pub(crate) struct Path {
    /// Without any `r#`. The first is empty if the path starts with `::`.
    pub(crate) segments: Vec<String>,
    pub(crate) place: Place,
    pub(crate) role: Role,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Role {
    Expression,
    /// It is called with these arguments, which include their parentheses.
    Call(Place),
    /// It is a macro with these arguments, which include their brackets.
    Macro(Place),
    Import,
    /// A type, a pattern or an attribute.
    Other,
}

/// The outermost form of an expression.
#[derive(Clone)]
pub(crate) enum Value {
    /// A string, with the place of its literal.
    Text(String, Place),
    /// A number, a character or any other literal.
    Literal(Place),
    /// A path, or a call of one.
    Path(Path),
    Other,
}

pub(crate) struct Return {
    /// From the keyword to the end of the value.
    pub(crate) place: Place,
    pub(crate) value: Value,
}

/// An `impl` block. Each name is the last segment of its path.
pub(crate) struct Impl {
    pub(crate) trait_name: Option<String>,
    pub(crate) type_name: String,
    pub(crate) functions: Vec<String>,
}

impl Facts {
    /// The calls that are surely on the scanner.
    pub(crate) fn scanner_calls(&self) -> impl Iterator<Item = &MethodCall> {
        let calls = self.method_calls.iter();
        calls.filter(|call| call.receiver == Receiver::Scanner)
    }

    /// The names of its items and of what it imports.
    pub(crate) fn item_names(&self) -> impl Iterator<Item = &str> {
        let names = self.definitions.iter().chain(&self.constants);
        names.chain(&self.imports).map(String::as_str)
    }
}

impl Path {
    /// Its name, if it has only one segment.
    pub(crate) fn as_name(&self) -> Option<&str> {
        match &self.segments[..] {
            [name] => Some(name),
            _ => None,
        }
    }

    pub(crate) fn last(&self) -> &str {
        self.segments.last().map_or("", String::as_str)
    }

    /// The segment before the last: `Token` in `Token::Plus`.
    pub(crate) fn parent(&self) -> Option<&str> {
        self.segments.iter().rev().nth(1).map(String::as_str)
    }

    /// What it is called with, if it is a function or a variant.
    pub(crate) fn arguments(&self) -> Option<&Place> {
        match &self.role {
            Role::Call(arguments) => Some(arguments),
            _ => None,
        }
    }
}

impl Value {
    pub(crate) fn path(&self) -> Option<&Path> {
        match self {
            Self::Path(path) => Some(path),
            _ => None,
        }
    }
}
