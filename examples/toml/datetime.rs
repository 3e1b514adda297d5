//! Dates and times.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;

/// A date, a time of day, or both. Only both together can have an offset.
pub struct Datetime {
    pub date: Option<Date>,
    pub time: Option<Time>,
    /// Minutes ahead of UTC.
    pub offset: Option<i16>,
}

/// A day of the Gregorian calendar.
pub struct Date {
    pub year: u16,
    pub month: u8,
    pub day: u8,
}

/// A time of day. Digits past the nanosecond are cut off.
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub nanosecond: u32,
}

impl Datetime {
    /// Checks the fields of `text`, whose form the token's pattern has checked.
    pub fn new(text: &str) -> Result<Self, String> {
        let (date, rest) = match text.as_bytes()[2] {
            b':' => (None, Some(text)),
            _ => (Some(Date::new(text)?), text.get(11..)),
        };
        let Some(rest) = rest else { return Ok(Self { date, time: None, offset: None }) };
        let (time, zone) = rest.split_at(rest.find(['Z', 'z', '+', '-']).unwrap_or(rest.len()));
        Ok(Self { date, time: Some(Time::new(time)?), offset: offset(zone)? })
    }
}

impl Date {
    fn new(text: &str) -> Result<Self, String> {
        let year = number(text.bytes().take(4)) as u16;
        let month = field("month", &text[5..], 1..=12)?;
        let days = match month {
            2 if year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 }) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        Ok(Self { year, month, day: field("day", &text[8..], 1..=days)? })
    }
}

impl Time {
    fn new(text: &str) -> Result<Self, String> {
        let fraction = text.get(9..).unwrap_or("");
        Ok(Self {
            hour: field("hour", text, 0..=23)?,
            minute: field("minute", &text[3..], 0..=59)?,
            // 60 is a leap second.
            second: field("second", &text[6..], 0..=60)?,
            nanosecond: number(fraction.bytes().chain([b'0'; 9]).take(9)),
        })
    }
}

fn offset(zone: &str) -> Result<Option<i16>, String> {
    let sign = match zone.bytes().next() {
        None => return Ok(None),
        Some(b'+') => 1,
        Some(b'-') => -1,
        Some(_) => return Ok(Some(0)),
    };
    let hours = field("hour of the offset", &zone[1..], 0..=23)?;
    let minutes = field("minute of the offset", &zone[4..], 0..=59)?;
    Ok(Some(sign * (60 * i16::from(hours) + i16::from(minutes))))
}

/// The two digits at the start of `text`, if they are in `range`.
fn field(name: &str, text: &str, range: RangeInclusive<u8>) -> Result<u8, String> {
    let value = number(text.bytes().take(2)) as u8;
    if range.contains(&value) {
        Ok(value)
    } else {
        Err(format!("the {name} is {value}, but must be from {} to {}", range.start(), range.end()))
    }
}

fn number(digits: impl Iterator<Item = u8>) -> u32 {
    digits.fold(0, |value, digit| 10 * value + u32::from(digit - b'0'))
}

/// As RFC 3339 writes it.
impl Display for Datetime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Date { year, month, day }) = self.date {
            write!(f, "{year:04}-{month:02}-{day:02}")?;
        }
        if let Some(Time { hour, minute, second, nanosecond }) = self.time {
            let separator = if self.date.is_some() { "T" } else { "" };
            let fraction = format!(".{nanosecond:09}");
            let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
            write!(f, "{separator}{hour:02}:{minute:02}:{second:02}{fraction}")?;
        }
        match self.offset {
            None => Ok(()),
            Some(0) => f.write_str("Z"),
            Some(minutes) => {
                let sign = if minutes < 0 { '-' } else { '+' };
                write!(f, "{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60)
            }
        }
    }
}
