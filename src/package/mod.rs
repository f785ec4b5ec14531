//! The files that hold a form: XDP and PDF.
