//! Turns points and ranges into printed answers.

use std::sync::Once;

use topstab_ingest::{Options, ParsedPoint};
use topstab_reader::{IndexSet, Point, Scratch, SetAxis, SetHit};

use super::{Task, filter::Filter, groups, lines::Chunk, points::Points};
use crate::{
    failure::{Failure, Result},
    files,
    messages::note,
    output::{Align, Column, HitWriter, Page, Style},
};

/// For a larger k the hits are streamed, so that memory does not grow with the answer.
const MOST_HELD: usize = 4096;

static UNKNOWN_GROUP: Once = Once::new();

#[derive(Clone, Copy)]
pub enum Place {
    At(ParsedPoint),
    Range(ParsedPoint, ParsedPoint),
}

/// What stays the same when a file is replaced.
pub struct Request<'a> {
    pub task: Task<'a>,
    pub style: Style,
    pub spelling: Options,
    pub group: Option<&'a str>,
    pub kept: Vec<String>,
    pub shows_group: bool,
    pub is_range: bool,
}

impl Request<'_> {
    /// As many bytes of points as give about half a megabyte of output.
    pub fn piece_bytes(&self) -> usize {
        let k = if let Task::Hits { k, .. } = self.task { k } else { 1 };
        (80_000 / k.max(1)).clamp(64, 16_384)
    }
}

pub struct Answerer<'a> {
    request: &'a Request<'a>,
    set: &'a IndexSet<'a>,
    pub points: Points,
    /// `None` to count instead.
    choice: Option<(usize, Filter<'a>)>,
    writer: HitWriter<'a>,
}

impl<'a> Answerer<'a> {
    pub fn new(request: &'a Request<'a>, set: &'a IndexSet<'a>) -> Result<Self> {
        let points = Points::new(set, &request.spelling)?;
        let choice = match request.task {
            Task::Hits { k, filters } => Some((k, Filter::new(filters, set, &points)?)),
            Task::Count => None,
        };
        Ok(Self { request, set, points, choice, writer: HitWriter::new(set, &request.kept) })
    }

    pub fn columns(&self) -> Vec<Column> {
        let group = self.request.shows_group.then(|| ("group".into(), Align::Left));
        let place: &[&str] = if self.request.is_range { &["from", "to"] } else { &["at"] };
        let place = place.iter().map(|&name| (name.into(), Align::of(self.set.schema().axis)));
        let answer = match self.choice {
            Some(_) => self.writer.columns(self.request.style),
            None => vec![("count".into(), Align::Right)],
        };
        group.into_iter().chain(place).chain(answer).collect()
    }

    /// Answers lines of `--points`, each run of one group as a batch.
    pub fn answer_lines(
        &self,
        chunk: &Chunk<'_>,
        scratch: &mut Scratch,
        page: &mut Page<'_>,
    ) -> Result {
        let (mut run, mut run_group, mut axis) = (Vec::new(), None, (None, ""));
        for (position, line) in chunk.text.split('\n').enumerate() {
            if line.trim().is_empty() {
                continue;
            }
            // Where groups exist, "1<tab>" lacks its point; it is not the point 1.
            let cells = match self.request.shows_group {
                true => line.trim_end().rsplit_once('\t').or_else(|| line.split_once('\t')),
                false => line.trim().rsplit_once('\t'),
            };
            let (group, point) =
                cells.map_or((self.request.group, line), |(group, point)| (Some(group), point));
            let mut read = self.points.parse(unquote(point));
            if read.is_err() || run_group != Some(group) {
                self.answer(axis.0.as_ref(), axis.1, &run, scratch, page)?;
                run.clear();
                run_group = Some(group);
                read = self.axis(group).map(|found| axis = found).and(read);
            }
            run.push(Place::At(read.map_err(|failure| match failure {
                Failure::Usage(why) => chunk.refusal(position, why),
                other => other,
            })?));
        }
        self.answer(axis.0.as_ref(), axis.1, &run, scratch, page)
    }

