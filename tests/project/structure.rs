//! Imports run one way: among the children of any module, none leads back to itself.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use syn::UseTree;
use syn::visit_mut::{self, VisitMut};

/// A path from the root of a crate.
type Name = Vec<String>;

/// The paths that one file uses, from the root of its crate. Those into other crates start with the file's own module.
struct Uses {
    module: Name,
    paths: Vec<Name>,
}

impl Uses {
    fn add(&mut self, written: Name) {
        let mut path = self.module.clone();
        for part in written {
            match &*part {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                _ => path.push(part),
            }
        }
        self.paths.push(path);
    }

    fn add_tree(&mut self, start: &[String], tree: &UseTree) {
        let with = |last: &syn::Ident| [start, &[last.to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.add_tree(&with(&path.ident), &path.tree),
            UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
                self.add(with(ident))
            }
            UseTree::Glob(_) => self.add(start.into()),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.add_tree(start, tree)),
        }
    }
}

impl VisitMut for Uses {
    /// Unit tests may use later stages, to set up what they test.
    fn visit_item_mod_mut(&mut self, module: &mut syn::ItemMod) {
        if module.ident != "tests" {
            visit_mut::visit_item_mod_mut(self, module);
        }
    }

    fn visit_item_use_mut(&mut self, item: &mut syn::ItemUse) {
        self.add_tree(&[], &item.tree);
    }

    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        if path.segments.len() > 1 {
            self.add(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit_mut::visit_path_mut(self, path);
    }
}

fn read(directory: &Path, module: &[String], modules: &mut BTreeMap<Name, Vec<Name>>) {
    for path in directory.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let inner =
            if ["mod", "lib", "main"].contains(&stem) { module.into() } else { [module, &[stem.into()]].concat() };
        if path.is_dir() {
            read(&path, &inner, modules);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let mut uses = Uses { module: inner, paths: Vec::new() };
            uses.visit_file_mut(&mut syn::parse_file(&std::fs::read_to_string(&path).unwrap()).unwrap());
            modules.insert(uses.module, uses.paths);
        }
    }
}

/// The module that defines what `path` names, past any that only pass it on.
fn home<'a>(modules: &'a BTreeMap<Name, Vec<Name>>, path: &'a [String]) -> &'a [String] {
    let length = (0..=path.len()).rfind(|&length| modules.contains_key(&path[..length])).unwrap();
    let imports = |other: &&Name| other.last() == path.get(length) && modules.contains_key(&other[..other.len() - 1]);
    let origin = modules[&path[..length]]
        .iter()
        .filter(|other| other.len() > 1 && **other != path[..path.len().min(length + 1)])
        .find(imports);
    origin.map_or(&path[..length], |origin| home(modules, origin))
}

#[test]
fn no_imports_run_in_a_circle() {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let (mut circles, mut imports) = (Vec::new(), 0);
    for root in crates.filter(|path| path.file_name().unwrap().to_str().unwrap().starts_with("ll1-")) {
        let (mut modules, mut edges) = (BTreeMap::new(), BTreeSet::new());
        read(&root.join("src"), &[], &mut modules);
        for (from, to) in modules.iter().flat_map(|(from, paths)| paths.iter().map(move |path| (from, path))) {
            // An import counts between the two siblings that its ends lie in.
            let to = home(&modules, to);
            let fork = from.iter().zip(to).position(|(from, to)| from != to);
            edges.extend(fork.map(|fork| (from[..=fork].join("::"), to[..=fork].join("::"))));
        }
        imports += edges.len();
        while let Some(edge) = edges
            .iter()
            .find(|edge| !edges.iter().any(|next| next.0 == edge.1) || !edges.iter().any(|last| last.1 == edge.0))
            .cloned()
        {
            edges.remove(&edge);
        }
        circles.extend(edges);
    }
    assert!(imports > 100 && circles.is_empty(), "{imports} imports, with these in circles: {circles:?}");
}
