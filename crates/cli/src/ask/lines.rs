//! Reads the lines of `--points` as they arrive, never waiting for more than one.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use encoding_rs::{Decoder, DecoderResult, UTF_8};

use crate::{
    failure::{Failure, Result},
    messages,
};

const READ_BYTES: usize = 1 << 20;
const MAX_LINE_BYTES: usize = 1 << 20;

pub struct Lines {
    name: String,
    input: Box<dyn Read>,
    raw: Vec<u8>,
    /// UTF-8, or UTF-16 after its byte-order mark.
    decoder: Decoder,
    decoded: String,
    /// Text whose line ends are all `\n`. The first `given` bytes were the last chunk.
    text: String,
    given: usize,
    /// The number of the line that `text` starts with.
    line: u64,
    after_return: bool,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Ended,
    Malformed,
}

/// Whole lines, and where they are in the input.
#[derive(Clone, Copy)]
pub struct Chunk<'a> {
    name: &'a str,
    first_line: u64,
    pub text: &'a str,
}

impl Lines {
    pub fn open(path: &Path) -> Result<Self> {
        let (name, input): (String, Box<dyn Read>) = if path == Path::new("-") {
            ("standard input".into(), Box::new(io::stdin()))
        } else {
            let name = messages::name(path);
            let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
            (name, Box::new(file))
        };
        Ok(Self {
            name,
            input,
            raw: vec![0; READ_BYTES],
            decoder: UTF_8.new_decoder(),
            decoded: String::new(),
            text: String::new(),
            given: 0,
            line: 1,
            after_return: false,
            state: State::Open,
        })
    }

    /// The whole lines that have arrived, at least one; `None` at the end.
    pub fn next_chunk(&mut self) -> Result<Option<Chunk<'_>>> {
        self.line += count_lines(&self.text[..self.given]);
        self.text.drain(..self.given);
        let mut searched = 0;
        self.given = loop {
            let rest = &self.text[searched..];
            if searched + rest.find('\n').unwrap_or(rest.len()) > MAX_LINE_BYTES {
                return Err(self.refusal("the line is longer than the limit of 1 MiB"));
            }
            match (rest.rfind('\n'), self.state) {
                (Some(end), _) => break searched + end + 1,
                (None, State::Ended) => break self.text.len(),
                (None, State::Malformed) => {
                    return Err(self.refusal(
                        "this is not UTF-8 text; convert or decompress the points, and pipe them \
                         to --points -",
                    ));
                }
                (None, State::Open) => searched = self.text.len(),
            }
            self.read()?;
        };
        let chunk =
            Chunk { name: &self.name, first_line: self.line, text: &self.text[..self.given] };
        Ok((self.given > 0).then_some(chunk))
    }

    fn read(&mut self) -> Result {
        let len = match self.input.read(&mut self.raw) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            read => read.map_err(|error| unreadable(&self.name, &error))?,
        };
        // The decoder touches every spare page, so a dialogue must not inherit a large buffer.
        let room = self.decoder.max_utf8_buffer_length_without_replacement(len).unwrap_or(0);
        self.decoded.clear();
        self.decoded.shrink_to(2 * room);
        self.decoded.reserve(room);
        let (raw, last) = (&self.raw[..len], len == 0);
        self.state =
            match self.decoder.decode_to_string_without_replacement(raw, &mut self.decoded, last) {
                (DecoderResult::InputEmpty, _) if last => State::Ended,
                (DecoderResult::InputEmpty, _) => State::Open,
                _ => State::Malformed,
            };
        if !self.decoded.is_empty() {
            let new = self.decoded.strip_prefix('\n').filter(|_| self.after_return);
            let new = new.unwrap_or(&self.decoded);
            if new.contains('\r') {
                self.text.push_str(&new.replace("\r\n", "\n").replace('\r', "\n"));
            } else {
                self.text.push_str(new);
            }
            self.after_return = new.ends_with('\r');
        }
        Ok(())
    }

    fn refusal(&self, why: &str) -> Failure {
        Chunk { name: &self.name, first_line: self.line, text: "" }.refusal(0, why)
    }
}

impl Chunk<'_> {
    /// Cuts the chunk at the first line end after every `bytes`.
    pub fn pieces(mut self, bytes: usize) -> Vec<Self> {
        let mut pieces = Vec::new();
        while !self.text.is_empty() {
            let past = self.text.bytes().skip(bytes).position(|byte| byte == b'\n');
            let (text, rest) =
                self.text.split_at(past.map_or(self.text.len(), |past| bytes + past + 1));
            pieces.push(Self { text, ..self });
            (self.text, self.first_line) = (rest, self.first_line + count_lines(text));
        }
        pieces
    }

    /// Blames the line at `position` in this chunk.
    pub fn refusal(&self, position: usize, why: impl std::fmt::Display) -> Failure {
        Failure::Data(format!("{}, line {}: {why}", self.name, self.first_line + position as u64))
    }
}

fn count_lines(text: &str) -> u64 {
    text.bytes().filter(|&byte| byte == b'\n').count() as u64
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::Data(format!("{name}: cannot read the points: {error}"))
}
