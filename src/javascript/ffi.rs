//! What rquickjs has no safe way to do. Each type here is safe to use.

#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::ffi::CStr;
use std::ptr::NonNull;
use std::rc::Rc;

use rquickjs::allocator::{Allocator, RustAllocator};
use rquickjs::{Context, Ctx, Error, JsLifetime, Result, Runtime, Value, qjs};
use rustc_hash::FxHashMap;

use super::acrobat::Members;
use super::node::{ListObject, NodeObject};
use super::realm::Realm;
use super::scope::Scope;
use super::watch::Memory;
use crate::error::{ScriptError, ScriptResult};
use crate::form::{Model, Node};
use crate::limits::Limits;

const KIB: usize = 1024;
/// The model runs on top of a script's deepest frame, and has at least this much room.
pub(super) const STACK_FOR_THE_MODEL: usize = 192 * KIB;

// SAFETY: `Changed` is the same type with only its JavaScript lifetime changed.
unsafe impl<'js> JsLifetime<'js> for Realm<'js> {
    type Changed<'to> = Realm<'to>;
}

macro_rules! holds_no_javascript {
    ($($class:ty),*) => {$(
        // SAFETY: the type has no lifetime to change.
        unsafe impl JsLifetime<'_> for $class {
            type Changed<'to> = $class;
        }
    )*};
}
holds_no_javascript!(NodeObject, ListObject, Scope, Members);

/// A QuickJS runtime with its one context.
pub(super) struct Machine {
    context: Context,
    pub(super) memory: Rc<Memory>,
    stack_bytes: usize,
    /// The lowest stack address that the running script may use. Zero when none runs.
    stack_floor: Cell<usize>,
}

impl Machine {
    pub(super) fn new(limits: &Limits) -> ScriptResult<Machine> {
        let memory = Rc::new(Memory::default());
        let context = Runtime::new_with_alloc(Metered(Rc::clone(&memory)))
            .and_then(|runtime| Context::full(&runtime))
            .map_err(|error| ScriptError::runtime(format!("JavaScript cannot start: {error}")))?;
        memory.allow(limits.memory_bytes);
        let stack_bytes = limits.call_depth.saturating_mul(4 * KIB).clamp(128 * KIB, 64 * KIB * KIB);
        Ok(Machine { context, memory, stack_bytes, stack_floor: Cell::new(0) })
    }

    pub(super) fn runtime(&self) -> &Runtime {
        self.context.runtime()
    }

    /// Unlike `Context::with`, this may be called from inside itself, and on any stack.
    pub(super) fn enter<T>(&self, work: impl for<'js> FnOnce(&Ctx<'js>) -> T) -> T {
        let needed = self.stack_bytes + 2 * STACK_FOR_THE_MODEL;
        let outer_floor = self.stack_floor.get();
        let result = stacker::maybe_grow(needed, 4 * needed, || {
            self.limit_stack(stack_position().saturating_sub(self.stack_bytes));
            // SAFETY: the context outlives the call, and `work` cannot keep the handle. `Machine` is not `Send`, so
            // no other thread is in the runtime, which is all that rquickjs's lock ensures.
            work(&unsafe { Ctx::from_raw(self.context.as_raw()) })
        });
        self.limit_stack(outer_floor);
        result
    }

    fn limit_stack(&self, floor: usize) {
        self.stack_floor.set(floor);
        let runtime = self.context.get_runtime_ptr();
        // SAFETY: the runtime is alive, and these calls only set two numbers in it.
        unsafe {
            qjs::JS_UpdateStackTop(runtime);
            qjs::JS_SetMaxStackSize(runtime, stack_position().saturating_sub(floor).max(1) as _);
        }
    }
}

#[inline(never)]
fn stack_position() -> usize {
    let marker = 0u8;
    std::hint::black_box(&raw const marker).addr()
}

struct Metered(Rc<Memory>);

impl Metered {
    fn count(&self, block: *mut u8, in_place_of: usize) -> *mut u8 {
        if !block.is_null() {
            // SAFETY: `RustAllocator` has just made the block.
            let size = unsafe { RustAllocator::usable_size(block) };
            self.0.count(size, in_place_of);
        }
        block
    }
}

// SAFETY: every block is made, measured and freed by `RustAllocator`, and a refusal is a null pointer. The callers of
// the unsafe methods promise what `RustAllocator` asks: a block that this allocator made.
unsafe impl Allocator for Metered {
    fn alloc(&mut self, size: usize) -> *mut u8 {
        if self.0.admits(size) { self.count(RustAllocator.alloc(size), 0) } else { std::ptr::null_mut() }
    }

    fn calloc(&mut self, count: usize, size: usize) -> *mut u8 {
        let fits = count.checked_mul(size).is_some_and(|bytes| self.0.admits(bytes));
        if fits { self.count(RustAllocator.calloc(count, size), 0) } else { std::ptr::null_mut() }
    }

    unsafe fn dealloc(&mut self, block: *mut u8) {
        // SAFETY: see above.
        unsafe {
            self.0.count(0, RustAllocator::usable_size(block));
            RustAllocator.dealloc(block);
        }
    }

    unsafe fn realloc(&mut self, block: *mut u8, size: usize) -> *mut u8 {
        if block.is_null() {
            return self.alloc(size);
        }
        // SAFETY: see above.
        unsafe {
            let old = RustAllocator::usable_size(block);
            let fits = size <= old || self.0.admits(size - old);
            if fits { self.count(RustAllocator.realloc(block, size), old) } else { std::ptr::null_mut() }
        }
    }

    unsafe fn usable_size(block: *mut u8) -> usize {
        // SAFETY: see above.
        unsafe { RustAllocator::usable_size(block) }
    }
}

