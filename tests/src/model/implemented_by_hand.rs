//! `Modeled` and `Bean` from public API alone, with no derive and nothing hidden.

use std::sync::LazyLock;

use beans::ErrorKind::Invalid;
use beans::{Bean, DynBean, Model, ModelOf, Modeled, Registry, Value};

use super::assert_refused;

#[derive(Debug, PartialEq)]
struct Tree {
    size: u8,
    branches: Vec<Tree>,
}

impl Modeled for Tree {
    beans::no_steps!();

    fn model() -> &'static Model {
        static MODEL: LazyLock<ModelOf<Tree>> = LazyLock::new(|| {
            Model::bean::<Tree>("Tree")
                .property("size", |tree| &tree.size)
                .mutable(|tree| &mut tree.size)
                .property("branches", |tree| &tree.branches)
                .mutable(|tree| &mut tree.branches)
                .constructor(|given| {
                    Ok(Tree {
                        size: given.take("size")?,
                        branches: given.take("branches")?,
                    })
                })
                .validate(
                    |tree| match tree.branches.iter().all(|branch| branch.size < tree.size) {
                        true => Ok(()),
                        false => Err("a branch is too large"),
                    },
                )
                .build()
        });
        &MODEL
    }
}

impl Bean for Tree {}

fn tree(branch: u8) -> Tree {
    Tree {
        size: 5,
        branches: vec![Tree {
            size: branch,
            branches: vec![],
        }],
    }
}

#[test]
fn it_has_a_meta_bean_and_goes_behind_dyn() {
    let mut boxed: Box<dyn DynBean> = Box::new(tree(1));
    Tree::meta_bean()
        .property("size")
        .unwrap()
        .set(&mut boxed, 9)
        .unwrap();
    assert_eq!(boxed.downcast_ref::<Tree>().unwrap().size, 9);
    assert!(std::ptr::eq(
        Registry::new().register::<Tree>().by_name("Tree").unwrap(),
        Tree::meta_bean()
    ));
}

#[test]
fn it_is_changed_along_paths_under_its_checks() {
    let mut value = tree(1);
    beans::set(&mut value, "branches[0].size", 2).unwrap();
    assert_refused(beans::set(&mut value, "branches[0].size", 7), Invalid, "");
    assert!(beans::equal(&value, &tree(2)));
}

#[test]
fn it_is_made_from_a_value_under_its_checks() {
    assert_eq!(Value::of(&tree(1)).to::<Tree>().unwrap(), tree(1));
    assert_refused(Value::of(&[tree(7)]).to::<[Tree; 1]>(), Invalid, "[0]");
}

#[test]
fn it_is_written_and_read_under_its_checks() {
    let text = r#"{"size":5,"branches":[{"size":1,"branches":[]}]}"#;
    assert_eq!(beans::json::to_string(&tree(1)).unwrap(), text);
    assert_eq!(beans::json::from_str::<Tree>(text).unwrap(), tree(1));
    assert_refused(
        beans::json::from_str::<Tree>(&text.replace('1', "7")),
        Invalid,
        "",
    );
}
