//! Decodes text files in the common encodings into UTF-8 with `\n` line ends.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};

const CHUNK: u64 = 16 * 1024;

/// Decodes a stream of text in constant memory.
///
/// The reader accepts UTF-8 and UTF-16, with or without a byte-order mark, and treats bytes that
/// are not valid UTF-8 as Windows-1252. Its output is always UTF-8, with CRLF and CR turned into
/// LF.
pub struct TextReader<R> {
    input: R,
    /// The encoding, which is `None` until the first chunk has been read.
    encoding: Option<Encoding>,
    /// Bytes that are read but not decoded: the start of a character that a chunk cut in two.
    raw: Vec<u8>,
    text: String,
    consumed: usize,
    /// The last character of the previous chunk, before line ends were converted.
    previous: Option<char>,
    ended: bool,
}

enum Encoding {
    Bytes,
    Utf16(Decoder),
}

impl Encoding {
    /// Detects the encoding from the first bytes. All of panelkit's formats start with an ASCII
    /// character, so a zero byte beside it means UTF-16 even without a byte-order mark.
    fn of(start: &[u8]) -> Self {
        let utf16 = match start {
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => UTF_16LE,
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => UTF_16BE,
            _ => return Self::Bytes,
        };
        Self::Utf16(utf16.new_decoder_without_bom_handling())
    }

    /// Decodes the complete characters in `raw` and removes them. If `last` is true, decodes
    /// everything.
    fn decode(&mut self, raw: &mut Vec<u8>, last: bool) -> String {
        // In both encodings, one byte of input becomes at most three bytes of UTF-8.
        let mut text = String::with_capacity(3 * raw.len() + 16);
        let mut used = 0;
        match self {
            Self::Utf16(decoder) => (_, used, _) = decoder.decode_to_string(raw, &mut text, last),
            Self::Bytes => {
                for chunk in raw.utf8_chunks() {
                    text.push_str(chunk.valid());
                    used += chunk.valid().len();
                    if last || used + chunk.invalid().len() < raw.len() {
                        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
                        used += chunk.invalid().len();
                    }
                }
            }
        }
        raw.drain(..used);
        text
    }
}

impl<R: Read> TextReader<R> {
    /// Creates a reader that decodes `input`. The input does not need to be buffered.
    pub fn new(input: R) -> Self {
        Self {
            input,
            encoding: None,
            raw: Vec::new(),
            text: String::new(),
            consumed: 0,
            previous: None,
            ended: false,
        }
    }

    /// Replaces `text` with the next chunk, without a leading byte-order mark and with LF line
    /// ends.
    fn decode_chunk(&mut self) -> io::Result<()> {
        self.ended = (&mut self.input).take(CHUNK).read_to_end(&mut self.raw)? < CHUNK as usize;
        let encoding = self.encoding.get_or_insert_with(|| Encoding::of(&self.raw));
        self.text = encoding.decode(&mut self.raw, self.ended);
        self.consumed = 0;
        let last = self.text.chars().next_back();
        let skipped = match self.previous {
            None => self.text.trim_start_matches('\u{FEFF}'),
            Some('\r') => self.text.strip_prefix('\n').unwrap_or(&self.text),
            Some(_) => &self.text,
        };
        self.text = skipped.replace("\r\n", "\n").replace('\r', "\n");
        self.previous = last.or(self.previous);
        Ok(())
    }
}

impl<R: Read> BufRead for TextReader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.text.len() && !self.ended {
            self.decode_chunk()?;
        }
        Ok(&self.text.as_bytes()[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed = (self.consumed + amount).min(self.text.len());
    }
}

impl<R: Read> Read for TextReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}
