//! A cell as a number, in any country's spelling.

use crate::language::characters::plain;

const CURRENCY_SIGNS: &str = "$€£¥₹₩₽₺₪₫₴₦₱฿￥￡";
const CURRENCY_WORDS: [&str; 28] = [
    "US$", "R$", "A$", "C$", "HK$", "NZ$", "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "CNY", "INR", "BRL", "SEK",
    "NOK", "DKK", "PLN", "CZK", "kr.", "kr", "zł", "Kč", "Fr.", "Rs.", "円",
];
/// What programs and people write where they have no number.
const MISSING: [&str; 13] = ["", "-", "–", "—", "?", ".", "..", "na", "n/a", "n.a.", "nan", "null", "none"];

/// A cell's value if its decimal mark is a point, and if that is a comma. `1.234` has both, and they differ.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Readings {
    pub point: Option<f64>,
    pub comma: Option<f64>,
}

pub fn is_number(cell: &str) -> bool {
    readings(cell) != Readings::default()
}

pub fn is_missing(cell: &str) -> bool {
    let is_formula_error = cell.starts_with('#') && (cell.ends_with(['!', '?']) || cell == "#N/A");
    is_formula_error || MISSING.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// Text that was not meant to be a number.
pub fn is_word(cell: &str) -> bool {
    !is_missing(cell) && !is_number(cell)
}

/// Such as `2024-01-31`, `31.1.24`, `1/2024`, `Jan 24` or `2024 Q1`.
pub fn is_date(cell: &str) -> bool {
    const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let parts = || cell.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty());
    let is_month = |part: &str| part.get(..3).is_some_and(|head| MONTHS.iter().any(|m| head.eq_ignore_ascii_case(m)));
    let numbers = parts().filter(|part| part.trim_start_matches('Q').starts_with(|c: char| c.is_ascii_digit())).count();
    numbers > 0 && numbers + parts().filter(|part| is_month(part)).count() > 1 && !is_number(cell)
}

pub fn readings(cell: &str) -> Readings {
    // Spreadsheets mark a number that is to stay text as '12 or ="12".
    let cell = cell.trim().trim_start_matches('\'');
    let cell = cell.strip_prefix("=\"").and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell);
    let is_digit = |c: char| plain(c).is_ascii_digit();
    let Some((first, last)) = cell.find(is_digit).zip(cell.rmatch_indices(is_digit).next()) else {
        return Readings::default();
    };
    let (before, after) = (&cell[..first], &cell[last.0 + last.1.len()..]);
    // The point of `.5` belongs to the number, and that of `Fr.5` does not.
    let before = before.strip_suffix(['.', ',']).filter(|rest| !rest.ends_with(char::is_alphabetic)).unwrap_or(before);
    let body: String = cell[before.len()..cell.len() - after.len()].chars().map(plain).collect();
    // The dash of the price `5.-` stands for no cents.
    let is_dash = |rest: &&str| rest.starts_with(['-', '–', '—']);
    let no_cents = after.strip_prefix(['.', ',']).filter(is_dash);
    let after = no_cents.map_or(after, |rest| rest.trim_start_matches(['-', '–', '—']));
    let after = after.strip_prefix('.').filter(|_| !body.contains(['.', ','])).unwrap_or(after);
    let Some((sign, scale)) = sign_and_scale(before, after) else { return Readings::default() };
    let (digits, exponent) = body.split_once(['e', 'E']).unwrap_or((&body, "0"));
    let Ok(exponent) = exponent.parse::<i16>() else { return Readings::default() };
    // The scale goes into the exponent, so that 4.96% is the same double as 0.0496.
    let value = |mark| {
        let number: f64 = format!("{}e{}", ungrouped(digits, mark)?, i32::from(exponent) + scale).parse().ok()?;
        number.is_finite().then_some(sign * number + 0.0)
    };
    let point = value('.');
    Readings { point, comma: if digits.contains(['.', ',']) { value(',') } else { point } }
}

/// What stands around the digits: a sign or an accountant's brackets, and a currency or a percent sign.
fn sign_and_scale(before: &str, after: &str) -> Option<(f64, i32)> {
    let around = before.chars().chain(['|']).chain(after.chars()).filter(|c| !c.is_whitespace());
    let mut around: String = around.map(|c| if CURRENCY_SIGNS.contains(c) { c } else { plain(c) }).collect();
    let mut remove = |part: &str| around.find(part).map(|at| around.replace_range(at..at + part.len(), "")).is_some();
    let scale = match () {
        () if remove("%") => -2,
        () if remove("‰") => -3,
        () => {
            let _ = CURRENCY_WORDS.into_iter().chain(CURRENCY_SIGNS.split_inclusive(|_| true)).any(&mut remove);
            0
        }
    };
    match around.as_str() {
        "|" | "+|" => Some((1.0, scale)),
        "-|" | "|-" | "(|)" => Some((-1.0, scale)),
        _ => None,
    }
}

/// The digits with a decimal point and no thousands separators, if they are well formed for this decimal mark.
fn ungrouped(digits: &str, mark: char) -> Option<String> {
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let Some(separator) = whole.chars().find(|c| !c.is_ascii_digit()) else {
        return is_digits(fraction).then(|| format!("{whole}.{fraction}"));
    };
    let groups: Vec<&str> = whole.split(separator).collect();
    let [first, middle @ .., last] = &groups[..] else { return None };
    // In India, groups of two stand before the last.
    let is_group = |group: &&str| group.len() == 3 || (group.len() == 2 && separator == ',');
    let is_grouped = (matches!(separator, '.' | ',' | '\'' | '’') || separator.is_whitespace() && separator != '\t')
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && middle.iter().all(is_group)
        && last.len() == 3;
    let whole = groups.concat();
    (is_grouped && is_digits(&whole) && is_digits(fraction)).then(|| format!("{whole}.{fraction}"))
}
