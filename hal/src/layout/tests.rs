use super::*;
use crate::format::{Gray4Rows, MonoPages};

fn layout(rotation: Rotation) -> Layout {
    Layout::new::<MonoPages>(20, 12, rotation)
}

#[test]
fn a_point_moves_clockwise_with_the_rotation() {
    let point = Point::new(2, 1);
    for (rotation, (x, y)) in Rotation::ALL
        .into_iter()
        .zip([(2, 1), (18, 2), (17, 10), (1, 9)])
    {
        assert_eq!(layout(rotation).locate(point), Some((x, y)));
        assert_eq!(layout(rotation).point(x, y), point);
    }
}

#[test]
fn points_off_the_glass_have_no_location() {
    for (x, y) in [(-1, 0), (12, 0), (0, 20), (65_536, 0)] {
        assert_eq!(layout(Rotation::Deg90).locate(Point::new(x, y)), None);
    }
}

#[test]
fn an_area_is_clipped_before_it_is_flipped() {
    let area = Rectangle::new(Point::new(-3, 10), Size::new(5, u32::MAX));
    assert_eq!(layout(Rotation::Deg0).clip(&area), (0..2, 10..12));
    assert_eq!(layout(Rotation::Deg180).clip(&area), (18..20, 0..2));
}

#[test]
fn a_block_grows_to_whole_pages_and_granules() {
    assert_eq!(
        layout(Rotation::Deg0).block::<MonoPages>(&(3..5), &(7..9)),
        Block {
            rows: 0..2,
            bytes: 3..5
        }
    );
    let grey = Layout::new::<Gray4Rows>(10, 4, Rotation::Deg0).with_granule(2);
    assert_eq!(grey.block::<Gray4Rows>(&(3..5), &(1..2)).bytes, 0..4);
    assert_eq!(grey.block::<Gray4Rows>(&(9..10), &(1..2)).bytes, 4..5);
}

#[test]
fn a_row_is_absorbed_while_the_extra_bytes_cost_no_more_than_an_address() {
    let grey = Layout::new::<Gray4Rows>(32, 4, Rotation::Deg0);
    // Two rows of six bytes are four bytes more than two runs of four.
    let mut block = Block {
        rows: 0..1,
        bytes: 0..4,
    };
    assert!(!block.absorb::<Gray4Rows>(&(2..6), &grey.with_overhead(3)));
    assert!(block.absorb::<Gray4Rows>(&(2..6), &grey.with_overhead(4)));
    assert_eq!(
        block,
        Block {
            rows: 0..2,
            bytes: 0..6
        }
    );
}
