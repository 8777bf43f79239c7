//! The addressing of a paged board, and how it shares each rotation with software.

use std::time::Duration;

use panelkit_hal::{
    Rotation,
    spec::{
        AddressByte, Channel, PagedSpec, Part, Program, Step, Transform, Variable, View, flags,
    },
};

use super::{
    Problem, Spec, leak, nanoseconds, program,
    writer::{Writer, move_bit},
};
use crate::model::{Board, Command, Controller, MemoryModel, Role, Scan, Value};

pub(super) fn lower(board: &Board, problems: &mut Vec<Problem>) -> Option<(Program, Spec)> {
    let chip = &board.chip;
    let mut writer = Writer::new(board, program::GRAPHIC, problems);
    let (address, address_time) = address(&mut writer);
    let icon_page = chip.ram.icons.as_ref().map(|icons| icons.page);
    let program = program::lower(&mut writer, |writer, _| {
        for (first, pages) in runs_of_pages(chip.ram.lines.div_ceil(8), icon_page) {
            writer.repeat(pages, |writer| {
                for byte @ &AddressByte(_, rotate, mask) in &address {
                    writer.push(Step::Command(byte.encode(first, 0)));
                    if pages > 1 && byte.encode(u16::MAX, 0) != byte.encode(0, 0) {
                        writer.push(Step::Insert(Variable::Round, (rotate + 16) % 32, mask));
                    }
                    writer.wait(address_time);
                }
                writer.push(Step::Zeros(Channel::Data, chip.ram.columns));
            });
        }
    });
    let opcode = |role| {
        chip.action(role)
            .filter(|command| command.base.len() == 1)
            .map(|command| command.base[0])
    };
    let spec = PagedSpec {
        width: board.width,
        height: board.height,
        ram_columns: chip.ram.columns,
        ram_lines: chip.ram.lines,
        address: address.leak(),
        address_time: nanoseconds(address_time),
        views: views(board)
            .map_err(|problem| problems.push(problem))
            .ok()?
            .map(leak),
        icon_page: icon_page.filter(|_| board.icons),
        read_modify_write: opcode(Role::ReadModifyWrite)
            .zip(opcode(Role::End))
            .map(Into::into),
    };
    Some((program, Spec::Paged(leak(spec))))
}

/// Every page of RAM, as first pages and counts. Only the first run, from page 0, is a loop.
fn runs_of_pages(pages: u16, icon_page: Option<u8>) -> Vec<(u16, u8)> {
    let icon_page = icon_page.map(u16::from);
    let adjacent = pages + u16::from(icon_page == Some(pages));
    let looped = u8::try_from(adjacent).unwrap_or(u8::MAX);
    let rest = (u16::from(looped)..adjacent).chain(icon_page.filter(|page| *page > pages));
    [(0, looped)]
        .into_iter()
        .chain(rest.map(|page| (page, 1)))
        .collect()
}

/// The bytes that move the pointer, and the longest that one of them keeps the chip busy.
pub(super) fn address(writer: &mut Writer<'_>) -> (Vec<AddressByte>, Duration) {
    let board = writer.board;
    let chip = &board.chip;
    let registers = [Role::Page, Role::Column].map(|role| chip.register_for(role));
    let mut commands: Vec<&Command> = registers
        .into_iter()
        .flatten()
        .flat_map(|r| writer.writers_of(r))
        .collect();
    commands.dedup();
    let mut bytes = Vec::new();
    for command in &commands {
        match address_bytes(board, command) {
            Some(more) if bytes.len() + more.len() <= PagedSpec::MAX_ADDRESS => bytes.extend(more),
            _ => writer.problems.push(Problem::new(
                &["commands", &command.name],
                "the driver cannot set addresses with this command",
                format!(
                    "addresses must take at most {} command bytes, with one run of address bits in each, \
                     no `offset`, and a `when` that holds under the settings",
                    PagedSpec::MAX_ADDRESS
                ),
            )),
        }
    }
    let time = commands
        .iter()
        .map(|command| command.time)
        .max()
        .unwrap_or_default();
    (bytes, chip.at_slowest(time))
}

fn address_bytes(board: &Board, command: &Command) -> Option<Vec<AddressByte>> {
    if board.chip.parameters_are_data && command.base.len() > 1 {
        return None;
    }
    template(board, command, [Role::Page, Role::Column])
}

/// `command` as a template for the driver's word `high << 16 | low`.
pub(super) fn template(
    board: &Board,
    command: &Command,
    [high, low]: [Role; 2],
) -> Option<Vec<AddressByte>> {
    if !board.settings.satisfies(&command.when) {
        return None;
    }
    let lowest_bit = |register: &str| match board.chip.register(register)?.role? {
        role if role == high => Some(16),
        role if role == low => Some(0),
        _ => None,
    };
    let values: Option<Vec<Value>> = (command.fields.iter())
        .map(|field| match lowest_bit(&field.register) {
            Some(_) => (field.offset == 0).then_some(Value::Number(0)),
            None => field.value_in(&board.settings),
        })
        .collect();
    let mut bytes: Vec<_> = command
        .encode(&values?)
        .into_iter()
        .map(|base| AddressByte(base, 0, 0))
        .collect();
    for field in &command.fields {
        let Some(lowest) = lowest_bit(&field.register) else {
            continue;
        };
        for (bit, position) in (field.shift..u16::BITS).zip(field.positions.iter().rev()) {
            let (rotate, mask) = move_bit(lowest + bit, *position);
            let AddressByte(base, earlier, bits) = bytes[position / 8];
            if bits != 0 && earlier != rotate {
                return None;
            }
            bytes[position / 8] = AddressByte(base, rotate, bits | mask);
        }
    }
    Some(bytes)
}