/// Compiled code, which any runtime can load. Only [`Bytecode::compile`] makes it, so it can be trusted.
pub(super) struct Bytecode(Box<[u8]>);

impl Bytecode {
    pub(super) fn compile(ctx: &Ctx, code: String, file: &CStr) -> Result<Bytecode> {
        let (raw, length, code) = (ctx.as_raw().as_ptr(), code.len(), code + "\0");
        let flags = qjs::JS_EVAL_TYPE_GLOBAL | qjs::JS_EVAL_FLAG_COMPILE_ONLY;
        let mut size = 0;
        // SAFETY: the code ends in the zero that `JS_Eval` wants. The function and the buffer are ours to free, and the
        // buffer holds `size` bytes unless it is null.
        unsafe {
            let function = qjs::JS_Eval(raw, code.as_ptr().cast(), length as _, file.as_ptr(), flags as _);
            let function = owned(ctx, function)?;
            let buffer = qjs::JS_WriteObject(raw, &mut size, function.as_raw(), qjs::JS_WRITE_OBJ_BYTECODE as _);
            let buffer = NonNull::new(buffer).ok_or(Error::Exception)?;
            let bytes = NonNull::slice_from_raw_parts(buffer, size as usize).as_ref().into();
            qjs::js_free(raw, buffer.as_ptr().cast());
            Ok(Bytecode(bytes))
        }
    }

    pub(super) fn evaluate<'js>(&self, ctx: &Ctx<'js>) -> Result<Value<'js>> {
        let raw = ctx.as_raw().as_ptr();
        // SAFETY: this build of QuickJS wrote the bytes. `JS_EvalFunction` consumes the function that it is given.
        unsafe {
            let function = qjs::JS_ReadObject(raw, self.0.as_ptr(), self.0.len() as _, qjs::JS_READ_OBJ_BYTECODE as _);
            owned(ctx, if qjs::JS_IsException(function) { function } else { qjs::JS_EvalFunction(raw, function) })
        }
    }
}

/// # Safety
/// The value must be a reference that the caller owns, in this context's runtime.
unsafe fn owned<'js>(ctx: &Ctx<'js>, value: qjs::JSValue) -> Result<Value<'js>> {
    // SAFETY: the caller's promise.
    unsafe { if qjs::JS_IsException(value) { Err(Error::Exception) } else { Ok(Value::from_raw(ctx.clone(), value)) } }
}

/// The `length` of a string, which is not copied, or of an object. Zero for anything else.
pub(super) fn length_of(value: &Value) -> Result<usize> {
    let mut length = 0;
    // SAFETY: the value is alive, and the call only writes to `length`.
    let has_thrown = (value.is_string() || value.is_object())
        && unsafe { qjs::JS_GetLength(value.ctx().as_raw().as_ptr(), value.as_raw(), &mut length) } < 0;
    if has_thrown { Err(Error::Exception) } else { Ok(usize::try_from(length).unwrap_or(usize::MAX)) }
}

/// No `catch` or `finally` runs for this error.
pub(super) fn make_uncatchable(error: &Value) {
    // SAFETY: the value is alive, and QuickJS ignores one that is not an error.
    unsafe { qjs::JS_SetUncatchableError(error.ctx().as_raw().as_ptr(), error.as_raw()) }
}

/// The model, lent to callbacks for as long as a script runs.
#[derive(Default)]
pub(super) struct Loan(Cell<Option<NonNull<Model>>>);

/// Puts back what a loan held, even on a panic.
struct Restore<'a>(&'a Loan, Option<NonNull<Model>>);

impl Drop for Restore<'_> {
    fn drop(&mut self) {
        self.0.0.set(self.1);
    }
}

impl Loan {
    pub(super) fn lend<T>(&self, model: &mut Model, work: impl FnOnce() -> T) -> T {
        let _outer = Restore(self, self.0.replace(Some(NonNull::from(model))));
        work()
    }

    /// `None` outside `lend`, and inside another `borrow` unless that has lent the model on.
    pub(super) fn borrow<T>(&self, work: impl FnOnce(&mut Model) -> T) -> Option<T> {
        let taken = Restore(self, self.0.take());
        // SAFETY: the pointer is there only while `lend` holds the exclusive borrow that it came from, and we have
        // taken it out, so nothing else can use it until `work` returns.
        Some(work(unsafe { taken.1?.as_mut() }))
    }
}

/// The wrapper of each node that a script still holds. Keeping them all would cost more than the form itself.
#[derive(Default)]
pub(super) struct Wrappers(Rc<RefCell<FxHashMap<Node, qjs::JSValue>>>);

/// Lives inside a wrapper, and takes it off the list when it is freed.
pub(super) struct Listing(Wrappers, Node);

impl Listing {
    pub(super) fn node(&self) -> Node {
        self.1
    }
}

impl Drop for Listing {
    fn drop(&mut self) {
        self.0.0.borrow_mut().remove(&self.1);
    }
}

impl Wrappers {
    pub(super) fn wrap<'js>(&self, node: Node, prototype: &rquickjs::Object<'js>) -> Result<Value<'js>> {
        let ctx = prototype.ctx();
        if let Some(&wrapper) = self.0.borrow().get(&node) {
            // SAFETY: a listed wrapper is alive, since freeing it drops its `Listing` before any script goes on. The
            // list belongs to one realm, so the wrapper is of this runtime.
            return unsafe { owned(ctx, qjs::JS_DupValue(ctx.as_raw().as_ptr(), wrapper)) };
        }
        let listing = Listing(Wrappers(Rc::clone(&self.0)), node);
        let wrapper = rquickjs::Class::instance_proto(NodeObject(listing), prototype.clone())?.into_value();
        self.0.borrow_mut().insert(node, wrapper.as_raw());
        Ok(wrapper)
    }
}
