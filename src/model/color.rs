//! Colours of groups and of the site's accent.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Color([u8; 3]);

impl Color {
    pub(crate) const WHITE: Color = Color::hex(0xffffff);
    pub(crate) const BLACK: Color = Color::hex(0x000000);
    pub(crate) const GREY: Color = Color::hex(0x8590a2);

    pub(crate) const SERVICE: Color = Color::hex(0x52627a);

    pub(crate) const fn hex(rgb: u32) -> Color {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Color([red, green, blue])
    }

    /// The colour of the group at `index`. Neighbours are far apart in hue.
    pub(crate) fn of_group(index: usize) -> Color {
        const PALETTE: [u32; 12] = [
            0x3b82f6, 0xd97706, 0x10a36f, 0xa855f7, 0xe11d48, 0x0ea5b7, 0x7c9a10, 0xdb4fa0,
            0xea580c, 0x6366f1, 0xa1704a, 0x5b8a9a,
        ];
        Color::hex(PALETTE[index % PALETTE.len()])
    }

    /// This colour moved `amount` (0 to 1) of the way to `other`.
    pub(crate) fn towards(self, other: Color, amount: f64) -> Color {
        let mix = |a: u8, b: u8| (f64::from(a) * (1.0 - amount) + f64::from(b) * amount).round();
        Color(std::array::from_fn(|index| mix(self.0[index], other.0[index]) as u8))
    }

    /// The nearest shade of this colour that can be read as text on `background`.
    pub(crate) fn readable_on(self, background: Color) -> Color {
        /// Above WCAG AA's 4.5, since text also stands on lightly tinted panels.
        const CONTRAST: f64 = 5.6;
        let away = if background.luminance() > 0.5 { Color::BLACK } else { Color::WHITE };
        let mut shades = (0..=50).map(|step| self.towards(away, f64::from(step) / 50.0));
        shades.find(|shade| shade.contrast(background) >= CONTRAST).unwrap_or(away)
    }

    fn contrast(self, other: Color) -> f64 {
        let (a, b) = (self.luminance() + 0.05, other.luminance() + 0.05);
        a.max(b) / a.min(b)
    }

    /// Relative luminance, as WCAG defines it.
    fn luminance(self) -> f64 {
        let [red, green, blue] = self.0.map(|channel| match f64::from(channel) / 255.0 {
            dark if dark <= 0.04045 => dark / 12.92,
            light => ((light + 0.055) / 1.055).powf(2.4),
        });
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }
}

impl TryFrom<String> for Color {
    type Error = String;

    fn try_from(text: String) -> Result<Color, String> {
        let digits = text.strip_prefix('#').filter(|d| d.bytes().all(|b| b.is_ascii_hexdigit()));
        let digits = match digits {
            Some(short) if short.len() == 3 => short.chars().flat_map(|c| [c, c]).collect(),
            Some(long) if long.len() == 6 => long.to_owned(),
            _ => String::new(),
        };
        u32::from_str_radix(&digits, 16)
            .map(Color::hex)
            .map_err(|_| format!("`{text}` is not a colour such as `#2563eb`"))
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
