//! What the figures say, read from their files.

use crate::support::Home;

#[test]
fn a_pdf_keeps_its_text_as_text() {
    let home = Home::new();
    home.output("run --iterations 200 -o wave.PDF");
    let pdf = String::from_utf8_lossy(&std::fs::read(home.path("wave.PDF")).unwrap()).into_owned();
    assert!(pdf.starts_with("%PDF-"));
    assert!(["/FontFile2", "+DejaVuSans", "/ToUnicode"].iter().all(|part| pdf.contains(part)));
}
