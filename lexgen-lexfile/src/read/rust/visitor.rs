//! Walks parsed Rust, and gathers its [`Facts`].

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Pat, Stmt, Token, Type, UseTree};

use super::facts::{Facts, Impl, MethodCall, Path, Receiver, Return, Role, Value};
use super::syntax::Origin;
use lexgen_compiler::finding::Place;

/// What actions call the scanner.
const SCANNER: &str = "lex";

type Arguments = Punctuated<Expr, Token![,]>;

/// The facts about the statements of an action.
pub(super) fn of_statements(block: &syn::Block, origin: Origin) -> Facts {
    let mut visitor = Visitor::for_action(origin);
    visitor.visit_block(block);
    visitor.facts.last_value = last_expression(block).map(|last| visitor.value(last));
    visitor.facts.only_value = only_statement(block).map(|only| match only {
        Stmt::Expr(expression, _) => visitor.value(expression),
        Stmt::Macro(statement) => Value::Path(visitor.macro_path(&statement.mac)),
        Stmt::Local(_) | Stmt::Item(_) => Value::Other,
    });
    visitor.finish()
}

/// The facts about what an action puts in its token.
pub(super) fn of_arguments(call: &Expr, origin: Origin) -> Facts {
    let mut visitor = Visitor::for_action(origin);
    if let Expr::Call(call) = call {
        call.args.iter().for_each(|value| visitor.visit_expr(value));
    }
    visitor.finish()
}

pub(super) fn of_item(item: &syn::Item, origin: Origin) -> Facts {
    let mut visitor = Visitor::new(origin);
    visitor.visit_item(item);
    visitor.finish()
}

pub(super) fn of_type(ty: &Type, origin: Origin) -> Facts {
    let mut visitor = Visitor::new(origin);
    visitor.visit_type(ty);
    visitor.finish()
}

pub(super) struct Visitor {
    pub(super) facts: Facts,
    origin: Origin,
    /// The variables that hold the scanner.
    pub(super) scanners: BTreeSet<String>,
    /// Whether this is an action, in which `ECHO` and `REJECT` are statements.
    is_action: bool,
    /// Whether a `return` here would leave the action.
    returns_from_action: bool,
}

impl Visitor {
    fn new(origin: Origin) -> Self {
        Self {
            facts: Facts::default(),
            origin,
            scanners: BTreeSet::new(),
            is_action: false,
            returns_from_action: false,
        }
    }

    fn for_action(origin: Origin) -> Self {
        Self {
            scanners: [SCANNER.into()].into(),
            is_action: true,
            returns_from_action: true,
            ..Self::new(origin)
        }
    }

    fn finish(mut self) -> Facts {
        self.facts.paths.sort_by_key(|path| path.place.start);
        self.facts.method_calls.sort_by_key(|call| call.place.start);
        self.facts
    }

    pub(super) fn place(&self, span: Span) -> Place {
        self.origin.place(span)
    }

    pub(super) fn add_path(&mut self, path: Path) {
        let method = match path.as_name() {
            Some("ECHO") => Some("echo"),
            Some("REJECT") => Some("reject"),
            _ => None,
        };
        if let Some(method) = method.filter(|_| self.is_action && path.role == Role::Expression) {
            self.facts.method_calls.push(MethodCall {
                name: method.into(),
                place: path.place.clone(),
                receiver: Receiver::Scanner,
                first_argument: Value::Other,
            });
        }
        self.facts.paths.push(path);
    }

    fn path(&self, path: &syn::Path, role: Role) -> Path {
        let names = || path.segments.iter().map(|segment| &segment.ident);
        let place_of = |name: Option<&Ident>| name.map_or(0..0, |name| self.place(name.span()));
        let root = path.leading_colon.map(|_| String::new());
        Path {
            segments: root.into_iter().chain(names().map(name_of)).collect(),
            place: place_of(names().next()).start..place_of(names().next_back()).end,
            role,
        }
    }

    fn macro_path(&self, call: &syn::Macro) -> Path {
        let (syn::MacroDelimiter::Paren(syn::token::Paren { span })
        | syn::MacroDelimiter::Brace(syn::token::Brace { span })
        | syn::MacroDelimiter::Bracket(syn::token::Bracket { span })) = &call.delimiter;
        self.path(&call.path, Role::Macro(self.place(span.join())))
    }

