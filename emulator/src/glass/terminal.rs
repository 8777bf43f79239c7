//! Draws the glass in a terminal, with two rows of pixels in each line of text.

use std::fmt::{self, Write};

use super::{Dot, Glass, photo::BEZEL_TOP};

impl Glass {
    /// Returns the picture in the module's colours, for a terminal that has 24-bit colour.
    ///
    /// ```
    /// # use panelkit_emulator::*;
    /// let glass = Glass::from_fn(2, 2, |x, y| x == y);
    /// assert!(glass.to_ansi().starts_with("\x1b[38;2;"));
    /// ```
    pub fn to_ansi(&self) -> String {
        let mut out = String::new();
        let mut line = |cells: &mut dyn Iterator<Item = (char, [u8; 3], [u8; 3])>| {
            let mut colors = None;
            for (glyph, front @ [r, g, b], back @ [br, bg, bb]) in cells {
                if colors.replace((front, back)) != Some((front, back)) {
                    out += &format!("\x1b[38;2;{r};{g};{b};48;2;{br};{bg};{bb}m");
                }
                out.push(glyph);
            }
            out += "\x1b[0m\n";
        };
        let (on, off) = (self.look.on, self.look.off);
        if !self.text.is_empty() {
            for row in &self.text {
                line(&mut format!(" {row} ").chars().map(|glyph| (glyph, on, off)));
            }
            return out;
        }
        if !self.icons.is_empty() {
            line(&mut self.icon_glyphs().map(|glyph| (glyph, on, off)));
        }
        let color = |x, y| match self.dot(x, y) {
            _ if self.is_hidden(x, y) => BEZEL_TOP,
            dot => dot.map_or(off, |dot| self.tint(dot)),
        };
        for y in (0..self.height).step_by(2) {
            line(&mut (0..self.width).map(|x| ('▀', color(x, y), color(x, y + 1))));
        }
        out
    }

    fn icon_glyphs(&self) -> impl Iterator<Item = char> {
        self.icons.iter().map(|on| if *on { '▪' } else { ' ' })
    }

    fn block(&self, x: usize, y: usize) -> char {
        let on = |y| self.dot(x, y).is_some_and(Dot::is_on) && !self.is_hidden(x, y);
        match (on(y), on(y + 1)) {
            (true, true) => '█',
            (true, false) => '▀',
            (false, true) => '▄',
            (false, false) => ' ',
        }
    }
}

impl fmt::Display for Glass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = self.text.clone();
        if rows.is_empty() {
            rows.extend((!self.icons.is_empty()).then(|| self.icon_glyphs().collect()));
            let lines = (0..self.height).step_by(2);
            rows.extend(lines.map(|y| (0..self.width).map(|x| self.block(x, y)).collect()));
        }
        let edge = "─".repeat(rows.first().map_or(0, |row| row.chars().count()));
        writeln!(f, "┌{edge}┐")?;
        for row in rows {
            writeln!(f, "│{row}│")?;
        }
        write!(f, "└{edge}┘")?;
        f.write_char('\n')
    }
}
