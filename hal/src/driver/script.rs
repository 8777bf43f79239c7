//! Turns a table of steps into bus transfers.
//!
//! This is synchronous on purpose: the future that runs a sequence then needs only one await for
//! each kind of step, however long the sequence is.

use crate::{
    Stage,
    bus::{BATCH, Channel},
    spec::{Step, Variable},
};

/// What to do next.
pub(super) enum Action {
    /// Send [`Script::bytes`].
    Send,
    /// A step that needs the bus or the delay.
    Do(&'static Step),
    Done,
}

/// A sequence under way. It clears RAM with transfers of `N` bytes, which is at least [`BATCH`].
#[repr(C)]
pub(super) struct Script<const N: usize> {
    steps: &'static [Step],
    /// The microseconds that must follow the action, even if it is cut short.
    pub(super) wait: u32,
    next: u16,
    /// How many of the next step's zeros are out.
    zeros: u16,
    length: u16,
    pub(super) stage: Stage,
    pub(super) channel: Channel,
    skipping: bool,
    round: u8,
    /// Constant bytes pass through here, since some DMA engines cannot read flash.
    buffer: [u8; N],
}

impl<const N: usize> Script<N> {
    #[inline(always)]
    pub(super) fn new(steps: &'static [Step]) -> Self {
        Self {
            buffer: [0; N],
            steps,
            wait: 0,
            next: 0,
            zeros: 0,
            stage: Stage::Recover,
            channel: Channel::Command,
            skipping: false,
            round: 0,
            length: 0,
        }
    }

    /// Goes on with another sequence, once this one is done. Each begins with a `When`.
    #[inline(always)]
    pub(super) fn follow(&mut self, steps: &'static [Step]) {
        (self.steps, self.next) = (steps, 0);
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &[u8] {
        self.buffer.get(..self.length.into()).unwrap_or_default()
    }

    /// Gathers bytes until something else has to happen, and then the waits that follow.
    #[inline(always)]
    pub(super) fn next(&mut self, variables: &[u16; 4]) -> Action {
        self.buffer = [0; N];
        let (mut next, mut length, mut wait) = (usize::from(self.next), 0_usize, 0_u32);
        let mut action = Action::Done;
        while let Some(step) = self.steps.get(next) {
            match *step {
                Step::Wait(microseconds) if !self.skipping => {
                    wait = wait.wrapping_add(microseconds.into());
                    if matches!(action, Action::Done) {
                        action = Action::Do(step);
                    }
                }
                _ if !matches!(action, Action::Done) => break,
                Step::Insert(variable, rotate, mask) => {
                    let value = variables
                        .get(variable as usize)
                        .map_or(self.round.into(), |value| *value);
                    // While steps are skipped there is no byte before.
                    if let Some(byte) = self.buffer.get_mut(length.wrapping_sub(1)) {
                        *byte ^= u32::from(value).rotate_right(rotate.into()) as u8 & mask;
                    }
                }
                Step::Command(byte) | Step::Data(byte) if !self.skipping => {
                    let channel = if matches!(step, Step::Data(_)) {
                        Channel::Data
                    } else {
                        Channel::Command
                    };
                    let fits = length == 0 || (channel == self.channel && length < BATCH);
                    let Some(slot) = self.buffer.get_mut(length).filter(|_| fits) else {
                        break;
                    };
                    (*slot, self.channel) = (byte, channel);
                    length += 1;
                }
                _ if length != 0 => break,
                Step::When(stage, mask, value) => {
                    self.stage = stage;
                    self.skipping = variables[Variable::Flags as usize] as u8 & mask != value;
                }
                _ if self.skipping => {}
                Step::Zeros(channel, count) => {
                    length = usize::from(count.wrapping_sub(self.zeros)).min(N);
                    (self.channel, self.zeros) = (channel, self.zeros + length as u16);
                    if length != 0 {
                        break;
                    }
                    self.zeros = 0;
                }
                Step::Again(steps, last) if self.round != last => {
                    self.round = self.round.wrapping_add(1);
                    next = next.wrapping_sub(usize::from(steps) + 1);
                }
                Step::Again(..) => self.round = 0,
                _ => action = Action::Do(step),
            }
            next = next.wrapping_add(1);
        }
        (self.next, self.length, self.wait) = (next as u16, length as u16, wait);
        if length == 0 { action } else { Action::Send }
    }
}