    /// The axis of a line's group, if there is one, and the group's name.
    fn axis<'g>(&self, group: Option<&'g str>) -> Result<(Option<SetAxis<'a>>, &'g str)>
    where
        'a: 'g,
    {
        let Some(group) = group else {
            let axis = groups::axis(self.set, None).map_err(|failure| match failure {
                Failure::Usage(why) => {
                    Failure::Usage(format!("the line is not GROUP<tab>POINT, and {why}"))
                }
                other => other,
            });
            return Ok((Some(axis?), groups::first(self.set).unwrap_or_default()));
        };
        if self.set.schema().group_name.is_none() {
            return Err(Failure::Usage(
                "the line has a tab, but the index has no groups; give one point a line".into(),
            ));
        }
        for name in [group, unquote(group)] {
            if let Some(axis) = self.set.group(name)? {
                return Ok((Some(axis), name));
            }
        }
        if group.contains('\t') {
            return Err(Failure::Usage(
                "the line has more than the two columns GROUP<tab>POINT".into(),
            ));
        }
        UNKNOWN_GROUP.call_once(|| {
            let unknown = groups::unknown(self.set, group);
            note(format_args!("{unknown}. Points in unknown groups get no hits"));
        });
        Ok((None, group))
    }

    /// Answers in order. Without an axis nothing overlaps.
    pub fn answer(
        &self,
        axis: Option<&SetAxis<'a>>,
        group: &str,
        places: &[Place],
        scratch: &mut Scratch,
        page: &mut Page<'_>,
    ) -> Result {
        let axis = axis.filter(|_| !files::are_empty(self.set));
        let Some((k, filter)) = &self.choice else {
            return places.iter().try_for_each(|place| self.count(axis, group, place, page));
        };
        let Some(axis) = axis else {
            return places.iter().try_for_each(|place| self.held(group, place, &[], page));
        };
        if *k > MOST_HELD || !filter.passes_all() {
            return places.iter().try_for_each(|place| {
                let hits = match place {
                    Place::At(at) => axis.best_first(at.point),
                    Place::Range(from, to) => axis.best_first_range(from.point, to.point),
                };
                self.hits(group, place, filter.apply(hits?.map(|hit| Ok(hit?))).take(*k), page)
            });
        }
        if let [place @ Place::Range(from, to)] = places {
            let mut hits = Vec::new();
            axis.top_k_range(from.point, to.point, *k, scratch, &mut hits)?;
            return self.held(group, place, &hits, page);
        }
        let start = |(Place::At(at) | Place::Range(at, _)): &Place| at.point;
        let (points, mut printed): (Vec<Point>, _) = (places.iter().map(start).collect(), Ok(()));
        let answered = axis.top_k_batch(&points, *k, scratch, |position, hits| {
            if printed.is_ok() {
                printed = self.held(group, &places[position], hits, page);
            }
        });
        printed.and(answered.map_err(Failure::from))
    }

    fn count(
        &self,
        axis: Option<&SetAxis<'_>>,
        group: &str,
        place: &Place,
        page: &mut Page<'_>,
    ) -> Result {
        let count = match (axis, place) {
            (Some(axis), Place::At(at)) => axis.count(at.point)?,
            (Some(axis), Place::Range(from, to)) => axis.count_range(from.point, to.point)?,
            (None, _) => 0,
        };
        self.question(group, place, page);
        page.number("count", count);
        page.close(b'}');
        page.end_line()
    }

    fn held(&self, group: &str, place: &Place, hits: &[SetHit<'_>], page: &mut Page<'_>) -> Result {
        page.expect(hits.iter().map(|found| (found.file(), found.hit().row())));
        self.hits(group, place, hits.iter().copied().map(Ok), page)
    }

    fn hits<'h>(
        &self,
        group: &str,
        place: &Place,
        hits: impl Iterator<Item = Result<SetHit<'h>>>,
        page: &mut Page<'_>,
    ) -> Result {
        self.question(group, place, page);
        let any = self.writer.answer(page, hits.map(|hit| hit.map(|it| (it.file(), it.hit()))))?;
        if !any && page.is_table() { self.writer.blank(page) } else { Ok(()) }
    }

    fn question(&self, group: &str, place: &Place, page: &mut Page<'_>) {
        page.open("", b'{');
        if self.request.shows_group {
            page.text("group", group);
        }
        match place {
            Place::At(at) => page.value("at", at.value),
            Place::Range(from, to) => {
                page.value("from", from.value);
                page.value("to", to.value);
            }
        }
    }
}

/// Without padding, and without the quotes that a CSV writer puts around a cell.
fn unquote(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}
