//! Turns a table of steps into bus transfers.
//!
//! The interpreter is synchronous on purpose. The future that runs a sequence then needs only one
//! await point for each kind of step, however long the sequence is, which keeps both its state and
//! its code small.

use crate::{
    Stage,
    bus::{BATCH, Channel},
    spec::{Step, Variable},
};

/// What the caller of [`Script::next`] has to do.
pub(super) enum Action {
    /// Send [`Script::bytes`].
    Send,
    /// A step that needs the bus or the delay.
    Do(&'static Step),
    Done,
}

/// A sequence in progress. It clears RAM with transfers of `N` bytes, which is at least [`BATCH`].
// `repr(C)` keeps the buffer last, so that Thumb's short loads reach the other fields, which saves
// flash.
#[repr(C)]
pub(super) struct Script<const N: usize> {
    steps: &'static [Step],
    /// The microseconds that must follow the action, even if it is cut short.
    pub(super) wait: u32,
    next: u16,
    /// How many zeros of the current `Zeros` step have been sent.
    zeros: u16,
    length: u16,
    pub(super) stage: Stage,
    pub(super) channel: Channel,
    skipping: bool,
    round: u8,
    /// The bytes to send. Constants are copied here, because some DMA engines cannot read flash.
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

    /// Continues with another sequence after this one is done. Every sequence begins with a `When`,
    /// which resets the stage and the skipping.
    #[inline(always)]
    pub(super) fn follow(&mut self, steps: &'static [Step]) {
        (self.steps, self.next) = (steps, 0);
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &[u8] {
        self.buffer.get(..self.length.into()).unwrap_or_default()
    }

    /// Returns the next action. Consecutive bytes on one channel are gathered into one transfer,
    /// and the waits that follow the action are added up in `self.wait`.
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
                    // While steps are skipped the buffer is empty, so the index wraps and nothing
                    // changes.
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

#[cfg(test)]
mod tests {
    use std::{vec, vec::Vec};

    use super::*;
    use Channel::{Command, Data};

    /// Returns the channel, the bytes and the following wait of each transfer.
    fn transfers<const N: usize>(
        steps: &'static [Step],
        variables: [u16; 4],
    ) -> Vec<(Channel, Vec<u8>, u32)> {
        let (mut script, mut sent) = (Script::<N>::new(steps), Vec::new());
        loop {
            match script.next(&variables) {
                Action::Send => sent.push((script.channel, script.bytes().to_vec(), script.wait)),
                Action::Do(_) => {}
                Action::Done => return sent,
            }
        }
    }

    #[test]
    fn a_wait_or_another_channel_ends_a_transfer() {
        const STEPS: &[Step] = &[
            Step::Command(1),
            Step::Command(2),
            Step::Data(3),
            Step::Wait(10),
            Step::Wait(5),
            Step::Data(4),
        ];
        assert_eq!(
            transfers::<BATCH>(STEPS, [0; 4]),
            [
                (Command, vec![1, 2], 0),
                (Data, vec![3], 15),
                (Data, vec![4], 0)
            ]
        );
    }

    #[test]
    fn commands_are_batched_by_eleven_even_with_a_longer_buffer() {
        assert_eq!(
            transfers::<32>(&[Step::Command(7); 12], [0; 4]),
            [(Command, vec![7; 11], 0), (Command, vec![7], 0)]
        );
    }

    #[test]
    fn a_condition_skips_bytes_and_waits_up_to_the_next_condition() {
        const STEPS: &[Step] = &[
            Step::When(Stage::Start, 0b11, 0b01),
            Step::Command(1),
            Step::Wait(9),
            Step::When(Stage::Clear, 0, 0),
            Step::Command(2),
        ];
        assert_eq!(
            transfers::<BATCH>(STEPS, [0b11, 0, 0, 0]),
            [(Command, vec![2], 0)]
        );
        assert_eq!(
            transfers::<BATCH>(STEPS, [0b101, 0, 0, 0]),
            [(Command, vec![1], 9), (Command, vec![2], 0)]
        );
    }

    #[test]
    fn a_variable_is_rotated_and_masked_into_the_preceding_byte() {
        const STEPS: &[Step] = &[
            Step::Command(0x10),
            Step::Insert(Variable::Contrast, 4, 0x0F),
            Step::Command(0x01),
            Step::Insert(Variable::Contrast, 31, 0x0E),
        ];
        assert_eq!(
            transfers::<BATCH>(STEPS, [0, 0x1A5, 0, 0]),
            [(Command, vec![0x1A, 0x0B], 0)]
        );
    }

    #[test]
    fn a_loop_clears_each_page_in_pieces_of_the_buffer() {
        const STEPS: &[Step] = &[
            Step::Command(0xB0),
            Step::Insert(Variable::Round, 0, 0x0F),
            Step::Zeros(Data, 20),
            Step::Again(3, 1),
        ];
        let page = |address| {
            [
                (Command, vec![address], 0),
                (Data, vec![0; 16], 0),
                (Data, vec![0; 4], 0),
            ]
        };
        assert_eq!(
            transfers::<16>(STEPS, [0; 4]),
            [page(0xB0), page(0xB1)].concat()
        );
    }

    #[test]
    fn a_reset_step_carries_the_wait_after_it() {
        let mut script = Script::<BATCH>::new(&[Step::Reset(true), Step::Wait(3)]);
        assert!(matches!(
            script.next(&[0; 4]),
            Action::Do(Step::Reset(true))
        ));
        assert_eq!(script.wait, 3);
        assert!(matches!(script.next(&[0; 4]), Action::Done));
    }
}
