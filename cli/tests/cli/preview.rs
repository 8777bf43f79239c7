//! `preview`: rotation, frames, text and outputs.

use image::imageops::{rotate90, rotate180, rotate270};

use crate::shell::{BLACK, Run, Shell, WHITE, speckles};

#[test]
fn the_output_is_the_glass_seen_upright() {
    let (shell, wide, tall) = (Shell::new(), speckles(72, 40), speckles(40, 72));
    for (degrees, image, expected) in [
        (90, &tall, rotate90(&tall)),
        (180, &wide, rotate180(&wide)),
        (270, &tall, rotate270(&tall)),
    ] {
        image.save(shell.path("picture.png")).unwrap();
        shell
            .ok(&format!(
                "preview ssd1306-72x40 --image picture.png --rotate {degrees} -o glass.pbm"
            ))
            .says_nothing();
        assert!(shell.image("glass.pbm") == expected, "{degrees}");
    }
}

#[test]
fn a_later_frame_sends_only_its_changes() {
    let (shell, mut picture) = (Shell::new(), speckles(132, 64));
    picture[(70, 20)] = WHITE;
    picture.save(shell.path("1.png")).unwrap();
    picture[(70, 20)] = BLACK;
    picture.save(shell.path("2.png")).unwrap();
    shell.ok("preview splc501c --image 1.png --trace 1.trace");
    assert!(
        shell.glass("preview splc501c --image 1.png --image 2.png --image 2.png --trace 2.trace")
            == picture
    );
    let both = shell.read("2.trace");
    let second = both.strip_prefix(&shell.read("1.trace")).unwrap();
    let mut sent: Vec<_> = second
        .lines()
        .filter(|line| line.starts_with('C'))
        .collect();
    sent.sort_unstable();
    assert_eq!(sent, ["C 06", "C 14", "C B2"]);
    assert_eq!(
        second
            .lines()
            .filter(|line| line.starts_with('D'))
            .map(str::len)
            .collect::<Vec<_>>(),
        [4]
    );
}

#[test]
fn text_goes_on_character_and_graphic_displays() {
    let shell = Shell::new();
    let preview =
        |options: &str, text: &str| Run::of(shell.command(options).args(["--text", text]));
    preview("preview lcd1602 -o glass.txt", "-5 °C\n0123456789abcdef")
        .exits(0)
        .says_nothing()
        .prints("│-5 °C ");
    assert_eq!(
        shell.read("glass.txt"),
        "-5 °C           \n0123456789abcdef\n"
    );
    preview("preview lcd0802", "1\n2\n3")
        .exits(0)
        .says("needs 3 rows");

    preview("preview nokia-5110 -o glass.pbm", "\n H")
        .exits(0)
        .says_nothing();
    let glass = shell.image("glass.pbm");
    let dots: Vec<_> = glass
        .enumerate_pixels()
        .filter(|(.., pixel)| **pixel == BLACK)
        .map(|(x, y, _)| (x / 6, y / 8))
        .collect();
    assert!(
        dots.len() > 10 && dots.iter().all(|cell| *cell == (1, 1)),
        "{dots:?}"
    );
}

#[test]
fn a_png_is_scaled_and_tinted_and_the_same_on_every_run() {
    let shell = Shell::new();
    shell
        .ok("preview nokia-5110 -o 1.png -o glass.pbm")
        .prints("│█████");
    assert_eq!(shell.ok("preview nokia-5110 -q -o 2.PNG").out, "");
    let photo = shell.image("1.png");
    assert!(photo.width() > 2 * 84 && photo.pixels().any(|pixel| pixel[0] != pixel[1]));
    assert_eq!(
        std::fs::read(shell.path("1.png")).unwrap(),
        std::fs::read(shell.path("2.PNG")).unwrap()
    );
}

#[test]
fn what_a_target_cannot_do_is_wrong_usage() {
    let shell = Shell::new();
    speckles(84, 48).save(shell.path("picture.png")).unwrap();
    for (options, cause) in [
        ("nokia-5110 -o glass.jpg", "must end in"),
        ("nokia-5110 -o glass.txt", "not characters"),
        (
            "nokia-5110 -o absent/glass.png",
            "cannot write absent/glass.png",
        ),
        ("nokia-5110 --bus i2c", "spi"),
        ("nokia-5110 --rotate 45", "0, 90, 180, 270"),
        (
            "nokia-5110 --image picture.png -o ./picture.png",
            "is an input",
        ),
        ("nokia-5100", "did you mean `nokia-5110`"),
        ("lcd1602 --image picture.png", "--text"),
        ("lcd1602 --rotate 90", "cannot"),
    ] {
        shell
            .run(&format!("preview {options}"))
            .exits(2)
            .says(cause);
    }
    assert_eq!(shell.files(), ["picture.png"]);
}

#[test]
fn round_glass_hides_its_corners_except_in_an_exact_picture() {
    let shell = Shell::new();
    let white = image::RgbImage::from_pixel(240, 240, image::Rgb([255; 3]));
    let mut file = std::io::Cursor::new(Vec::new());
    white.write_to(&mut file, image::ImageFormat::Png).unwrap();
    shell.write("white.png", file.into_inner());
    assert!(shell.glass("preview gc9a01-240x240 --image white.png") == white);
    shell.ok("preview gc9a01-240x240 --image white.png -o glass.png");
    let photo = shell.image("glass.png");
    let [corner, middle] = [10, 2].map(|part| photo[(photo.width() / part, photo.height() / part)]);
    assert!(
        corner[0] < 100 && middle[0] == 255,
        "{corner:?}, {middle:?}"
    );
}
