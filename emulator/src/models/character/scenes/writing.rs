//! Scenes that write text and custom glyphs.

use panelkit_codegen::model::Rom;
use panelkit_hal::{
    Error, TextDisplay,
    text::{Direction, Overflow},
};
use panelkit_transports::block_on;

use super::TextSession;
use crate::conformance::{Outcome, ensure, run};

pub(super) fn whole_glass(session: &mut TextSession<'_>) -> Outcome {
    session.cover()?;
    session.expect("filling the glass")
}

pub(super) fn positions(session: &mut TextSession<'_>) -> Outcome {
    let (columns, rows) = session.size();
    for (column, row) in
        (0..rows).flat_map(|row| (0..columns).rev().map(move |column| (column, row)))
    {
        let character = session.words(1);
        session.go(column, row)?;
        session.write(&character)?;
        session.rows[usize::from(row)][usize::from(column)] = character[0];
    }
    for (column, row) in [(columns, 0), (0, rows)] {
        let moved = block_on(session.lcd.set_position(column, row));
        ensure(
            moved == Err(Error::OutOfRange),
            "a position off the glass was accepted",
        )?;
    }
    session.expect("writing cell by cell")
}

pub(super) fn overflow(session: &mut TextSession<'_>) -> Outcome {
    let (columns, rows) = session.size();
    session.cover()?;
    session.expect("wrapping")?;

    run("set_overflow", session.lcd.set_overflow(Overflow::Scroll))?;
    let line = session.words(columns);
    session.write(&line)?;
    session.rows.remove(0);
    session.rows.push(line);
    session.expect("scrolling")?;

    run("set_overflow", session.lcd.set_overflow(Overflow::Clip))?;
    session.go(0, 0)?;
    for row in 0..=usize::from(rows) {
        let line = session.words(2 * columns);
        session.write(&[&line[..], &['\n']].concat())?;
        if let Some(row) = session.rows.get_mut(row) {
            row.copy_from_slice(&line[..columns.into()]);
        }
    }
    session.expect("clipping")?;
    run("set_overflow", session.lcd.set_overflow(Overflow::Wrap))
}

pub(super) fn direction(session: &mut TextSession<'_>) -> Outcome {
    run(
        "set_direction",
        session.lcd.set_direction(Direction::RightToLeft),
    )?;
    run("home", session.lcd.home())?;
    let (columns, rows) = session.size();
    session.rows = (0..rows).map(|_| session.words(columns)).collect();
    session.write(&session.rows.concat())?;
    session.rows.iter_mut().for_each(|row| row.reverse());
    session.expect("writing from the right")?;
    run(
        "set_direction",
        session.lcd.set_direction(Direction::LeftToRight),
    )
}

pub(super) fn shift(session: &mut TextSession<'_>) -> Outcome {
    let ((columns, rows), length) = (session.size(), session.lcd.capabilities().line_length);
    run(
        "set_overflow",
        session.lcd.set_overflow(Overflow::Offscreen),
    )?;
    let lines: Vec<_> = (0..rows).map(|_| session.words(length)).collect();
    for (row, line) in (0..).zip(&lines) {
        session.go(0, row)?;
        session.write(line)?;
    }
    for shift in [1, 3, -2, 100, 0] {
        run("set_shift", session.lcd.set_shift(shift))?;
        let first = shift.rem_euclid(length as i16) as usize;
        let window = |line: &Vec<char>| {
            line.iter()
                .cycle()
                .skip(first)
                .take(columns.into())
                .copied()
                .collect()
        };
        session.rows = lines.iter().map(window).collect();
        session.expect(&format!("a shift by {shift}"))?;
    }
    run("set_overflow", session.lcd.set_overflow(Overflow::Wrap))?;

    run("clear", session.lcd.clear())?;
    session.blank();
    run("set_shift_on_write", session.lcd.set_shift_on_write(true))?;
    let text = session.words(columns - 1);
    session.go(columns - 1, 0)?;
    session.write(&text)?;
    session.rows[0][..text.len()].copy_from_slice(&text);
    session.expect("shifting with each character")?;
    run("set_shift_on_write", session.lcd.set_shift_on_write(false))
}

pub(super) fn glyphs(session: &mut TextSession<'_>) -> Outcome {
    let ((columns, rows), can) = (session.size(), session.lcd.capabilities());
    let (place, height) = ((columns - 1, rows - 1), usize::from(can.glyph_size.1));
    for slot in 0..can.glyphs {
        let pixels: Vec<u8> = (0..height).map(|_| session.rng.u8(..32)).collect();
        session.go(place.0, place.1)?;
        run("set_cursor", session.lcd.set_cursor(true))?;
        run("define_glyph", session.lcd.define_glyph(slot, &pixels))?;
        session.expect_cursors("define_glyph", &[place])?;
        run("set_cursor", session.lcd.set_cursor(false))?;
        session.write(&[slot.into()])?;

        let glass = session.rig.emulator().glass();
        let (left, top) = (
            usize::from(place.0) * Rom::WIDTH,
            usize::from(place.1) * height,
        );
        let row = |y| {
            (0..Rom::WIDTH).fold(0, |row, x| {
                row << 1 | u8::from(glass.is_on(left + x, top + y))
            })
        };
        ensure(
            (0..height).map(row).eq(pixels),
            &format!("glyph {slot} shows other pixels"),
        )?;
    }
    let defined = block_on(session.lcd.define_glyph(can.glyphs, &[]));
    ensure(
        defined == Err(Error::OutOfRange),
        "a glyph beyond the last slot was accepted",
    )
}

pub(super) fn buffered(session: &mut TextSession<'_>) -> Outcome {
    session.cover()?;
    let mut buffer = run("attach", session.rig.text().attach())?.buffered();
    for change in 0..4 {
        buffer.clear();
        buffer.write_str(&String::from_iter(session.rows.concat()));
        run("flush", buffer.flush())?;
        session.expect("flush")?;
        let (columns, rows) = session.size();
        for character in session.words(change * 3) {
            session.rows[session.rng.usize(..usize::from(rows))]
                [session.rng.usize(..usize::from(columns))] = character;
        }
    }
    Ok(())
}