/// For each rotation, the mirror flags that leave the least to software.
pub(super) fn views(board: &Board) -> Result<[View; 4], Problem> {
    let can = |role, flag| {
        if board.chip.register_for(role).is_some() {
            flag
        } else {
            0
        }
    };
    let possible = can(Role::MirrorX, flags::MIRROR_X) | can(Role::MirrorY, flags::MIRROR_Y);
    let mirrors = || (0..=possible).filter(|mirror| mirror & !possible == 0);
    let (mut upright, mut first_problem) = (Vec::new(), None);
    // The first release knew no column scan, and took boards that reach beyond it.
    for all_columns in [false, true] {
        for mirror in mirrors() {
            match upright_view(board, mirror, all_columns) {
                Ok(view) => upright.push(view),
                Err(problem) => drop(first_problem.get_or_insert(problem)),
            }
        }
        if !upright.is_empty() {
            break;
        }
    }
    let Some(fallback) = upright.first() else {
        return Err(first_problem.unwrap_or_else(segments_problem));
    };
    Ok(Rotation::ALL.map(|rotation| {
        let turned = |view: &View| View {
            transform: view.transform.toggle(Transform::of(rotation)),
            ..*view
        };
        let flips = |view: &View| {
            let is_out_of_reach = view.start_line > program::last_start_line(&board.chip)
                && board.chip.model != MemoryModel::Windowed;
            let flips = [Transform::FLIP_Y, Transform::FLIP_X].map(|flip| view.transform.has(flip));
            (is_out_of_reach, flips)
        };
        upright
            .iter()
            .map(turned)
            .min_by_key(flips)
            .unwrap_or(*fallback)
    }))
}

/// How the upright glass lies in RAM under the flags `mirror`.
fn upright_view(board: &Board, mirror: u8, all_columns: bool) -> Result<View, Problem> {
    let scan = |controller: &Controller| {
        let mut scan = controller.chip.scan(&board.settings_of(controller));
        scan.mirror_x = mirror & flags::MIRROR_X != 0;
        scan.mirror_y = mirror & flags::MIRROR_Y != 0;
        scan.start_line = 0;
        if all_columns {
            scan.of_all_columns()
        } else {
            scan
        }
    };
    let (mut parts, mut directions) = (Vec::new(), Vec::new());
    for (index, controller) in (0..).zip(&board.controllers) {
        let (part, leftwards) =
            columns(index, controller, &scan(controller)).ok_or_else(segments_problem)?;
        parts.push(part);
        directions.push((
            leftwards,
            lines(board, controller, &scan(controller)).ok_or_else(commons_problem)?,
        ));
    }
    directions.dedup();
    let [(leftwards, (start_line, upwards))] = directions[..] else {
        return Err(Problem::new(
            &["controllers"],
            "the controllers are not all wired the same way round",
            "list the segments and commons of each in the same direction",
        ));
    };
    if leftwards {
        parts.reverse();
    }
    let flip = |wanted: bool, flip| if wanted { flip } else { Transform::NONE };
    Ok(View {
        flags: mirror,
        transform: flip(leftwards, Transform::FLIP_X).toggle(flip(upwards, Transform::FLIP_Y)),
        start_line,
        leftwards,
        parts: parts.leak(),
    })
}

/// A controller's columns, and whether they run from right to left.
fn columns(index: u8, controller: &Controller, scan: &Scan) -> Option<(Part, bool)> {
    let columns: Option<Vec<u16>> = controller
        .segments
        .iter()
        .map(|segment| scan.column(*segment))
        .collect();
    let columns = columns?;
    let (first_column, leftwards) = run(&columns, None)?;
    Some((
        Part {
            controller: index,
            first_column,
            width: u16::try_from(columns.len()).ok()?,
        },
        leftwards,
    ))
}

/// The start line that brings RAM's first line to an edge, and whether that is the bottom one.
fn lines(board: &Board, controller: &Controller, scan: &Scan) -> Option<(u16, bool)> {
    let lines: Option<Vec<u16>> = controller
        .commons
        .iter()
        .map(|common| scan.line(*common))
        .collect();
    let ring = board.chip.ram.lines;
    let (first, upwards) = run(&lines?, Some(ring))?;
    // A window can begin on any line.
    let movable = first == 0
        || board.chip.register_for(Role::StartLine).is_some()
        || board.chip.model == MemoryModel::Windowed;
    movable.then_some(((ring - first) % ring, upwards))
}

/// The value from which `values` count up, and whether they do so from their end.
fn run(values: &[u16], ring: Option<u16>) -> Option<(u16, bool)> {
    let follows = |a: u16, b: u16| a + 1 == b || (Some(a + 1) == ring && b == 0);
    if values.windows(2).all(|pair| follows(pair[0], pair[1])) {
        return Some((*values.first()?, false));
    }
    values
        .windows(2)
        .all(|pair| follows(pair[1], pair[0]))
        .then_some((*values.last()?, true))
}

fn segments_problem() -> Problem {
    Problem::new(
        &["segments"],
        "the glass's columns are not one run of RAM columns",
        "list the segments as one run, such as \"0-127\" or \"131-4\", inside the chip's RAM",
    )
}

fn commons_problem() -> Problem {
    Problem::new(
        &["commons"],
        "with these settings, no start line makes the glass's rows one run of RAM lines",
        "check the commons against the duty, multiplex ratio, offset and pin layout in `settings`",
    )
}
