//! Picture clauses.
