//! The classical side of one shot: runs the code until it ends or needs a measurement's outcome.

use std::hash::{DefaultHasher, Hash, Hasher};

use qmatch_circuit::Gate;
use qmatch_host::Progress;

use super::qubits::{Qubits, Wire};
use crate::code::{Code, Op, Place, Slot};
use crate::error::{Result, refuse};
use crate::limits;
use crate::source::Span;
use crate::value::{Binary, Value};

/// The watcher is asked whether to go on once in this many ops.
const OPS_PER_POLL: u32 = 1 << 14;
/// The weight of a variable, whatever it holds.
const SLOT_WEIGHT: u64 = 8;

/// What is the same for all shots of a run.
pub struct Setting<'a> {
    pub code: &'a Code,
    pub inputs: Vec<Value>,
    /// For each of the program's qubits.
    pub wires: Vec<Option<Wire>>,
    pub progress: &'a dyn Progress,
}

/// Where gates go. Without a sink they are counted and not expanded.
pub type Sink<'a, 'b> = Option<&'a mut (dyn FnMut(Gate) -> Result<()> + 'b)>;

/// What an op asks for: nothing, or that a wire collapse before the op is tried again.
pub type Need = Option<Wire>;

#[derive(Clone, PartialEq, Hash)]
struct Frame {
    /// The address of the op that made the call.
    call: usize,
    /// The address of the first local variable.
    base: usize,
}

/// What a shot has used of its limits.
#[derive(Clone, Copy, Default)]
pub struct Spent {
    pub gates: u64,
    pub turns: u64,
    steps: u64,
    collapses: u64,
}

#[derive(Clone)]
pub struct Machine {
    next: usize,
    frames: Vec<Frame>,
    pub(super) stack: Vec<Value>,
    /// The global variables, then those of each frame.
    pub(super) memory: Vec<Value>,
    pub(super) qubits: Qubits,
    pub(super) spent: Spent,
}

impl Machine {
    pub fn new(code: &Code) -> Self {
        let mut memory = vec![Value::Void; code.globals];
        code.outputs.iter().for_each(|port| memory[port.slot] = port.zero.clone());
        let (frames, stack, qubits, spent) = Default::default();
        Self { next: 0, frames, stack, memory, qubits, spent }
    }

    /// Runs to the end, or to the wire that must collapse first.
    pub fn run(&mut self, setting: &Setting, mut sink: Sink) -> Result<Need> {
        let mut ops = 0u32;
        while let Some(op) = setting.code.ops.get(self.next) {
            let at = self.next;
            self.next += 1;
            let need = self.step(op, setting, sink.as_deref_mut());
            if let Some(wire) = need.map_err(|fault| fault.at(setting.code.spans[at]))? {
                self.next = at;
                return Ok(Some(wire));
            }
            ops = (ops + 1) % OPS_PER_POLL;
            if ops == 0 {
                setting.progress.advance(0)?;
            }
        }
        Ok(None)
    }

    /// Takes the outcome of the collapse that [`Self::run`] asked for.
    pub fn collapse(&mut self, wire: Wire, outcome: bool) -> Result<()> {
        self.spent.collapses += 1;
        if self.spent.collapses > limits::COLLAPSES {
            let limit = limits::COLLAPSES;
            refuse!("a shot makes more than the limit of {limit} mid-circuit measurements");
        }
        for (address, place) in self.qubits.settle(wire, outcome) {
            self.memory[address].set_bit(place, outcome);
        }
        Ok(())
    }

    /// The source of the op that waits for a collapse.
    pub fn span(&self, code: &Code) -> Span {
        code.spans[self.next]
    }

    /// Orders machines by how far they have come. Those with the same future share a position,
    /// if they took equally many turns to reach it.
    pub fn position(&self) -> (u64, usize, u64) {
        let mut hasher = DefaultHasher::new();
        (&self.frames, &self.stack, &self.memory, &self.qubits).hash(&mut hasher);
        (self.spent.turns, self.next, hasher.finish())
    }

    pub fn has_future_of(&self, other: &Self) -> bool {
        (self.next, &self.frames, &self.qubits) == (other.next, &other.frames, &other.qubits)
            && (&self.stack, &self.memory) == (&other.stack, &other.memory)
    }

    /// Roughly the size of a copy, in the units of [`Value::weight`].
    pub fn weight(&self) -> u64 {
        self.memory.iter().chain(&self.stack).map(|value| SLOT_WEIGHT + value.weight()).sum()
    }

    fn step(&mut self, op: &Op, setting: &Setting, sink: Sink) -> Result<Need> {
        self.work(1)?;
        match op {
            Op::Pure(pure) => {
                let work = pure.apply(&mut self.stack)?;
                self.work(work)?;
            }
            Op::Parameter(_) => unreachable!("only a gate's formula has parameters"),
            Op::Input(index) => self.stack.push(setting.inputs[*index].clone()),
            Op::Pop => drop(self.pop()),
            Op::Define(slot) => {
                let (address, value) = (self.address(*slot), self.pop());
                self.work(value.weight())?;
                self.forget(address, address);
                self.memory[address] = value;
            }
            Op::Load(place) => return self.load(*place),
            Op::Store(place, operator) => return self.store(*place, *operator),
            Op::Jump(to) => self.jump(*to)?,
            Op::JumpUnless(to) => {
                let condition = self.pop();
                self.work(condition.weight())?;
                if !condition.truth()? {
                    self.next = *to;
                }
            }
            Op::ShortCircuit(settled_by, skipped) => {
                let left = self.pop().truth()?;
                self.stack.push(Value::Bool(left));
                if left == *settled_by {
                    self.next += skipped;
                }
            }
            Op::Next(sequence, exit) => self.next_turn(self.address(*sequence), *exit)?,
            Op::Call(id, _) => self.call(*id, setting.code)?,
            Op::Return => self.finish_call(setting.code)?,
            Op::End => self.next = setting.code.ops.len(),
            Op::Gate(gate) => return self.gate(gate, setting, sink),
            Op::Broadcast(call) => return self.broadcast(call, setting, sink),
            Op::Measure => self.measure(setting)?,
            Op::MeasureInto(place) => self.measure_into(*place, setting)?,
            Op::Observe => return self.observe(setting),
            Op::Reset => return self.reset(setting, sink),
        }
        Ok(None)
    }

