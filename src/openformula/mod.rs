//! OpenFormula, and Excel's syntax on the same engine.
