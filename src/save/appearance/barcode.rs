//! Drawing barcodes.

use rxing::common::CharacterSet;
use rxing::datamatrix::DataMatrixWriter;
use rxing::datamatrix::encoder::SymbolShapeHint;
use rxing::oned::{Code39Writer, Code128Writer};
use rxing::pdf417::encoder::PDF417;
use rxing::qrcode::QRCodeWriter;
use rxing::{BarcodeFormat, EncodeHints, Writer};

use super::canvas::{Area, Canvas};

/// More than any of the symbologies holds.
const LONGEST_VALUE: usize = 8000;
const CODE_39_ALPHABET: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";

/// The attributes of a template's `barcode` element. Lengths are in points.
#[derive(Debug, Clone, Default)]
pub(in crate::save) struct Barcode {
    pub(in crate::save) symbology: String,
    pub(in crate::save) module_width: f32,
    pub(in crate::save) module_height: f32,
    pub(in crate::save) error_correction: u32,
    pub(in crate::save) has_checksum: bool,
    /// Whether the value is to be compressed or encrypted first.
    pub(in crate::save) is_prepared: bool,
    pub(in crate::save) text_location: String,
}

/// Rows of modules from the top; true is dark.
type Modules = Vec<Vec<bool>>;

impl Barcode {
    /// Whether it is one row of bars, which may have its text beside it.
    pub(super) fn is_linear(&self) -> bool {
        self.symbology.to_ascii_lowercase().starts_with("code")
    }

    /// Draws `value` in the middle of `area`, or says why it cannot.
    pub(super) fn draw(&self, canvas: &mut Canvas, area: Area, value: &str) -> Result<(), String> {
        if self.is_prepared {
            return Err("compressed and encrypted barcodes are not supported".into());
        }
        if value.len() > LONGEST_VALUE {
            return Err("the value is too long".into());
        }
        let symbology = self.symbology.to_ascii_lowercase();
        let (modules, quiet_zone) = match symbology.as_str() {
            "pdf417" => (self.pdf417(area, value), 2),
            "qrcode" => (self.encode(QRCodeWriter, BarcodeFormat::QR_CODE, value), 2),
            "datamatrix" => (self.encode(DataMatrixWriter, BarcodeFormat::DATA_MATRIX, value), 1),
            "code128" | "code128a" | "code128b" | "code128c" => {
                (self.encode(Code128Writer, BarcodeFormat::CODE_128, value), 10)
            }
            "code3of9" | "code3of9extended" => {
                (self.encode(Code39Writer, BarcodeFormat::CODE_39, &self.code_39(value)), 10)
            }
            _ => return Err(format!("the type `{}` is not supported", self.symbology)),
        };
        let modules = modules.map_err(|cause| format!("{} cannot hold the value ({cause})", self.symbology))?;
        let (columns, rows) = (modules.first().map_or(0, Vec::len) as f32, modules.len() as f32);
        let widest = area.width / (columns + 2.0 * quiet_zone as f32);
        let (width, height) = match symbology.as_str() {
            "pdf417" => (widest.min(self.module_width), (area.height / rows).min(self.module_height)),
            _ if self.is_linear() => (widest, area.height),
            _ => [widest.min(area.height / (rows + 2.0 * quiet_zone as f32)); 2].into(),
        };
        let (left, top) =
            (area.x + (area.width - columns * width) / 2.0, area.top() - (area.height - rows * height) / 2.0);
        paint(canvas, &modules, [width, 0.0, 0.0, -height, left, top]);
        Ok(())
    }

    fn encode(&self, writer: impl Writer, format: BarcodeFormat, value: &str) -> Result<Modules, rxing::Exceptions> {
        let hints = EncodeHints {
            Margin: Some("0".into()),
            ErrorCorrection: Some(["L", "M", "Q", "H"][self.error_correction.min(3) as usize].into()),
            CharacterSet: (!value.is_ascii()).then(|| "UTF-8".into()),
            DataMatrixCompact: Some(true),
            DataMatrixShape: Some(SymbolShapeHint::FORCE_SQUARE),
            ..EncodeHints::default()
        };
        let matrix = writer.encode_with_hints(value, &format, 0, 0, &hints)?;
        Ok((0..matrix.height()).map(|y| (0..matrix.width()).map(|x| matrix.get(x, y)).collect()).collect())
    }

