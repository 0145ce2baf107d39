//! The modules of a crate: what each defines, imports and names.
//!
//! This reads tokens and not syntax, so it also sees the paths in the arguments of macros.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The segments of a path. The path of a module starts with `crate`.
pub type Segments = Vec<String>;

/// The keywords that stand before the name of an item.
const ITEMS: [&str; 7] = ["const", "enum", "fn", "static", "struct", "trait", "type"];

/// The keywords that stand before the name of a type or a trait.
const TYPES: [&str; 5] = ["enum", "struct", "trait", "type", "union"];

#[derive(Default)]
pub struct Crate {
    pub modules: BTreeMap<Segments, Module>,
}

#[derive(Default)]
pub struct Module {
    pub items: BTreeSet<String>,
    /// The types and traits among its items.
    pub types: BTreeSet<String>,
    /// The path behind each name that `use` brings in.
    pub imports: BTreeMap<String, Segments>,
    pub globs: Vec<Segments>,
    /// The paths that it names. To re-export something is not yet to name it.
    pub mentions: BTreeSet<Segments>,
}

/// A token, with `::` as one.
enum Token {
    Word(String),
    Group(Delimiter, Vec<Token>),
}

impl Token {
    fn word(&self) -> &str {
        match self {
            Token::Word(word) => word,
            Token::Group(..) => "",
        }
    }

    fn is_name(&self) -> bool {
        self.word().starts_with(|c: char| c.is_alphabetic())
    }
}

fn tokens(stream: TokenStream) -> Vec<Token> {
    let mut list = Vec::new();
    for tree in stream {
        match (tree, list.last_mut()) {
            (TokenTree::Punct(next), Some(Token::Word(last)))
                if last == ":" && next.as_char() == ':' =>
            {
                last.push(':');
            }
            (TokenTree::Group(group), _) => {
                list.push(Token::Group(group.delimiter(), tokens(group.stream())));
            }
            (other, _) => list.push(Token::Word(other.to_string())),
        }
    }
    list
}

fn tokens_of(file: &Path) -> Vec<Token> {
    let source = fs::read_to_string(file).unwrap_or_else(|error| panic!("{file:?}: {error}"));
    tokens(source.parse().unwrap())
}

impl Crate {
    pub fn read(root: &Path) -> Self {
        let mut found = Crate::default();
        let path = vec!["crate".to_owned()];
        found.add(path, &tokens_of(root), root.parent().unwrap());
        found
    }

    /// Adds a module and its submodules, whose files are in `folder`.
    fn add(&mut self, path: Segments, source: &[Token], folder: &Path) {
        let mut module = Module::default();
        let ends_item = |token: &Token| {
            token.word() == ";" || matches!(token, Token::Group(Delimiter::Brace, _))
        };
        for item in source.split_inclusive(ends_item) {
            match item {
                _ if item.iter().any(is_cfg_test) => {}
                [.., keyword, Token::Word(name), body] if keyword.word() == "mod" => {
                    let path = [&path[..], std::slice::from_ref(name)].concat();
                    let folder = folder.join(name);
                    let files = [folder.with_extension("rs"), folder.join("mod.rs")];
                    match (body, files.iter().find(|file| file.exists())) {
                        (Token::Group(_, inline), _) => self.add(path, inline, &folder),
                        (_, Some(file)) => self.add(path, &tokens_of(file), &folder),
                        (_, None) => panic!("none of {files:?} exists"),
                    }
                }
                _ => {
                    let named = item.windows(2).filter(|w| ITEMS.contains(&w[0].word()));
                    module.items.extend(named.map(|w| w[1].word().to_owned()));
                    let types = item.windows(2).filter(|w| TYPES.contains(&w[0].word()));
                    module.types.extend(types.map(|w| w[1].word().to_owned()));
                    module.scan(item);
                }
            }
        }
        self.modules.insert(path, module);
    }
}

fn is_cfg_test(token: &Token) -> bool {
    let Token::Group(Delimiter::Bracket, attribute) = token else {
        return false;
    };
    matches!(&attribute[..], [name, Token::Group(_, condition)]
        if name.word() == "cfg" && matches!(&condition[..], [only] if only.word() == "test"))
}

impl Module {
    fn scan(&mut self, source: &[Token]) {
        let mut at = 0;
        while let Some(token) = source.get(at) {
            let before = &source[at.saturating_sub(2)..at];
            let mut end = at + 1;
            match token {
                // The `crate` of `pub(crate)` and the path of `pub(in ..)` name nothing.
                Token::Group(..) if before.last().is_some_and(|t| t.word() == "pub") => {}
                Token::Group(_, inner) => self.scan(inner),
                _ if token.word() == "use" => {
                    end += source[end..].iter().take_while(|t| t.word() != ";").count();
                    let exported = before.iter().any(|t| t.word() == "pub");
                    let paths = self.import(Vec::new(), &source[at + 1..end]);
                    self.mentions
                        .extend(paths.into_iter().filter(|_| !exported));
                }
                _ if token.is_name() && before.last().is_none_or(|t| t.word() != ".") => {
                    while matches!(&source[end..], [a, b, ..] if a.word() == "::" && b.is_name()) {
                        end += 2;
                    }
                    let names = source[at..end].iter().step_by(2);
                    (self.mentions).insert(names.map(|t| t.word().to_owned()).collect());
                }
                _ => {}
            }
            at = end;
        }
    }

    /// Takes in the tree of a `use`, and returns the paths at its leaves.
    fn import(&mut self, mut path: Segments, tree: &[Token]) -> Vec<Segments> {
        let (tree, alias) = match tree {
            [tree @ .., keyword, alias] if keyword.word() == "as" => (tree, Some(alias.word())),
            tree => (tree, None),
        };
        let names = tree.iter().filter(|t| t.is_name() && t.word() != "self");
        path.extend(names.map(|t| t.word().to_owned()));
        match (tree.last(), path.last()) {
            (Some(Token::Group(_, branches)), _) => {
                return (branches.split(|t| t.word() == ","))
                    .flat_map(|branch| self.import(path.clone(), branch))
                    .collect();
            }
            (Some(last), _) if last.word() == "*" => self.globs.push(path.clone()),
            (Some(_), Some(name)) => {
                (self.imports).insert(alias.unwrap_or(name).to_owned(), path.clone());
            }
            _ => return Vec::new(),
        }
        vec![path]
    }
}