    pub(super) fn value(&self, expression: &Expr) -> Value {
        match expression {
            Expr::Paren(inner) => self.value(&inner.expr),
            Expr::Lit(literal) => match &literal.lit {
                syn::Lit::Str(text) => Value::Text(text.value(), self.place(text.span())),
                other => Value::Literal(self.place(other.span())),
            },
            Expr::Path(name) => Value::Path(self.path(&name.path, Role::Expression)),
            Expr::Macro(call) => Value::Path(self.macro_path(&call.mac)),
            Expr::Call(call) => self.callee(call).map_or(Value::Other, Value::Path),
            _ => Value::Other,
        }
    }

    fn callee(&self, call: &syn::ExprCall) -> Option<Path> {
        let Expr::Path(function) = &*call.func else {
            return None;
        };
        let arguments = self.place(call.paren_token.span.join());
        Some(self.path(&function.path, Role::Call(arguments)))
    }

    /// Whether it is a variable that holds the scanner, with any `&`, `*` or parentheses.
    fn is_scanner(&self, mut expression: &Expr) -> bool {
        loop {
            expression = match expression {
                Expr::Paren(inner) => &inner.expr,
                Expr::Reference(inner) => &inner.expr,
                Expr::Unary(inner) => &inner.expr,
                Expr::Path(name) => {
                    let name = name.path.get_ident();
                    return name.is_some_and(|name| self.scanners.contains(&name_of(name)));
                }
                _ => return false,
            };
        }
    }

    fn receiver(&self, expression: &Expr) -> Receiver {
        let mut whole = expression;
        while let Expr::Field(field) = whole {
            whole = &field.base;
        }
        match expression {
            _ if !self.is_scanner(whole) => Receiver::Unknown,
            Expr::Field(_) => Receiver::Extras,
            _ => Receiver::Scanner,
        }
    }

    fn visit_arguments<'a>(&mut self, callee: &str, arguments: impl IntoIterator<Item = &'a Expr>) {
        for argument in arguments {
            if self.is_scanner(argument) {
                self.facts.borrowers.insert(Some(callee.into()));
            } else {
                self.visit_expr(argument);
            }
        }
    }

    /// Visits what is inside a path, such as the `T` of `Vec<T>`.
    fn visit_inside(&mut self, name: &syn::ExprPath) {
        name.qself.iter().for_each(|ty| self.visit_qself(ty));
        for segment in &name.path.segments {
            self.visit_path_segment(segment);
        }
    }

    /// Visits a closure or an item, which has its own `return` and its own variables.
    fn visit_own_scope(&mut self, visit: impl FnOnce(&mut Self)) {
        let returns_from_action = std::mem::take(&mut self.returns_from_action);
        let scanners = self.scanners.clone();
        visit(self);
        (self.returns_from_action, self.scanners) = (returns_from_action, scanners);
    }

    fn add_import(&mut self, tree: &UseTree, mut segments: Vec<String>) {
        let (name, alias) = match tree {
            UseTree::Path(inner) => {
                segments.push(name_of(&inner.ident));
                return self.add_import(&inner.tree, segments);
            }
            UseTree::Group(group) => {
                for inner in &group.items {
                    self.add_import(inner, segments.clone());
                }
                return;
            }
            UseTree::Name(inner) => (Some(&inner.ident), None),
            UseTree::Rename(inner) => (Some(&inner.ident), Some(&inner.rename)),
            UseTree::Glob(_) => (None, None),
        };
        self.facts.has_glob |= name.is_none();
        segments.extend(name.filter(|&name| name != "self").map(name_of));
        let known_as = alias.map(name_of).or_else(|| segments.last().cloned());
        self.facts.imports.extend(known_as);
        self.facts.paths.push(Path {
            segments,
            place: self.place(tree.span()),
            role: Role::Import,
        });
    }

    fn define_constant(&mut self, name: &Ident) {
        self.facts.definitions.insert(name_of(name));
        self.facts.constants.insert(name_of(name));
    }
}

impl<'ast> Visit<'ast> for Visitor {
    fn visit_expr(&mut self, expression: &'ast Expr) {
        self.facts.has_branches |= matches!(
            expression,
            Expr::If(_) | Expr::Match(_) | Expr::While(_) | Expr::ForLoop(_) | Expr::Loop(_)
        );
        match expression {
            Expr::Field(field) if self.is_scanner(&field.base) => {}
            Expr::Path(_) if self.is_scanner(expression) => {
                self.facts.borrowers.insert(None);
            }
            Expr::Path(name) => {
                self.add_path(self.path(&name.path, Role::Expression));
                self.visit_inside(name);
            }
            Expr::Closure(_) | Expr::Async(_) => {
                self.visit_own_scope(|this| visit::visit_expr(this, expression));
            }
            _ => visit::visit_expr(self, expression),
        }
    }