    /// As wide as the area allows at the template's module size, and wider only if the rows would not fit.
    fn pdf417(&self, area: Area, value: &str) -> Result<Modules, rxing::Exceptions> {
        const MOST_COLUMNS: u32 = 30;
        // A column is 17 modules wide. The patterns at the two ends take 69, and the quiet zones 4.
        let mut columns = (((area.width / self.module_width - 73.0) / 17.0) as u32).clamp(1, MOST_COLUMNS);
        loop {
            let mut encoder = PDF417::new();
            encoder.setDimensions(columns, columns, 90, 3);
            encoder.setEncoding((!value.is_ascii()).then_some(CharacterSet::UTF8));
            let rows = encoder.generateBarcodeLogic(value, self.error_correction.min(8)).map(|()| {
                let rows = encoder.getBarcodeMatrix().iter().flat_map(|matrix| matrix.getMatrix()).rev();
                rows.map(|row| row.iter().map(|&module| module == 1).collect()).collect::<Modules>()
            });
            let shrink = (area.width / ((17 * columns + 73) as f32 * self.module_width)).min(1.0);
            let fits = |rows: &Modules| rows.len() as f32 * self.module_height * shrink <= area.height;
            if columns == MOST_COLUMNS || rows.as_ref().is_ok_and(fits) {
                return rows;
            }
            columns += 1;
        }
    }

    fn code_39(&self, value: &str) -> String {
        let sum: Option<usize> = value.chars().map(|letter| CODE_39_ALPHABET.find(letter)).sum();
        let check = sum.filter(|_| self.has_checksum).and_then(|sum| CODE_39_ALPHABET.chars().nth(sum % 43));
        value.chars().chain(check).collect()
    }
}

fn paint(canvas: &mut Canvas, modules: &Modules, placement: [f32; 6]) {
    canvas.op(&[], "q");
    canvas.color(&[0.0]);
    canvas.op(&placement, "cm");
    for (y, row) in modules.iter().enumerate() {
        let mut x = 0;
        for run in row.chunk_by(bool::eq) {
            if run[0] {
                canvas.op(&[x as f32, y as f32, run.len() as f32, 1.0], "re");
            }
            x += run.len();
        }
    }
    canvas.op(&[], "f");
    canvas.op(&[], "Q");
}

#[cfg(test)]
mod tests {
    use super::*;

    fn draw(symbology: &str, value: &str) -> Result<String, String> {
        let barcode =
            Barcode { symbology: symbology.into(), module_width: 1.0, module_height: 2.0, ..Barcode::default() };
        let mut canvas = Canvas::default();
        barcode.draw(&mut canvas, Area::between([0.0, 0.0, 200.0, 100.0]), value)?;
        Ok(String::from_utf8(canvas.into_content()).unwrap())
    }

    #[test]
    fn each_symbology_starts_with_its_own_pattern() {
        for (symbology, first_bar) in
            [("pdf417", 8), ("QRCode", 7), ("dataMatrix", 1), ("code128B", 2), ("code3Of9", 1)]
        {
            assert!(draw(symbology, "AB-12").unwrap().contains(&format!("cm\n0 0 {first_bar} 1 re")), "{symbology}");
        }
    }

    #[test]
    fn what_cannot_be_drawn_gives_the_reason() {
        assert_eq!(draw("aztec", "1").unwrap_err(), "the type `aztec` is not supported");
        assert!(draw("code128", "Łódź").unwrap_err().starts_with("code128 cannot hold the value"));
        assert!(draw("pdf417", &"x".repeat(5000)).unwrap_err().starts_with("pdf417 cannot hold the value"));
    }

    #[test]
    fn code_39_gains_its_check_character() {
        assert_eq!(Barcode { has_checksum: true, ..Barcode::default() }.code_39("CODE39"), "CODE39W");
    }
}
