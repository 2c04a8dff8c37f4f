//! The shape of `src`: imports run one way, and one name means one type.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::project_file;

type ModulePath = Vec<String>;

#[derive(Default)]
struct Module {
    /// What each imported name stands for, as it is written.
    imports: BTreeMap<String, Vec<String>>,
    types: Vec<String>,
}

/// Reads the items that start in the first column, which is where rustfmt puts a file's own.
fn read_modules(file: &Path, path: ModulePath, modules: &mut BTreeMap<ModulePath, Module>) {
    let (text, mut module) = (std::fs::read_to_string(file).unwrap(), Module::default());
    for (start, _) in text.match_indices('\n') {
        let item = &text[start + 1..];
        let item = ["pub ", "pub(crate) ", "pub(super) "].iter().find_map(|it| item.strip_prefix(it)).unwrap_or(item);
        let Some((keyword, rest)) = item.split_once(' ') else { continue };
        let (name, after) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(0));
        match keyword {
            "use" => collect(rest.split_once(';').unwrap().0, &mut module.imports),
            "mod" if after.starts_with(';') => {
                let stem = file.with_file_name(name);
                let file = if stem.is_dir() { stem.join("mod.rs") } else { stem.with_extension("rs") };
                read_modules(&file, [path.clone(), vec![name.into()]].concat(), modules);
            }
            "struct" | "enum" | "type" | "trait" => module.types.push(name.into()),
            _ => {}
        }
    }
    modules.insert(path, module);
}

/// `tree` is the like of `a::{self, b::C as D}`.
fn collect(tree: &str, imports: &mut BTreeMap<String, Vec<String>>) {
    assert!(!tree.contains('*'), "a glob import hides what `{tree}` is used for");
    let mut prefixes = vec![String::new()];
    for piece in tree.split_inclusive(['{', '}', ',']) {
        let own = piece.trim_end_matches(['{', '}', ',']).trim();
        let whole = format!("{}{own}", prefixes.last().unwrap());
        if piece.ends_with('{') {
            prefixes.push(whole);
        } else if !own.is_empty() {
            let (path, alias) = whole.split_once(" as ").map_or((&*whole, None), |(path, alias)| (path, Some(alias)));
            let path: Vec<String> = path.split("::").filter(|name| *name != "self").map(String::from).collect();
            imports.insert(alias.unwrap_or(path.last().unwrap()).into(), path);
        }
        if piece.ends_with('}') {
            prefixes.pop();
        }
    }
}

fn all_modules() -> BTreeMap<ModulePath, Module> {
    let mut modules = BTreeMap::new();
    read_modules(&project_file("src/lib.rs"), Vec::new(), &mut modules);
    modules
}

/// The module that defines what `import` names in `from`, through any re-exports. `None` for another crate.
fn definer(modules: &BTreeMap<ModulePath, Module>, from: &ModulePath, import: &[String]) -> Option<ModulePath> {
    let mut current = from.clone();
    for (position, name) in import.iter().enumerate() {
        let child = [current.clone(), vec![name.clone()]].concat();
        match name.as_str() {
            "crate" => current.clear(),
            "super" => current.truncate(current.len() - 1),
            _ if modules.contains_key(&child) => current = child,
            _ if position == 0 => return None,
            _ => {
                return modules[&current]
                    .imports
                    .get(name)
                    .map_or(Some(current.clone()), |it| definer(modules, &current, it));
            }
        }
    }
    Some(current)
}

fn dependencies(modules: &BTreeMap<ModulePath, Module>) -> BTreeMap<ModulePath, BTreeSet<ModulePath>> {
    let of = |(path, module): (&ModulePath, &Module)| {
        let definers = module.imports.values().filter_map(|import| definer(modules, path, import));
        (path.clone(), definers.filter(|definer| definer != path).collect())
    };
    modules.iter().map(of).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = dependencies(&all_modules());
    assert!(left.values().map(BTreeSet::len).sum::<usize>() > 300, "the imports were not followed");
    // A file that imports none of those left, or that none of them imports, is on no circle.
    loop {
        let known = left.clone();
        left.retain(|path, imported| {
            imported.iter().any(|other| known.contains_key(other)) && known.values().any(|others| others.contains(path))
        });
        if left.len() == known.len() {
            break;
        }
    }
    assert_eq!(left.keys().map(|path| path.join("/")).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn each_stage_imports_only_earlier_ones() {
    const STAGES: [&str; 13] = [
        "stack",
        "queue",
        "syntax",
        "typing",
        "horn",
        "invariant",
        "prolog",
        "inhabitation",
        "coverage",
        "report",
        "checker",
        "http",
        "cli",
    ];
    let stage = |path: &ModulePath| STAGES.iter().position(|stage| *stage == path[0]).expect("it is listed as a stage");
    for (path, imported) in dependencies(&all_modules()).iter().filter(|(path, _)| !path.is_empty()) {
        imported.iter().for_each(|other| assert!(stage(other) <= stage(path), "{path:?} imports {other:?}"));
    }
}

#[test]
fn no_two_types_share_a_name() {
    let mut homes: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (path, module) in all_modules() {
        module.types.into_iter().for_each(|name| homes.entry(name).or_default().push(path.join("/")));
    }
    homes.retain(|_, homes| homes.len() > 1);
    assert_eq!(homes, BTreeMap::new());
}
