//! All that one engine's callbacks share.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rquickjs::function::This;
use rquickjs::runtime::UserDataGuard;
use rquickjs::{Atom, Class, Ctx, Error, Function, Object, Result, Value};
use rustc_hash::FxHashMap;

use super::failure::{Frame, too_deep};
use super::ffi::{Loan, STACK_FOR_THE_MODEL, Wrappers};
use super::scope::Scope;
use super::script::{Compiled, Script};
use super::script_object::Libraries;
use super::watch::Watch;
use super::{acrobat, builtins, helpers, node};
use crate::error::{ScriptError, ScriptResult};
use crate::form::{Model, Node};
use crate::host::Host;
use crate::limits::Limits;

/// Scripts can make any number of names and of scripts. A cache that reaches this size starts again.
const MOST_CACHED: usize = 20_000;

pub(super) struct Realm<'js> {
    pub(super) ctx: Ctx<'js>,
    pub(super) watch: Rc<Watch>,
    pub(super) loan: Loan,
    /// The innermost script that is running.
    pub(super) run: RefCell<Option<Run>>,
    pub(super) libraries: Arc<Libraries>,
    pub(super) node_prototype: Object<'js>,
    /// What scripts have added to nodes, and the variables of script objects.
    pub(super) additions: RefCell<FxHashMap<Node, Object<'js>>>,
    pub(super) loaded: RefCell<FxHashMap<u64, Loaded<'js>>>,
    /// The names of the script objects among the loaded scripts.
    pub(super) library_names: RefCell<FxHashMap<u64, String>>,
    pub(super) methods: RefCell<FxHashMap<Rc<str>, Value<'js>>>,
    pub(super) timers: RefCell<acrobat::Timers>,
    helpers: Object<'js>,
    wrappers: Wrappers,
    spellings: RefCell<FxHashMap<Atom<'js>, Option<Rc<str>>>>,
    kept: RefCell<FxHashMap<&'static str, Value<'js>>>,
}

pub(super) struct Loaded<'js> {
    pub(super) compiled: Arc<Compiled>,
    function: Function<'js>,
}

/// What is known of a running script, mostly to explain its failure.
pub(super) struct Run {
    pub(super) container: Node,
    /// Whether the script has assigned its container's value.
    pub(super) has_set_value: bool,
    /// The last member that an object did not have.
    pub(super) miss: Option<(Owner, Rc<str>)>,
    /// The calls that led to the last `throw`.
    pub(super) thrown_at: Vec<Frame>,
}

#[derive(Clone, Copy)]
pub(super) enum Owner {
    Node(Node),
    Acrobat(&'static str),
}

impl Run {
    pub(super) fn new(container: Node) -> Run {
        Run { container, has_set_value: false, miss: None, thrown_at: Vec::new() }
    }
}

impl<'js> Realm<'js> {
    pub(super) fn install(ctx: &Ctx<'js>, watch: Rc<Watch>, libraries: Arc<Libraries>) -> Result<()> {
        let realm = Realm {
            ctx: ctx.clone(),
            watch,
            loan: Loan::default(),
            run: RefCell::default(),
            libraries,
            node_prototype: node::prototype(ctx)?,
            additions: RefCell::default(),
            loaded: RefCell::default(),
            library_names: RefCell::default(),
            methods: RefCell::default(),
            timers: RefCell::default(),
            helpers: helpers::object(ctx)?,
            wrappers: Wrappers::default(),
            spellings: RefCell::default(),
            kept: RefCell::default(),
        };
        builtins::install(&realm)?;
        ctx.store_userdata(realm).map(drop).map_err(|_| Error::Unknown)
    }

    /// Every callback starts here.
    pub(super) fn of<'a>(ctx: &'a Ctx<'js>) -> Result<UserDataGuard<'a, Realm<'js>>> {
        let realm: UserDataGuard<Realm> = ctx.userdata().ok_or(Error::Unknown)?;
        realm.watch.memory.is_compiling.set(false);
        // QuickJS does not watch the stack while our functions call each other through it.
        if stacker::remaining_stack().is_some_and(|left| left < STACK_FOR_THE_MODEL) {
            return Err(realm.throw(too_deep(realm.limits())));
        }
        Ok(realm)
    }