    fn visit_expr_method_call(&mut self, call: &'ast syn::ExprMethodCall) {
        let (name, receiver) = (name_of(&call.method), self.receiver(&call.receiver));
        if receiver != Receiver::Scanner {
            self.visit_expr(&call.receiver);
        }
        if let Some(types) = &call.turbofish {
            self.visit_angle_bracketed_generic_arguments(types);
        }
        self.visit_arguments(&name, &call.args);
        self.facts.method_calls.push(MethodCall {
            name,
            place: self.place(call.method.span()),
            receiver,
            first_argument: (call.args.first()).map_or(Value::Other, |first| self.value(first)),
        });
    }

    fn visit_expr_call(&mut self, call: &'ast syn::ExprCall) {
        let (Some(callee), Expr::Path(function)) = (self.callee(call), &*call.func) else {
            return visit::visit_expr_call(self, call);
        };
        self.visit_inside(function);
        // `Scanner::less(lex, 1)` is `lex.less(1)`.
        let is_method = callee.parent() == Some("Scanner")
            && call
                .args
                .first()
                .is_some_and(|first| self.is_scanner(first));
        if is_method {
            self.facts.method_calls.push(MethodCall {
                name: callee.last().into(),
                place: callee.place.clone(),
                receiver: Receiver::Scanner,
                first_argument: (call.args.get(1)).map_or(Value::Other, |next| self.value(next)),
            });
        }
        self.visit_arguments(callee.last(), call.args.iter().skip(is_method.into()));
        self.add_path(callee);
    }

    fn visit_expr_return(&mut self, statement: &'ast syn::ExprReturn) {
        if self.returns_from_action {
            self.facts.returns.push(Return {
                place: self.place(statement.span()),
                value: (statement.expr.as_ref()).map_or(Value::Other, |value| self.value(value)),
            });
        }
        visit::visit_expr_return(self, statement);
    }

    fn visit_stmt(&mut self, statement: &'ast Stmt) {
        if let Stmt::Expr(expression, Some(_)) = statement {
            self.facts.dropped_values.push(self.value(expression));
        }
        visit::visit_stmt(self, statement);
    }

    fn visit_local(&mut self, local: &'ast syn::Local) {
        match (&local.pat, &local.init) {
            (Pat::Ident(alias), Some(init)) if self.is_scanner(&init.expr) => {
                self.scanners.insert(name_of(&alias.ident));
            }
            _ => visit::visit_local(self, local),
        }
    }

    fn visit_pat_type(&mut self, typed: &'ast syn::PatType) {
        if let Pat::Ident(variable) = &*typed.pat {
            // The customary name also tells it behind an alias of its type.
            let is_customary = variable.ident == SCANNER
                && matches!(&*typed.ty, Type::Reference(to) if to.mutability.is_some());
            if is_customary || is_scanner_type(&typed.ty) {
                self.scanners.insert(name_of(&variable.ident));
            }
        }
        visit::visit_pat_type(self, typed);
    }

