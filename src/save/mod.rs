//! Turning a finished form into a file.