    pub(super) fn host(&self) -> &Host {
        &self.watch.host
    }

    pub(super) fn limits(&self) -> &Limits {
        self.host().limits()
    }

    /// The container of the innermost script.
    pub(super) fn container(&self) -> Node {
        self.run.borrow().as_ref().map_or(Node::Xfa, |run| run.container)
    }

    pub(super) fn note_miss(&self, owner: Owner, name: Rc<str>) {
        if let Some(run) = self.run.borrow_mut().as_mut() {
            run.miss = Some((owner, name));
        }
    }

    /// Asks the model, and throws its error. `work` must not touch JavaScript values.
    pub(super) fn model<T>(&self, work: impl FnOnce(&mut Model) -> ScriptResult<T>) -> Result<T> {
        let asked = self.watch.spend(1).and_then(|()| {
            self.loan.borrow(work).unwrap_or_else(|| Err(ScriptError::runtime("the form cannot be reached now")))
        });
        asked.map_err(|error| self.throw(error))
    }

    /// The one wrapper of a node.
    pub(super) fn wrap(&self, node: Node) -> Result<Value<'js>> {
        self.wrappers.wrap(node, &self.node_prototype)
    }

    pub(super) fn compile(&self, script: &Script) -> ScriptResult<Arc<Compiled>> {
        script
            .compiled(&self.ctx, &self.watch.memory, self.limits())
            .or_else(|error| self.watch.check().and(Err(error)))
    }

    pub(super) fn execute(&self, compiled: &Arc<Compiled>, scope: Scope, this: Value<'js>) -> Result<Value<'js>> {
        let scope = Class::instance_proto(scope, self.node_prototype.clone())?;
        self.function(compiled)?.call((This(this), scope, self.helpers.clone()))
    }

    /// Runs text that a script made, in the scope of the running script.
    pub(super) fn execute_text(&self, source: &str, this: Value<'js>) -> Result<Value<'js>> {
        let compiled = self.compile(&Script::new(source)).map_err(|error| self.throw(error))?;
        self.execute(&compiled, Scope::new(self.container(), self.container()), this)
    }

    fn function(&self, compiled: &Arc<Compiled>) -> Result<Function<'js>> {
        if let Some(loaded) = self.loaded.borrow().get(&compiled.id) {
            return Ok(loaded.function.clone());
        }
        builtins::adopt(self, compiled.habits)?;
        let function: Function = self.watch.memory.while_compiling(|| compiled.bytecode.evaluate(&self.ctx))?.get()?;
        let mut loaded = self.loaded.borrow_mut();
        if loaded.len() >= MOST_CACHED {
            loaded.retain(|id, _| self.library_names.borrow().contains_key(id));
        }
        loaded.insert(compiled.id, Loaded { compiled: Arc::clone(compiled), function: function.clone() });
        Ok(function)
    }

    /// A property's name as text. `None` for a symbol, and for the names in translated code.
    pub(super) fn spelling(&self, atom: &Atom<'js>) -> Result<Option<Rc<str>>> {
        const LONGEST_CACHED: usize = 256;
        if let Some(known) = self.spellings.borrow().get(atom) {
            return Ok(known.clone());
        }
        let text = if atom.to_value()?.is_symbol() { None } else { Some(atom.to_string_lossy()?) };
        let name: Option<Rc<str>> = text.filter(|text| !text.starts_with("$$")).map(Rc::from);
        let mut spellings = self.spellings.borrow_mut();
        if spellings.len() >= MOST_CACHED {
            spellings.clear();
        }
        if name.as_ref().is_none_or(|name| name.len() <= LONGEST_CACHED) {
            spellings.insert(atom.clone(), name.clone());
        }
        Ok(name)
    }

    /// A value put aside where no script can change it.
    pub(super) fn kept(&self, key: &str) -> Option<Value<'js>> {
        self.kept.borrow().get(key).cloned()
    }

    pub(super) fn keep(&self, key: &'static str, value: Value<'js>) {
        self.kept.borrow_mut().insert(key, value);
    }

    pub(super) fn once(&self, key: &'static str, make: impl FnOnce() -> Result<Value<'js>>) -> Result<Value<'js>> {
        self.kept(key).map_or_else(|| make().inspect(|made| self.keep(key, made.clone())), Ok)
    }
}
