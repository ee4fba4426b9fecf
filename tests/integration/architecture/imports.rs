//! Finds out which modules the code of a crate names.

use std::collections::{BTreeMap, BTreeSet};

use syn::buffer::{Cursor, TokenBuffer};
use syn::visit::{self, Visit};
use syn::{Attribute, ItemMod, ItemUse, Macro, Meta, UseTree};

/// The segments of a path after `crate`.
pub type Path = Vec<String>;

/// The modules that a crate has outside its tests.
#[derive(Default)]
pub struct Crate {
    /// For each module, the paths in its imports, types, expressions and macro calls.
    named: BTreeMap<Path, Vec<Vec<String>>>,
    /// What each `use` makes a name of its module stand for, as it is written.
    aliases: BTreeMap<Path, Vec<String>>,
}

impl Crate {
    /// `source` gives the text of a module that has a file of its own, the root included.
    pub fn read(source: &dyn Fn(&[String]) -> String) -> Crate {
        let mut reader = Reader { source, module: Vec::new(), found: Crate::default() };
        reader.read_file();
        reader.found
    }

    /// Each module with each module that defines something that it names.
    pub fn imports(&self) -> BTreeSet<(Path, Path)> {
        let mut imports = BTreeSet::new();
        for (module, paths) in &self.named {
            let homes = paths.iter().filter_map(|path| self.home(module, path));
            imports.extend(homes.map(|home| (module.clone(), home)));
        }
        imports
    }

    /// The module that defines what `written` names in `module`, unless another crate does.
    fn home(&self, module: &[String], written: &[String]) -> Option<Path> {
        let mut home = module.to_vec();
        for (position, segment) in written.iter().enumerate() {
            let child = [&home[..], std::slice::from_ref(segment)].concat();
            match (segment.as_str(), self.aliases.get(&child)) {
                ("crate", _) => home.clear(),
                ("super", _) => drop(home.pop()),
                ("self", _) => {}
                _ if self.named.contains_key(&child) => home = child,
                // `use itoa;` and `use log::log;` begin with the name that they bind.
                (_, Some(alias)) if alias[0] != *segment => {
                    return self.home(&home, &[alias, &written[position + 1..]].concat());
                }
                _ => return (position > 0).then_some(home),
            }
        }
        Some(home)
    }

    /// The groups of modules with one parent in which each imports every other, at least
    /// indirectly. A module stands for all that it contains.
    pub fn circles(&self) -> BTreeSet<BTreeSet<Path>> {
        let mut siblings = BTreeMap::<Path, BTreeSet<Path>>::new();
        for (from, to) in self.imports() {
            if let Some(fork) = from.iter().zip(&to).position(|(one, other)| one != other) {
                siblings.entry(from[..=fork].to_vec()).or_default().insert(to[..=fork].to_vec());
            }
        }
        let reached_from = |start: &Path| {
            let mut reached = BTreeSet::new();
            let mut open = vec![start];
            while let Some(module) = open.pop() {
                let imported = siblings.get(module).into_iter().flatten();
                open.extend(imported.filter(|&other| reached.insert(other.clone())));
            }
            reached
        };
        let circle_through = |module: &Path| {
            let reached = reached_from(module).into_iter();
            BTreeSet::from_iter(reached.filter(|other| reached_from(other).contains(module)))
        };
        siblings.keys().map(circle_through).filter(|circle| !circle.is_empty()).collect()
    }
}

struct Reader<'a> {
    source: &'a dyn Fn(&[String]) -> String,
    module: Path,
    found: Crate,
}

impl Reader<'_> {
    fn read_file(&mut self) {
        self.found.named.insert(self.module.clone(), Vec::new());
        self.visit_file(&syn::parse_file(&(self.source)(&self.module)).unwrap());
    }

    fn note(&mut self, written: Vec<String>) {
        self.found.named.get_mut(&self.module).unwrap().push(written);
    }

    fn read_use(&mut self, mut written: Vec<String>, tree: &UseTree) {
        let (name, alias) = match tree {
            UseTree::Path(path) => {
                written.push(path.ident.to_string());
                return self.read_use(written, &path.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|item| self.read_use(written.clone(), item));
            }
            UseTree::Glob(_) => return self.note(written),
            UseTree::Name(name) => (&name.ident, &name.ident),
            UseTree::Rename(rename) => (&rename.ident, &rename.rename),
        };
        written.push(name.to_string());
        let alias = [&self.module[..], &[alias.to_string()]].concat();
        self.found.aliases.insert(alias, written.clone());
        self.note(written);
    }

    /// The arguments of a macro are not parsed, so any names that `::` joins count as a path.
    fn read_tokens(&mut self, mut cursor: Cursor) {
        let mut written = Vec::new();
        while let Some((_, after)) = cursor.token_tree() {
            if let Some((inside, ..)) = cursor.any_group() {
                self.read_tokens(inside);
            }
            written.extend(cursor.ident().map(|(name, _)| name.to_string()));
            let after_separator = after_colon(after).and_then(after_colon);
            if after_separator.is_none() {
                self.note_if_qualified(std::mem::take(&mut written));
            }
            cursor = after_separator.unwrap_or(after);
        }
    }

    /// A name on its own may be a local, and anything else that it can be has a `use`.
    fn note_if_qualified(&mut self, written: Vec<String>) {
        if written.len() > 1 {
            self.note(written);
        }
    }
}

fn after_colon(cursor: Cursor) -> Option<Cursor> {
    cursor.punct().filter(|(mark, _)| mark.as_char() == ':').map(|(_, after)| after)
}

fn is_only_for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| match &attribute.meta {
        Meta::List(list) => list.path.is_ident("cfg") && list.tokens.to_string() == "test",
        _ => false,
    })
}

impl Visit<'_> for Reader<'_> {
    fn visit_item_mod(&mut self, item: &ItemMod) {
        if is_only_for_tests(&item.attrs) {
            return;
        }
        self.module.push(item.ident.to_string());
        if item.content.is_some() {
            self.found.named.insert(self.module.clone(), Vec::new());
            visit::visit_item_mod(self, item);
        } else {
            self.read_file();
        }
        self.module.pop();
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        if !is_only_for_tests(&item.attrs) {
            self.read_use(Vec::new(), &item.tree);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.note_if_qualified(path.segments.iter().map(|it| it.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &Macro) {
        self.read_tokens(TokenBuffer::new2(call.tokens.clone()).begin());
        visit::visit_macro(self, call);
    }
}
