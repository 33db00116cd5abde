//! This file has the colours of groups and of the site's accent, and keeps text in them readable.

use std::fmt;

/// This is an sRGB colour, as its red, green and blue channels. It is written as `#2563eb` or
/// `#26e`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Color([u8; 3]);

impl Color {
    pub(crate) const WHITE: Color = Color::hex(0xffffff);
    pub(crate) const BLACK: Color = Color::hex(0x000000);
    pub(crate) const GREY: Color = Color::hex(0x8590a2);
    /// Diagrams draw every service in this colour.
    pub(crate) const SERVICE: Color = Color::hex(0x52627a);

    /// Makes a colour from a number such as `0x2563eb`.
    pub(crate) const fn hex(rgb: u32) -> Color {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Color([red, green, blue])
    }

    /// Returns the default colour of the group at `index`. Neighbouring groups are far apart in
    /// hue.
    pub(crate) fn of_group(index: usize) -> Color {
        const PALETTE: [u32; 12] = [
            0x3b82f6, 0xd97706, 0x10a36f, 0xa855f7, 0xe11d48, 0x0ea5b7, 0x7c9a10, 0xdb4fa0,
            0xea580c, 0x6366f1, 0xa1704a, 0x5b8a9a,
        ];
        Color::hex(PALETTE[index % PALETTE.len()])
    }

    /// Mixes this colour with `other`. An `amount` of 0 gives this colour, and 1 gives `other`.
    pub(crate) fn towards(self, other: Color, amount: f64) -> Color {
        Color(std::array::from_fn(|channel| {
            let from = f64::from(self.0[channel]);
            let to = f64::from(other.0[channel]);
            (from * (1.0 - amount) + to * amount).round() as u8
        }))
    }

    /// Returns the nearest shade of this colour that can be read as text on `background`.
    pub(crate) fn readable_on(self, background: Color) -> Color {
        /// WCAG AA asks for 4.5. This is higher, since text also stands on lightly tinted panels.
        const MIN_CONTRAST: f64 = 5.6;
        const STEPS: u32 = 50;

        let opposite = if background.luminance() > 0.5 { Color::BLACK } else { Color::WHITE };
        for step in 0..=STEPS {
            let shade = self.towards(opposite, f64::from(step) / f64::from(STEPS));
            if shade.contrast(background) >= MIN_CONTRAST {
                return shade;
            }
        }
        opposite
    }

    /// Returns the contrast ratio of two colours, as WCAG defines it. It lies between 1 and 21.
    fn contrast(self, other: Color) -> f64 {
        let first = self.luminance() + 0.05;
        let second = other.luminance() + 0.05;
        first.max(second) / first.min(second)
    }

    /// Returns the relative luminance, as WCAG defines it.
    fn luminance(self) -> f64 {
        let [red, green, blue] = self.0.map(linear_intensity);
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }
}

/// Undoes the gamma of one sRGB channel, and returns an intensity between 0 and 1.
fn linear_intensity(channel: u8) -> f64 {
    let encoded = f64::from(channel) / 255.0;
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

/// Parses `#rrggbb` or `#rgb`.
fn parse_hex_code(text: &str) -> Option<Color> {
    let digits = text.strip_prefix('#')?;
    if !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return None;
    }

    let six_digits: String = match digits.len() {
        3 => digits.chars().flat_map(|digit| [digit, digit]).collect(),
        6 => digits.to_owned(),
        _ => return None,
    };
    u32::from_str_radix(&six_digits, 16).ok().map(Color::hex)
}

impl TryFrom<String> for Color {
    type Error = String;

    fn try_from(text: String) -> Result<Color, String> {
        parse_hex_code(&text).ok_or_else(|| format!("`{text}` is not a colour such as `#2563eb`"))
    }
}

impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_accent_is_made_readable() {
        let yellow = Color::try_from("#ff0".to_owned()).unwrap();
        assert!(yellow.readable_on(Color::WHITE).contrast(Color::WHITE) >= 4.5);
        assert_eq!(yellow.readable_on(Color::BLACK).to_string(), "#ffff00");
    }
}