    pub(super) fn work(&mut self, steps: u64) -> Result<()> {
        self.spent.steps += steps;
        if self.spent.steps > limits::STEPS {
            refuse!("a shot takes more than the limit of {} classical steps", limits::STEPS);
        }
        Ok(())
    }

    pub(super) fn pop(&mut self) -> Value {
        self.stack.pop().unwrap_or_default()
    }

    pub(super) fn address(&self, slot: Slot) -> usize {
        match slot {
            Slot::Global(address) => address,
            Slot::Local(offset) => self.frames.last().map_or(0, |frame| frame.base) + offset,
        }
    }

    /// The places in the `bit` variable at `address` that `path` picks.
    pub(super) fn places(&self, address: usize, path: &[Value]) -> Result<Vec<usize>> {
        let variable = &self.memory[address];
        match (variable, path) {
            (Value::Bool(_), []) => Ok(vec![0]),
            (_, []) => Ok((0..variable.length()?).collect()),
            (_, [index]) => index.positions(variable.length()?),
            _ => refuse!("{} has one dimension", variable.type_name()),
        }
    }

    /// The bits among those picked that await an outcome: their places, with their wires.
    fn awaited(&self, address: usize, path: &[Value]) -> Result<Vec<(usize, Wire)>> {
        if self.qubits.awaited(address..=address).next().is_none() {
            return Ok(Vec::new());
        }
        let places = self.places(address, path)?.into_iter();
        Ok(places
            .filter_map(|place| Some((place, self.qubits.source((address, place))?)))
            .collect())
    }

    /// Notes that the variables from `first` to `last` are gone.
    fn forget(&mut self, first: usize, last: usize) {
        let bits: Vec<_> = self.qubits.awaited(first..=last).collect();
        bits.into_iter().for_each(|(bit, _)| self.qubits.forget(bit));
    }

    fn load(&mut self, place: Place) -> Result<Need> {
        let (address, base) = (self.address(place.slot), self.stack.len() - place.indices);
        if let Some(&(_, wire)) = self.awaited(address, &self.stack[base..])?.first() {
            return Ok(Some(wire));
        }
        let value = self.memory[address].select(&self.stack[base..])?;
        self.work(value.weight())?;
        self.stack.truncate(base);
        self.stack.push(value);
        Ok(None)
    }

    fn store(&mut self, place: Place, operator: Option<Binary>) -> Result<Need> {
        let (address, base) = (self.address(place.slot), self.stack.len() - 1 - place.indices);
        let awaited = self.awaited(address, &self.stack[base..][..place.indices])?;
        if let (Some(_), Some(&(_, wire))) = (operator, awaited.first()) {
            return Ok(Some(wire));
        }
        awaited.into_iter().for_each(|(place, _)| self.qubits.forget((address, place)));
        let mut value = self.pop();
        let (variable, path) = (&mut self.memory[address], &self.stack[base..]);
        let old = variable.select(path)?;
        if let Some(operator) = operator {
            value = operator.apply(&old, &value)?;
        }
        variable.assign(path, &value)?;
        self.stack.truncate(base);
        self.work(old.weight())?;
        Ok(None)
    }

    fn turn(&mut self) -> Result<()> {
        self.spent.turns += 1;
        if self.spent.turns > limits::TURNS {
            let limit = limits::TURNS;
            refuse!("a shot takes more than the limit of {limit} loop turns and subroutine calls");
        }
        Ok(())
    }

    fn jump(&mut self, to: usize) -> Result<()> {
        if to < self.next {
            self.turn()?;
        }
        self.next = to;
        Ok(())
    }

    fn next_turn(&mut self, sequence: usize, exit: usize) -> Result<()> {
        let turn = self.memory[sequence + 1].integer()?;
        self.memory[sequence + 1] = (turn + 1).into();
        match self.memory[sequence].nth(turn as usize)? {
            Some(value) => self.stack.push(value),
            None => self.next = exit,
        }
        Ok(())
    }

    fn call(&mut self, id: usize, code: &Code) -> Result<()> {
        if self.frames.len() == limits::CALL_DEPTH {
            refuse!("subroutine calls are nested deeper than the limit of {}", limits::CALL_DEPTH);
        }
        let (subroutine, base) = (&code.subroutines[id], self.memory.len());
        self.turn()?;
        self.work(SLOT_WEIGHT * subroutine.slots as u64)?;
        self.memory.extend(self.stack.drain(self.stack.len() - subroutine.parameters.len()..));
        self.memory.resize(base + subroutine.slots, Value::Void);
        self.frames.push(Frame { call: self.next - 1, base });
        self.next = subroutine.entry;
        Ok(())
    }

    fn finish_call(&mut self, code: &Code) -> Result<()> {
        let Some(Frame { call, base }) = self.frames.pop() else { return Ok(()) };
        if let Op::Call(id, slots) = &code.ops[call] {
            for (parameter, slot) in code.subroutines[*id].mutable.iter().zip(slots) {
                let address = self.address(*slot);
                self.memory[address] = self.memory[base + parameter].like(&self.memory[address])?;
            }
        }
        self.forget(base, usize::MAX);
        self.memory.truncate(base);
        self.next = call + 1;
        Ok(())
    }
}
