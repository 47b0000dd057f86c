//! The cohort's days as Parquet, with no names, ids or dates.

use std::io::Write;
use std::sync::Arc;

use anyhow::{Context, ensure};
use parquet::data_type::{ByteArray, ByteArrayType, Int64Type};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;
use plumbline_hub_api::limits::LEAST_GROUP;
use plumbline_hub_api::{Age, CohortDay, Contribution, Work};

struct Row<'a> {
    person: i64,
    given: &'a Contribution,
    day: &'a CohortDay,
}

type Count = (&'static str, fn(&Row) -> Option<i64>);

const COUNTS: [Count; 13] = [
    ("person", |row| Some(row.person)),
    ("days_ago", |row| Some(row.day.days_ago.into())),
    ("worn_s", |row| Some(row.day.worn_s.into())),
    ("sitting_s", |row| Some(row.day.sitting_s.into())),
    ("walking_s", |row| Some(row.day.walking_s.into())),
    ("good_s", |row| Some(row.day.good_s.into())),
    ("poor_s", |row| Some(row.day.poor_s.into())),
    ("steps", |row| Some(row.day.steps.into())),
    ("buzzes", |row| Some(row.day.buzzes.into())),
    ("answered", |row| Some(row.day.answered.into())),
    ("pain", |row| Some(row.day.pain?.into())),
    ("delay_s", |row| Some(row.given.buzz?.delay_s.into())),
    ("intensity_percent", |row| Some(row.given.buzz?.intensity_percent.into())),
];

/// Returns the number of rows. People are numbered afresh each time.
pub fn write_parquet(mut people: Vec<Contribution>, out: impl Write + Send) -> anyhow::Result<usize> {
    people.retain(|given| !given.days.is_empty());
    ensure!(
        people.len() >= LEAST_GROUP,
        "{} people have given days to the cohort, and an export needs {LEAST_GROUP}",
        people.len()
    );
    fastrand::shuffle(&mut people);
    let groups: Vec<_> = people.iter().map(|given| (given.age, given.work)).collect();
    for given in &mut people {
        // A rare age and kind of work would point at somebody.
        if groups.iter().filter(|group| **group == (given.age, given.work)).take(LEAST_GROUP).count()
            < LEAST_GROUP
        {
            (given.age, given.work) = (Age::Unsaid, Work::Unsaid);
        }
    }
    let rows: Vec<Row> = (1..)
        .zip(&people)
        .flat_map(|(person, given)| given.days.iter().map(move |day| Row { person, given, day }))
        .collect();

    let counts: String = COUNTS.iter().map(|(name, _)| format!("OPTIONAL INT64 {name};")).collect();
    let schema = parse_message_type(&format!(
        "message day {{ {counts} REQUIRED BINARY age (STRING); REQUIRED BINARY work (STRING); }}"
    ))?;
    let mut file = SerializedFileWriter::new(out, Arc::new(schema), Arc::default())?;
    let mut group = file.next_row_group()?;
    for (_, of) in COUNTS {
        let (values, present): (Vec<i64>, Vec<i16>) =
            (rows.iter().filter_map(of).collect(), rows.iter().map(|row| of(row).is_some().into()).collect());
        let mut column = group.next_column()?.context("a column is missing")?;
        column.typed::<Int64Type>().write_batch(&values, Some(&present), None)?;
        column.close()?;
    }
    for field in 0..2 {
        let word = |row: &Row| {
            ByteArray::from(
                serde_json::json!([row.given.age, row.given.work])[field].as_str().unwrap_or_default(),
            )
        };
        let mut column = group.next_column()?.context("a column is missing")?;
        column.typed::<ByteArrayType>().write_batch(
            &rows.iter().map(word).collect::<Vec<_>>(),
            None,
            None,
        )?;
        column.close()?;
    }
    group.close()?;
    file.close()?;
    Ok(rows.len())
}