    fn visit_pat(&mut self, pattern: &'ast Pat) {
        match pattern {
            Pat::Path(name) => self.visit_path(&name.path),
            Pat::Ident(name) => {
                // To the parser, a constant such as a mode is a variable too.
                self.visit_path(&name.ident.clone().into());
                self.facts.variables.insert(name_of(&name.ident));
                visit::visit_pat(self, pattern);
            }
            _ => visit::visit_pat(self, pattern),
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.add_path(self.path(path, Role::Other));
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &'ast syn::Macro) {
        let path = self.macro_path(call);
        if let Ok(arguments) = Arguments::parse_terminated.parse2(call.tokens.clone()) {
            self.visit_arguments(path.last(), &arguments);
        } else if let Ok(statements) = syn::Block::parse_within.parse2(call.tokens.clone()) {
            for statement in &statements {
                // Only the macro knows whether the `x` of `vec![x; 2]` is dropped.
                visit::visit_stmt(self, statement);
            }
        } else {
            self.visit_tokens(call.tokens.clone());
        }
        self.add_path(path);
    }

    /// syn leaves the arguments of attributes as tokens, and syntax that it does not know.
    fn visit_token_stream(&mut self, tokens: &'ast TokenStream) {
        self.visit_tokens(tokens.clone());
    }

    fn visit_item(&mut self, item: &'ast syn::Item) {
        use syn::Item;
        let name = match item {
            Item::Struct(item) => Some(&item.ident),
            Item::Enum(item) => Some(&item.ident),
            Item::Union(item) => Some(&item.ident),
            Item::Type(item) => Some(&item.ident),
            Item::Trait(item) => Some(&item.ident),
            Item::Static(item) => Some(&item.ident),
            Item::Macro(item) => item.ident.as_ref(),
            _ => None,
        };
        self.facts.definitions.extend(name.map(name_of));
        self.facts.has_modules |= matches!(
            item,
            Item::Mod(_) | Item::ExternCrate(_) | Item::ForeignMod(_)
        );
        self.visit_own_scope(|this| visit::visit_item(this, item));
    }

    fn visit_item_use(&mut self, import: &'ast syn::ItemUse) {
        self.add_import(&import.tree, Vec::new());
    }

    fn visit_item_impl(&mut self, block: &'ast syn::ItemImpl) {
        let last_name = |path: &syn::Path| Some(name_of(&path.segments.last()?.ident));
        let function_name = |member: &syn::ImplItem| match member {
            syn::ImplItem::Fn(function) => Some(name_of(&function.sig.ident)),
            _ => None,
        };
        if let Type::Path(ty) = &*block.self_ty {
            self.facts.impls.push(Impl {
                trait_name: block.trait_.as_ref().and_then(|(path, _)| last_name(path)),
                type_name: last_name(&ty.path).unwrap_or_default(),
                functions: block.items.iter().filter_map(function_name).collect(),
            });
        }
        if is_scanner_type(&block.self_ty) {
            self.scanners.insert("self".into());
        }
        visit::visit_item_impl(self, block);
    }

    fn visit_signature(&mut self, signature: &'ast syn::Signature) {
        self.facts.definitions.insert(name_of(&signature.ident));
        visit::visit_signature(self, signature);
    }

    fn visit_foreign_item_static(&mut self, variable: &'ast syn::ForeignItemStatic) {
        self.facts.definitions.insert(name_of(&variable.ident));
    }

    fn visit_item_const(&mut self, constant: &'ast syn::ItemConst) {
        self.define_constant(&constant.ident);
        visit::visit_item_const(self, constant);
    }

    fn visit_impl_item_const(&mut self, constant: &'ast syn::ImplItemConst) {
        self.define_constant(&constant.ident);
        visit::visit_impl_item_const(self, constant);
    }

    fn visit_trait_item_const(&mut self, constant: &'ast syn::TraitItemConst) {
        self.define_constant(&constant.ident);
        visit::visit_trait_item_const(self, constant);
    }
}

pub(super) fn name_of(name: &Ident) -> String {
    name.unraw().to_string()
}

/// Whether it is `Scanner<'_, Token>`, or a reference to that.
fn is_scanner_type(ty: &Type) -> bool {
    let is_type = |argument: &_| matches!(argument, syn::GenericArgument::Type(_));
    match ty {
        Type::Reference(to) => is_scanner_type(&to.elem),
        // A type of the user's may have that name, but will hardly have a token as its parameter.
        Type::Path(name) => name.path.segments.last().is_some_and(|last| {
            last.ident == "Scanner"
                && matches!(&last.arguments, syn::PathArguments::AngleBracketed(list) if list.args.iter().any(is_type))
        }),
        _ => false,
    }
}

fn last_expression(block: &syn::Block) -> Option<&Expr> {
    match block.stmts.last()? {
        Stmt::Expr(Expr::Block(inner), None) => last_expression(&inner.block),
        Stmt::Expr(last, None) => Some(last),
        _ => None,
    }
}

fn only_statement(block: &syn::Block) -> Option<&Stmt> {
    let is_empty = |statement: &&Stmt| matches!(statement, Stmt::Expr(Expr::Verbatim(tokens), _) if tokens.is_empty());
    let mut statements = block.stmts.iter().filter(|statement| !is_empty(statement));
    match (statements.next()?, statements.next()) {
        (Stmt::Expr(Expr::Block(inner), _), None) => only_statement(&inner.block),
        (only, None) => Some(only),
        _ => None,
    }
}
