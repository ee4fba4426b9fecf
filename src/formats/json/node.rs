//! JSON values that know their place. Each is a slice of the text, parsed when it is asked for.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use serde::de::{Deserializer as _, Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::budget::Limit;
use crate::diagnostic::{Code, Diagnostic};
use crate::text::clipped;

/// A diagnostic that still lacks its place, which is a slice of the text.
pub struct Fault<'a> {
    pub diagnostic: Box<Diagnostic>,
    pub place: Option<(&'a str, String)>,
}

impl From<Limit> for Fault<'_> {
    fn from(limit: Limit) -> Self {
        Fault { diagnostic: Box::new(limit.into()), place: None }
    }
}

/// Where `part`, a slice of `text`, lies in it.
pub fn range_in(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

/// The text of one well-formed value.
#[derive(Clone, Copy)]
pub struct Json<'a>(&'a str);

impl<'a> Json<'a> {
    pub fn parse(text: &'a str) -> Result<Json<'a>, Fault<'a>> {
        let raw: &RawValue = serde_json::from_str(text).map_err(|it| syntax_fault(text, &it))?;
        Ok(Json(raw.get()))
    }

    /// Marks no more than the first line of a value.
    pub fn fault(self, diagnostic: Diagnostic, label: impl Into<String>) -> Fault<'a> {
        let first_line = self.0.split(['\n', '\r']).next().unwrap_or(self.0);
        Fault { diagnostic: Box::new(diagnostic), place: Some((first_line, label.into())) }
    }

    pub fn is_not(self, expected: &str) -> Fault<'a> {
        let found = match self.0.as_bytes()[0] {
            b'{' => "an object".to_owned(),
            b'[' => "a list".to_owned(),
            _ => format!("`{}`", clipped(self.0, 40)),
        };
        let error =
            Diagnostic::new(Code::MalformedSolution, format!("expected {expected}, found {found}"));
        self.fault(error, format!("expected {expected}"))
    }

    pub fn is(self, value: &serde_json::Value) -> bool {
        serde_json::from_str::<serde_json::Value>(self.0).is_ok_and(|own| own == *value)
    }

    pub fn unless_null(self) -> Option<Json<'a>> {
        Some(self).filter(|node| node.0 != "null")
    }

    pub fn boolean(self) -> Result<bool, Fault<'a>> {
        self.0.parse().map_err(|_| self.is_not("`true` or `false`"))
    }

    pub fn number<T: std::str::FromStr>(self) -> Result<T, Fault<'a>> {
        self.0.parse().map_err(|_| match self.0.bytes().all(|byte| byte.is_ascii_digit()) {
            true => self
                .fault(Diagnostic::new(Code::NumberTooLargeInFile, "this number is too large"), ""),
            false => self.is_not("a natural number"),
        })
    }

    /// `what` reads like "the name of a vertex".
    pub fn string(self, what: &str) -> Result<Cow<'a, str>, Fault<'a>> {
        match self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(inside) if !inside.contains('\\') => Ok(Cow::Borrowed(inside)),
            Some(_) => serde_json::from_str(self.0).map_err(|it| syntax_fault(self.0, &it)),
            None => Err(self.is_not(&format!("{what} in quotes"))),
        }
    }

    pub fn for_each_item(
        self,
        mut visit: impl FnMut(Json<'a>) -> Result<(), Fault<'a>>,
    ) -> Result<(), Fault<'a>> {
        self.walk('[', "a list", &mut |item, _| visit(item))
    }

    pub fn for_each_entry(
        self,
        mut visit: impl FnMut(Json<'a>, Json<'a>) -> Result<(), Fault<'a>>,
    ) -> Result<(), Fault<'a>> {
        self.walk('{', "an object", &mut visit)
    }

    /// The items of a list that must have `N`. `shape` shows what they are.
    pub fn row<const N: usize>(self, shape: &str) -> Result<[Json<'a>; N], Fault<'a>> {
        let mut items = [self; N];
        let mut count = 0;
        let collect = |item| {
            items.get_mut(count).into_iter().for_each(|slot| *slot = item);
            count += 1;
            Ok(())
        };
        if !self.0.starts_with('[') {
            return Err(self.is_not(&format!("a row {shape}")));
        }
        self.for_each_item(collect)?;
        if count != N {
            let error = Diagnostic::new(
                Code::MalformedSolution,
                format!("this row needs {N} items, not {count}"),
            );
            return Err(self.fault(error, format!("expected {shape}")));
        }
        Ok(items)
    }

    /// The values of these keys in an object. Other keys are skipped.
    pub fn fields<const N: usize>(
        self,
        keys: [&'static str; N],
    ) -> Result<[Field<'a>; N], Fault<'a>> {
        let mut fields = keys.map(|key| Field { key, object: self, value: None });
        self.for_each_entry(|key, value| {
            let name = key.string("a key")?;
            let field = fields.iter_mut().find(|field| field.key == name);
            match field.and_then(|field| field.value.replace(value)) {
                Some(_) => Err(key.repeats(format!("the key `{name}` occurs twice"))),
                None => Ok(()),
            }
        })?;
        Ok(fields)
    }

    pub fn repeats(self, message: impl Into<String>) -> Fault<'a> {
        self.fault(Diagnostic::new(Code::RepeatedInSolution, message), "this is the second time")
    }

    fn walk(self, bracket: char, expected: &str, visit: Visit<'a, '_>) -> Result<(), Fault<'a>> {
        if !self.0.starts_with(bracket) {
            return Err(self.is_not(expected));
        }
        let mut walker = Walker { visit, fault: None };
        let outcome = serde_json::Deserializer::from_str(self.0).deserialize_any(&mut walker);
        outcome.map_err(|error| walker.fault.unwrap_or_else(|| syntax_fault(self.0, &error)))
    }
}

