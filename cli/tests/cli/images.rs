//! `preview --image`.

use image::{DynamicImage, GrayImage, Luma, Rgb, RgbImage, Rgba, RgbaImage, imageops};

use crate::shell::{BLACK, Shell, WHITE, speckles};

const PREVIEW: &str = "preview ssd1306-96x16 --image";

#[test]
fn every_ordinary_kind_is_drawn_dot_for_dot() {
    let (shell, picture) = (Shell::new(), speckles(96, 16));
    let image = DynamicImage::from(picture.clone());
    let is_on = |x, y| picture[(x, y)] == BLACK;
    let transparent = RgbaImage::from_fn(96, 16, |x, y| {
        Rgba([0, 0, 0, if is_on(x, y) { 255 } else { 0 }])
    });
    let dim = GrayImage::from_fn(96, 16, |x, y| Luma([if is_on(x, y) { 120 } else { 135 }]));
    let kinds: [(&str, DynamicImage); 7] = [
        ("rgb.png", image.clone()),
        ("grey.png", dim.into()),
        ("deep.png", image.to_luma16().into()),
        (
            "deep-alpha.png",
            DynamicImage::from(transparent.clone()).to_rgba16().into(),
        ),
        ("alpha.png", transparent.into()),
        ("rgb.bmp", image.clone()),
        ("rgb.ppm", image),
    ];
    for (name, image) in kinds {
        image.save(shell.path(name)).unwrap();
    }
    let bits: Vec<u8> = picture
        .pixels()
        .map(|pixel| u8::from(*pixel == BLACK))
        .collect();
    let digits: String = bits.iter().map(u8::to_string).collect();
    shell.write("plain.pbm", format!("P1\n# a comment\n96 16\n{digits}\n"));
    let mut palette = Vec::new();
    let mut encoder = png::Encoder::new(&mut palette, 96, 16);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette([WHITE.0, BLACK.0].concat());
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&bits)
        .unwrap();
    shell.write("palette-with-a-wrong-ending.bmp", palette);
    for name in shell.files() {
        shell
            .ok(&format!("{PREVIEW} {name} -o glass.pbm"))
            .says_nothing();
        assert!(shell.image("glass.pbm") == picture, "{name}");
    }
}

#[test]
fn grey_and_colour_keep_their_levels() {
    let shell = Shell::new();
    let grey = RgbImage::from_fn(128, 128, |x, y| Rgb([((x + y / 3) % 16 * 17) as u8; 3]));
    let colour = RgbImage::from_fn(128, 160, |x, y| {
        Rgb([x % 2, y % 2, (x + y) / 7 % 2].map(|on| on as u8 * 255))
    });
    for (target, picture) in [("ssd1327-128x128", grey), ("st7735-128x160", colour)] {
        picture.save(shell.path("picture.png")).unwrap();
        assert!(
            shell.glass(&format!("preview {target} --image picture.png")) == picture,
            "{target}"
        );
    }
}

#[test]
fn another_size_is_fitted_with_a_notice() {
    let (shell, picture) = (Shell::new(), speckles(16, 16));
    imageops::resize(&picture, 48, 48, imageops::Nearest)
        .save(shell.path("large.png"))
        .unwrap();
    shell
        .ok(&format!("{PREVIEW} large.png -o glass.pbm"))
        .says("large.png is 48x48, not 96x16: it was scaled to 16x16 to fit\n");
    let mut centred = RgbImage::from_pixel(96, 16, WHITE);
    imageops::replace(&mut centred, &picture, 40, 0);
    assert!(shell.image("glass.pbm") == centred);

    GrayImage::from_pixel(192, 32, Luma([191]))
        .save(shell.path("photo.png"))
        .unwrap();
    shell
        .ok(&format!("{PREVIEW} photo.png -o glass.pbm"))
        .says("dithered");
    let on = shell
        .image("glass.pbm")
        .pixels()
        .filter(|pixel| **pixel == BLACK)
        .count();
    assert!(
        (330..420).contains(&on),
        "a quarter of 1536 dots should be on, not {on}"
    );

    GrayImage::from_fn(384, 64, |x, _| Luma([if x == 41 { 0 } else { 255 }]))
        .save(shell.path("line.png"))
        .unwrap();
    let line = RgbImage::from_fn(96, 16, |x, _| if x == 10 { BLACK } else { WHITE });
    assert!(shell.glass(&format!("{PREVIEW} line.png")) == line);

    for (width, height) in [(1, 1), (1, 500), (5000, 1)] {
        GrayImage::from_pixel(width, height, Luma([100]))
            .save(shell.path("thin.png"))
            .unwrap();
        shell.ok(&format!("{PREVIEW} thin.png")).says("scaled");
    }
}

#[test]
fn what_is_no_image_or_too_large_is_refused() {
    let shell = Shell::new();
    for (content, cause) in [
        (&b"P4\n16000 16000\n"[..], "at most 50 million pixels"),
        (b"P4\n99999 1\n", "16384 along a side"),
        (b"P4\n96 16\nshort", "cannot read"),
        (b"\xFF\xD8\xFF\xE0 a photograph", "not a PNG, BMP"),
        (b"", "not a PNG, BMP"),
    ] {
        shell.write("picture.png", content);
        shell
            .run(&format!("{PREVIEW} picture.png -o glass.png"))
            .exits(2)
            .says("picture.png")
            .says(cause);
        assert_eq!(shell.files(), ["picture.png"]);
    }
}
