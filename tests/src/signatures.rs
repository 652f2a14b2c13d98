//! The traits and the signatures that programs rely on. Compiling is the test.

use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use beans::api::{self, Body, Problem};
use beans::{
    AnyQuery, Bean, BeanBuilder, BeanModel, Change, ChangeKind, CompiledPath, Diff, DiffKind,
    DynBean, EnumModel, Error, ErrorKind, Kind, Layers, Location, LogEntry, MetaBean, MetaProperty,
    Model, ModelOf, Modeled, Patch, Path, Property, ReadOptions, Ref, Registry, Result, Rule,
    Status, Value, Violation,
};

#[derive(Bean)]
#[bean(builder)]
struct Note {
    text: String,
}

/// It has none of the traits below, which what is generic over it must not need.
type Bare = std::rc::Rc<Note>;

const _: () = {
    const fn debug<T: Debug + ?Sized>() {}
    const fn shared<T: Debug + Send + Sync>() {}
    const fn owned<T: Debug + Clone + Send + Sync + 'static>() {}
    const fn equal<T: Eq>() {}
    const fn plain<T: Debug + Copy + Eq + Hash>() {}
    const fn stored<T: Modeled + Display>() {}
    const fn error<T: StdError>() {}

    debug::<(Ref<'_>, Property<'_>, Diff<'_>, Change<'_>, BeanBuilder)>();
    debug::<(Box<dyn DynBean>, NoteBuilder, BeanModel<u8>)>();
    shared::<(Error, Model, MetaBean, MetaProperty, EnumModel<Bare>)>();
    owned::<(Value, Path, Patch, Violation, ReadOptions, Registry)>();
    owned::<(ModelOf<Note>, CompiledPath<Note>, AnyQuery<Note, String>)>();
    owned::<(Layers<Bare>, LogEntry, Problem, Rule)>();
    equal::<(LogEntry, Problem, Rule, Violation)>();
    plain::<(
        ErrorKind,
        Kind,
        Status,
        DiffKind,
        ChangeKind,
        Location,
        Body,
    )>();
    stored::<Patch>();
    stored::<LogEntry>();
    error::<Error>();
    error::<Problem>();
};

/// A service passes its own arguments on, with no lifetime named.
#[test]
fn create_takes_a_closure_that_is_spelt_as_the_manual_has_it() {
    fn post<T: Modeled>(
        body: impl AsRef<[u8]>,
        set: impl FnOnce(BeanBuilder) -> Result<BeanBuilder>,
    ) -> Result<T> {
        api::create(body, set)
    }
    let note: Note = post("{}", |note| note.set("text", "hi")).unwrap();
    assert_eq!(note.text, "hi");
}