pub struct Field<'a> {
    key: &'static str,
    object: Json<'a>,
    pub value: Option<Json<'a>>,
}

impl<'a> Field<'a> {
    pub fn required(&self) -> Result<Json<'a>, Fault<'a>> {
        self.value.ok_or_else(|| {
            let error = Diagnostic::new(
                Code::MalformedSolution,
                format!("the key `{}` is missing", self.key),
            );
            self.object.fault(error, "in this object")
        })
    }

    /// Reads the value, unless it is absent or `null`.
    pub fn optional<T>(
        &self,
        read: impl FnOnce(Json<'a>) -> Result<T, Fault<'a>>,
    ) -> Result<Option<T>, Fault<'a>> {
        self.value.and_then(Json::unless_null).map(read).transpose()
    }
}

/// Takes a key and its value, or an item twice.
type Visit<'a, 'v> = &'v mut dyn FnMut(Json<'a>, Json<'a>) -> Result<(), Fault<'a>>;

struct Walker<'a, 'v> {
    visit: Visit<'a, 'v>,
    fault: Option<Fault<'a>>,
}

impl<'a> Walker<'a, '_> {
    fn goes_on_after(&mut self, key: &'a RawValue, value: &'a RawValue) -> bool {
        self.fault = (self.visit)(Json(key.get()), Json(value.get())).err();
        self.fault.is_none()
    }
}

impl<'a> Visitor<'a> for &mut Walker<'a, '_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            if !self.goes_on_after(item, item) {
                return Err(A::Error::custom("stopped"));
            }
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(self, mut entries: A) -> Result<(), A::Error> {
        while let Some((key, value)) = entries.next_entry()? {
            if !self.goes_on_after(key, value) {
                return Err(A::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}

fn syntax_fault<'a>(text: &'a str, error: &serde_json::Error) -> Fault<'a> {
    let (diagnostic, end, label) = if error.is_eof() {
        let diagnostic = Diagnostic::new(Code::CutShort, "the file is cut short");
        (diagnostic, text.trim_end().len(), "the JSON does not end here".to_owned())
    } else {
        let lines_before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let end = lines_before.map(str::len).sum::<usize>() + error.column();
        let reason = error.to_string().split(" at line ").next().unwrap_or_default().to_owned();
        (
            Diagnostic::new(Code::BrokenFile, format!("the JSON is broken: {reason}")),
            end,
            "here".into(),
        )
    };
    let range = text.floor_char_boundary(end.saturating_sub(1))..text.ceil_char_boundary(end);
    Fault { diagnostic: Box::new(diagnostic), place: Some((&text[range], label)) }
}
